#include "dense_qp/dual_steps.h"

static Status starting_side(const Model *model, const Point *point, Int k) {
    if (!point)
        return is_fixed(model, k) ? AT_LOWER : INACTIVE;
    const Status status = point->status[k];
    if (!is_independent(status) || !real_is_finite(active_bound(model, k, status)))
        return INACTIVE;
    return is_fixed(model, k) ? AT_LOWER : status;
}

void start_dual_steps(HeldSet *set, Run *run, const Model *model, const Point *point) {
    for (Int p = set->count - 1; p >= 0; p--) {
        const Int k = set->entry[p];
        if (set->side[k] != starting_side(model, point, k))
            release_place(set, p);
        else
            set->multiplier[p] = allowed_dual(model, k, set->side[k], point ? point->dual[k] : 0);
    }
    for (Int k = 0; k < model->n + model->m; k++) {
        const Status side = starting_side(model, point, k);
        if (side == INACTIVE || set->side[k] != INACTIVE)
            continue;
        hold_entry(set, model, k, side, allowed_dual(model, k, side, point ? point->dual[k] : 0),
                   set->work);
        run_work(run, (int64_t)set->count * set->count / 4);
    }
}

/* Moves the multipliers by up to `limit` times `change`, until one reaches zero, and releases that.
 * Returns the step. */
static Real advance_multipliers(HeldSet *set, const Model *model, const Real *change, Real limit) {
    Int blocker = NONE;
    for (Int p = 0; p < set->count; p++) {
        const Int k = set->entry[p];
        const Real rate = set->side[k] * change[p],
                   slack = real_max(0, -set->side[k] * set->multiplier[p]);
        if (rate > 0 && slack < limit * rate && !is_fixed(model, k)) {
            limit = slack / rate;
            blocker = p;
        }
    }
    for (Int p = 0; real_is_finite(limit) && p < set->count; p++)
        set->multiplier[p] += limit * change[p];
    if (blocker != NONE)
        release_place(set, blocker);
    return limit;
}

/* An entry that depends on the held ones takes over from them, until one can be released. */
static bool hold_violated(HeldSet *set, const Model *model, Int k, Status side, Real *change) {
    Real multiplier = 0;
    while (!hold_entry(set, model, k, is_fixed(model, k) ? AT_LOWER : side, multiplier, change)) {
        for (Int p = 0; p < set->count; p++)
            change[p] *= side;
        multiplier -= side * advance_multipliers(set, model, change, UNLIMITED);
        if (!real_is_finite(multiplier))
            return false;
    }
    return true;
}

/* For its length; NONE if no violation is above the noise. */
static Int most_violated(const HeldSet *set, const Model *model, const Real *value) {
    const Inverse *inverse = &set->inverse;
    Real worst = 0;
    for (Int j = 0; j < model->n; j++)
        worst = real_max(worst, real_abs(value[j]) * inverse->weight[j]);
    worst *= STEP_NOISE;
    Int chosen = NONE;
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real violation = real_max(model->lower[k] - value[k], value[k] - model->upper[k]);
        if (violation > worst * inverse->length[k] && set->side[k] == INACTIVE &&
            inverse->length[k] > 0) {
            worst = violation / inverse->length[k];
            chosen = k;
        }
    }
    return chosen;
}

bool take_dual_steps(HeldSet *set, Run *run, const Model *model, Real *value) {
    enum { STEPS_PER_ENTRY = 4 };
    const Inverse *inverse = &set->inverse;
    const Int n = model->n, m = model->m;
    Real *uphill = NEW_ZEROED(run, Real, n), *change = NEW(run, Real, n); /* the first is H^-1 g */
    add_dense_lines(uphill, inverse->responses, n, NULL, model->cost, n);
    for (Int steps = 0; steps <= STEPS_PER_ENTRY * (n + m); steps++) {
        const Int count = set->count;
        if (steps > 0)
            run_step(run);
        run_work(run, (int64_t)n * (count + m) / 4);
        for (Int p = 0; p < count; p++) {
            const Int k = set->entry[p];
            change[p] = active_bound(model, k, set->side[k]) + value_of_entry(model, k, uphill);
        }
        solve_with_held(set, change);
        for (Int p = 0; p < count; p++)
            change[p] -= set->multiplier[p];
        advance_multipliers(set, model, change, 1);
        if (set->count < count)
            continue;
        for (Int j = 0; j < n; j++)
            value[j] = -uphill[j];
        add_dense_lines(value, inverse->responses, n, set->entry, set->multiplier, count);
        add_dense_lines(CLEAR(value + n, m), inverse->columns, m, NULL, value, n);
        const Int k = most_violated(set, model, value);
        if (k == NONE)
            return true;
        if (!hold_violated(set, model, k, value[k] < model->lower[k] ? AT_LOWER : AT_UPPER, change))
            return false;
    }
    return false;
}

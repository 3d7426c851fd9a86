#include "crossover/identify.h"

#include "crossover/dividing_ratio.h"
#include "model/settings.h"

/* A free value this far below the noise is what rounding left of a zero, and changes no residual.
 */
#define ZERO_SHARE ((Real)1e-4)

void identify_active_set(const Model *model, Point *point) {
    /* Without multipliers to compare them with, only small gaps can tell. */
    const Real near =
        dense_largest(point->dual, model->n + model->m) == 0 ? DATA_EPSILON_TO(0.4) : 0;
    const Real ratio = find_dividing_ratio(model, point);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real value = point->value[k], dual = ratio * point->dual[k];
        Status status = INACTIVE;
        if (is_fixed(model, k) || value - model->lower[k] <= real_max(dual, near))
            status = AT_LOWER;
        else if (model->upper[k] - value <= real_max(-dual, near))
            status = AT_UPPER;
        if (status != INACTIVE && !is_fixed(model, k) &&
            real_abs(dual) < model->upper[k] - model->lower[k])
            status = nearer_side(model, k, value);
        point->status[k] = status;
        point->pinned[k] = false;
        point->dual[k] = allowed_dual(model, k, status, point->dual[k]);
        if (status != INACTIVE)
            point->value[k] = active_bound(model, k, status);
    }
}

/* Returns whether the entry became active. */
static bool land_value(const Model *model, Point *point, Int k, Real primal_noise) {
    Real *value = &point->value[k];
    const Status side = nearer_side(model, k, *value);
    const bool lands =
        point->status[k] == INACTIVE && side != INACTIVE &&
        (is_fixed(model, k) || side * (active_bound(model, k, side) - *value) <= primal_noise);
    if (lands)
        point->status[k] = (Status)(DEPENDENT * side);
    else if (point->status[k] == AT_UPPER && is_fixed(model, k)) /* it had been widened */
        point->status[k] = AT_LOWER;
    if (point->status[k] != INACTIVE)
        *value = active_bound(model, k, point->status[k]);
    else if (real_abs(*value) <= ZERO_SHARE * primal_noise && model->lower[k] < 0 &&
             model->upper[k] > 0)
        *value = 0;
    return lands;
}

/* Some modelling tools write every bound as a row with one entry. Those are met exactly too. */
static void land_on_singleton_rows(const Model *model, Point *point, const Real *allowed,
                                   Real share) {
    for (Int i = 0; i < model->m; i++) {
        if (line_length(&model->rows, i) != 1)
            continue;
        const Int k = model->n + i, j = model->rows.index[model->rows.start[i]];
        const Real coefficient = model->rows.value[model->rows.start[i]];
        const Status side = nearer_side(model, k, coefficient * point->value[j]);
        const Real bound = active_bound(model, k, side) / coefficient;
        if (side != INACTIVE && real_abs(point->value[j] - bound) <= share * allowed[j])
            point->value[j] = bound + 0; /* never -0 */
    }
}

/* y comes first, so that z can take over whatever it gives up. */
static void land_multipliers(Run *run, const Model *model, Point *point, const Real *allowed,
                             Real share) {
    const Scope scope = scope_open(run);
    Real *reduced = dense_copy(run, model->cost, model->n), *dual = point->dual;
    add_hessian_product(model, point->value, reduced, NULL);
    for (Int k = model->n + model->m - 1; k >= 0; k--) {
        if (k == model->n - 1)
            subtract_lines(reduced, &model->rows, dual + model->n);
        const Status status = point->status[k];
        if (k < model->n && is_independent(status))
            dual[k] = reduced[k];
        dual[k] =
            real_abs(dual[k]) <= share * allowed[k] ? 0 : allowed_dual(model, k, status, dual[k]);
    }
    scope_close(run, scope);
}

Int land_on_bounds(Run *run, const Model *model, Point *point, Allowances allowed, Real tolerance) {
    const Real rounding = ROUNDING_TOLERANCE / (AIMED_SHARE * tolerance);
    land_on_singleton_rows(model, point, allowed.primal, rounding);
    Int landed = 0;
    for (Int k = 0; k < model->n + model->m; k++) {
        if (k == model->n)
            evaluate_rows(model, point->value);
        landed += land_value(model, point, k, rounding * allowed.primal[k]);
    }
    land_multipliers(run, model, point, allowed.dual, rounding / 100);
    return landed;
}

#include "verify/judgement.h"

static void load_given_numbers(const Judgement *judgement) {
    const BasicSet *set = &judgement->set;
    for (Int k = 0; k < set->size; k++) {
        const Shift shift = shift_of(judgement, k);
        const Status side = set->side[k];
        if (!set->held[k])
            judgement->solution.dual[k] = widen(shift.cost);
        else if (side == INACTIVE)
            judgement->solution.value[k] = widen(0);
        else
            judgement->solution.value[k] = renormalise((Wide){
                active_bound(judgement->model, k, side), side < 0 ? -shift.below : shift.above});
    }
}

Point rounded_solution(const Judgement *judgement) {
    const Point point = point_allocate(judgement->run, judgement->model);
    for (Int k = 0; k < judgement->set.size; k++) {
        point.value[k] = judgement->solution.value[k].high;
        point.dual[k] = judgement->solution.dual[k].high;
    }
    return point;
}

void doubt_more_digits(Judgement *judgement) {
    enum { GROWTH = 32 };
    RESIZE(judgement->run, judgement->effect, judgement->set.size);
    judgement->trust = real_clamp(GROWTH * judgement->trust, LAST_DIGITS, ENTRY_TOLERANCE);
}

static Int count_violated(const Judgement *judgement) {
    Int count = 0;
    for (Int k = 0; k < judgement->set.size; k++)
        count += is_violated(judgement, k);
    return count;
}

static void doubt_arithmetic(Judgement *judgement) {
    COPY(judgement->doubt, judgement->solution.error, judgement->set.size);
    for (Int k = 0; judgement->shift && k < judgement->set.size; k++)
        judgement->doubt[k] += judgement->shift[k].excused;
}

/* An ill-conditioned set makes the effect of rounding large. But an entry is put on its bound
 * without the others following, so the doubt must not exceed what the equations can take. */
static void doubt_rounded_data(Judgement *judgement, int probes) {
    Run *run = judgement->run;
    BasicSet *set = &judgement->set;
    doubt_arithmetic(judgement);
    find_effect_on_solution(judgement->normalised, set, &judgement->solution,
                            judgement->with_vectors, probes, judgement->effect);
    if (dense_largest(judgement->effect, set->size) == 0)
        return;
    const Scope scope = scope_open(run);
    const Allowances allowed = allowances_create(run, judgement->model);
    const Point point = rounded_solution(judgement);
    const bool strict = is_small(judgement->model) && judgement->trust == LAST_DIGITS;
    const Real relative = working_tolerance(judgement->settings) / (strict ? 1000 : 100);
    Model model = *judgement->model;
    model.dual_unit = strict ? NEW(run, Real, model.n) : model.dual_unit;
    for (Int j = 0; strict && j < model.n; j++) /* a stiff term inflates them all */
        model.dual_unit[j] =
            own_unit(judgement->model->dual_unit[j], gradient_terms(&model, &point, j));
    find_allowances(run, &model, &point, relative, allowed);
    for (Int k = 0; k < set->size; k++) {
        const Real most = (set->held[k] ? allowed.dual : allowed.primal)[k];
        judgement->doubt[k] += real_min(judgement->trust * judgement->effect[k], most);
        judgement->effect[k] = real_min(judgement->effect[k], most / relative);
    }
    scope_close(run, scope);
}

/* One probe can miss an effect by chance, and more cost far less than the pivots that it calls for.
 */
Int count_violations(Judgement *judgement) {
    enum { MORE_PROBES = 3 };
    if (judgement->trust == 0) {
        doubt_arithmetic(judgement);
        return count_violated(judgement);
    }
    if (!judgement->shift && !is_small(judgement->model)) {
        doubt_rounded_data(judgement, 1);
        if (count_violated(judgement) == 0)
            return 0;
    }
    doubt_rounded_data(judgement, MORE_PROBES);
    return count_violated(judgement);
}

static inline Limit nearest_limit(const Judgement *judgement, Int k) {
    const Status side = judgement->set.side[k];
    if (side != INACTIVE)
        return (Limit){side, room_on_side(judgement, k, side)};
    const Real lower = room_on_side(judgement, k, AT_LOWER),
               upper = room_on_side(judgement, k, AT_UPPER);
    return upper < lower ? (Limit){AT_UPPER, upper} : (Limit){AT_LOWER, lower};
}

Int solve_and_count(Judgement *judgement) {
    load_given_numbers(judgement);
    if (!solve_accurately(&judgement->set, judgement->model->cost, &judgement->solution,
                          judgement->enough))
        return NONE;
    for (Int k = 0; k < judgement->set.size; k++)
        judgement->limit[k] = nearest_limit(judgement, k);
    return count_violations(judgement);
}

Int solve_afresh(Judgement *judgement) {
    solution_clear(&judgement->set, &judgement->solution);
    return solve_and_count(judgement);
}

void note_trouble(const Judgement *judgement, Int entry, Doubt doubt) {
    judgement->verdict->trouble = (Trouble){doubt, entry, NONE, 0};
}

#include "verify/signs.h"

void signs_create(Signs *signs) {
    const BasicSet *set = &signs->set;
    signs->solution = solution_create(set);
    signs->side = NEW(set->run, Status, set->size);
    signs->slack = NEW(set->run, Real, set->size);
    signs->uncertainty = NEW(set->run, Real, set->size);
    signs->shift = NULL;
}

static void load_given_numbers(const Signs *signs) {
    const BasicSet *set = &signs->set;
    for (Int k = 0; k < set->size; k++) {
        const Shift shift = shift_of(signs, k);
        const Status side = set->side[k];
        if (!set->held[k])
            signs->solution.dual[k] = widen(shift.cost);
        else if (side == INACTIVE)
            signs->solution.value[k] = widen(0);
        else
            signs->solution.value[k] = renormalise(
                (Wide){active_bound(set->model, k, side), side < 0 ? -shift.below : shift.above});
    }
}

static inline void find_nearest_limit(const Signs *signs, Int k) {
    const Status side = signs->set.side[k];
    if (side != INACTIVE) {
        signs->side[k] = side;
        signs->slack[k] = slack_on_side(signs, k, side);
        return;
    }
    const Real lower = slack_on_side(signs, k, AT_LOWER), upper = slack_on_side(signs, k, AT_UPPER);
    signs->side[k] = upper < lower ? AT_UPPER : AT_LOWER;
    signs->slack[k] = upper < lower ? upper : lower;
}

Depth solve_for_signs(Signs *signs, Depth wanted) {
    BasicSet *set = &signs->set;
    load_given_numbers(signs);
    const Depth depth = solve_accurately(set, set->model->cost, &signs->solution, wanted);
    for (Int k = 0; depth != NOT_SOLVED && k < set->size; k++)
        find_nearest_limit(signs, k);
    return depth;
}

void forget_ties(Signs *signs) {
    COPY(signs->uncertainty, signs->solution.error, signs->set.size);
    for (Int k = 0; signs->shift && k < signs->set.size; k++)
        signs->uncertainty[k] += signs->shift[k].excused;
}

Int count_violations(const Signs *signs) {
    Int count = 0;
    for (Int k = 0; k < signs->set.size; k++)
        count += is_violated(signs, k);
    return count;
}

Point known_point(const Signs *signs) {
    const BasicSet *set = &signs->set;
    const Point point = point_allocate(set->run, set->model);
    for (Int k = 0; k < set->size; k++) {
        point.value[k] = signs->solution.value[k].high;
        point.dual[k] = signs->solution.dual[k].high;
        Real *unknown = set->held[k] ? &point.dual[k] : &point.value[k];
        *unknown = real_abs(*unknown) > signs->solution.error[k] ? *unknown : 0;
    }
    return point;
}

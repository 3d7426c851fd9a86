#include "qp/descent.h"

#include "basis/violations.h"

/* The point is at the solution plus `share` times `back`, so a step changes only that share. */
typedef struct {
    Kkt *kkt;
    Bounded values; /* the unknowns, with no regard for the multipliers and for bounds that were
                       passed */
    Violations violations;
    Real share, *back;
} Descent;

/* Moves the point as far as the first bound that it meets, and returns that unknown. */
static Int advance_to_first_bound(Descent *descent) {
    const Violations *violations = &descent->violations;
    Int first = NONE;
    Real left = 0; /* the share of the way that lies beyond it */
    for (Int place = 0; place < violations->count; place++) {
        const Int unknown = violations->variable[place];
        const Real missing = shortfall(&descent->values, unknown);
        const Real way = descent->share * descent->back[unknown];
        const Real beyond = missing == 0 ? 0 : missing * way > 0 ? real_min(1, missing / way) : 1;
        if (beyond > left) {
            left = beyond;
            first = unknown;
        }
    }
    run_work(descent->kkt->run, 3 * (int64_t)violations->count);
    descent->share = real_max(left * descent->share, (Real)EPSILON * (Real)EPSILON);
    return first;
}

/* Its multiplier grows until the solution is on the bound, unless it hardly moves that. */
static void hold_bound(Descent *descent, Int unknown) {
    Kkt *kkt = descent->kkt;
    Basis *basis = &kkt->basis;
    Real *value = kkt->unknowns.value;
    const Int multiplier = complement_of(kkt, unknown), k = entry_of(kkt, unknown);
    const Vector *column;
    Real pivot;
    do {
        if (!in_basis(basis, unknown))
            return;
        column = tableau_column(basis, multiplier);
        pivot = column->value[unknown];
        if (!(pivot < 0 && -pivot > SAFE_PIVOT * real_abs(column->value[vector_peak(column)])))
            return;
    } while (!basis_confirms(basis, unknown, multiplier, pivot));
    run_step(kkt->run);
    const Status side =
        shortfall(&kkt->unknowns, unknown) < 0 && !is_fixed(kkt->model, k) ? AT_UPPER : AT_LOWER;
    const Real step = (value[unknown] - active_bound(kkt->model, k, side)) / pivot;
    advance(value, column, step);
    advance(descent->back, column, -step / descent->share);
    violations_update(&descent->violations, column);
    value[multiplier] += step;
    value[unknown] = active_bound(kkt->model, k, side);
    kkt_set_status(kkt, k, side, true);
    basis_exchange(basis, unknown, multiplier);
}

void descend_to_basic_solution(Kkt *kkt, Real relative) {
    Run *run = kkt->run;
    const Scope scope = scope_open(run);
    const int64_t repairs = kkt->basis.repairs;
    const Int count = kkt->unknown_count;
    Descent descent = {.kkt = kkt, .values = kkt->unknowns, .share = 1};
    descent.back = dense_copy(run, kkt->unknowns.value, count);
    kkt_solve(kkt, relative);
    descent.values.tolerance = NEW(run, Real, count);
    for (Int unknown = 0; unknown < count; unknown++) {
        descent.back[unknown] -= kkt->unknowns.value[unknown];
        descent.values.tolerance[unknown] =
            is_value(kkt, unknown) ? kkt->unknowns.tolerance[unknown] : UNLIMITED;
    }
    descent.violations = violations_create(run, &descent.values, count);
    while (kkt->basis.repairs == repairs) {
        const Int unknown = advance_to_first_bound(&descent);
        if (unknown == NONE)
            break;
        hold_bound(&descent, unknown);
        descent.values.tolerance[unknown] = UNLIMITED;
    }
    scope_close(run, scope);
    if (kkt->basis.repairs > repairs)
        kkt_rebuild(kkt);
}

#include "sensitivity/prices.h"

#include "basis/conditioning.h"
#include "basis/dual_push.h"

static bool choose_spanning_basis(Tableau *tableau) {
    const Status *status = tableau->point->status;
    const LuRule rule = {.rank_tolerance = RANK_TOLERANCE, .least_row_size = (Real)DBL_MIN};
    return (select_inactive(&tableau->basis, status, rule) ||
            secure_independence(&tableau->basis, status) != NONE) &&
           secure_span(&tableau->basis, status) != NONE &&
           push_duals(tableau, PIVOT_TOLERANCE, NULL);
}

/* A random push of all the dependent multipliers shows which others can move. */
static void find_varying(Prices *prices) {
    Tableau *tableau = &prices->tableau;
    Basis *basis = &tableau->basis;
    for (Int k = 0; k < tableau->size; k++) {
        prices->varies[k] = in_basis(basis, k) && prices->point.status[k] != INACTIVE;
        if (prices->varies[k])
            vector_append(&basis->rhs, k, run_random_signed(tableau->run));
    }
    basis_solve_transposed(basis, false);
    basis_price(basis);
    for (Int e = 0; e < basis->row.count; e++)
        prices->varies[basis->row.index[e]] = prices->point.status[basis->row.index[e]] != INACTIVE;
}

void prices_create(Prices *prices, Kept *kept) {
    Run *run = &kept->run;
    const Model *model = &kept->crossover.normalised.model;
    *prices = (Prices){.kept = kept};
    if (count_dependent(model, &kept->point) == 0)
        return;
    Point *point = &prices->point;
    *point = point_create(run, model);
    normalise_point(&kept->crossover.normalised, &kept->point, point);
    for (Int k = 0; k < model->n + model->m; k++)
        point->status[k] = side_of(point->status[k]);
    prices->gradient = NEW(run, Real, model->n);
    for (Int j = 0; j < model->n; j++)
        prices->gradient[j] = point->dual[j] + line_dot(&model->columns, j, point->dual + model->n);
    prices->varies = NEW(run, bool, model->n + model->m);
    tableau_create(&prices->tableau, run, model, point, &kept->settings);
    tableau_set_tolerances(&prices->tableau, AIMED_SHARE * DEFAULT_TOLERANCE);
    if (!choose_spanning_basis(&prices->tableau))
        run_fail(run, CRO_UNSYMMETRIC_FACTOR_FAILED,
                 "the active constraints are too nearly dependent to settle their rank");
    find_varying(prices);
}

static bool may_point(const Tableau *tableau, Int k, Real sign) {
    return sign > 0 ? tableau->dual.upper[k] > 0 : tableau->dual.lower[k] < 0;
}

/* The dependent constraint whose multiplier, moved from zero as `*way` says, carries multiplier k
 * furthest in the direction `sign`. Chance breaks ties, and with them any cycle. */
static Int choose_edge(Tableau *tableau, Int k, Real sign, Real *way) {
    if (in_basis(&tableau->basis, k)) {
        *way = sign;
        return may_point(tableau, k, sign) ? k : NONE;
    }
    const Vector *column = tableau_column(&tableau->basis, k);
    const Real noise =
        column->count == 0
            ? 0
            : PIVOT_TOLERANCE * real_max(1, real_abs(column->value[vector_peak(column)]));
    Real best = 0;
    Int chosen = NONE;
    for (Int e = 0; e < column->count; e++) {
        const Int other = column->index[e];
        const Real rate = sign * column->value[other];
        if (real_abs(rate) <= noise || !may_point(tableau, other, rate))
            continue;
        const Real merit = real_abs(rate) * run_random(tableau->run);
        if (merit > best) {
            best = merit;
            chosen = other;
            *way = rate > 0 ? 1 : -1;
        }
    }
    return chosen;
}

static Real price_end(Prices *prices, Int k, Real sign) {
    Tableau *tableau = &prices->tableau;
    Basis *basis = &tableau->basis;
    Run *run = tableau->run;
    Real *dual = tableau->dual.value, way = 0;
    for (int64_t steps = 0; steps < 200 + 20 * (int64_t)tableau->size && basis->repairs == 0;
         steps++) {
        const Int leaving = choose_edge(tableau, k, sign, &way);
        if (leaving == NONE)
            return dual[k];
        const Vector *row = tableau_row(basis, leaving);
        const Real largest =
            row->count == 0 ? 1 : real_max(1, real_abs(row->value[vector_peak(row)]));
        const Move move = {row, -way, UNLIMITED, PIVOT_TOLERANCE * largest, false};
        const Blocker blocker = ratio_test(&tableau->dual, &move);
        if (blocker.variable == NONE)
            return sign * UNLIMITED;
        if (!basis_confirms(basis, leaving, blocker.variable, row->value[blocker.variable]))
            continue;
        run_step(run);
        advance(dual, row, -way * blocker.step);
        dual[leaving] = way * blocker.step;
        dual[blocker.variable] = 0;
        basis_exchange(basis, leaving, blocker.variable);
        if (basis_is_fresh(basis))
            basis_solve_multipliers(basis, prices->gradient, dual);
    }
    run_fail(run, CRO_INACCURATE,
             "the active constraints are too nearly dependent to find the ends of their prices");
}

Interval price_range(Prices *prices, Int k) {
    const Kept *kept = prices->kept;
    const Real own = kept->point.dual[k];
    if (!prices->varies || !prices->varies[k])
        return (Interval){own, own};
    const Normalised *normalised = &kept->crossover.normalised;
    const Bounded *dual = &prices->tableau.dual;
    const Real unit = normalised->objective_unit / normalised->unit[k];
    Real ends[2];
    for (int side = 0; side < 2; side++) {
        const Real sign = side == 0 ? -1 : 1, noise = 10 * dual->tolerance[k];
        const Real end =
            own == 0 && !may_point(&prices->tableau, k, sign) ? 0 : price_end(prices, k, sign);
        if (sign * (end - own / unit) <= noise)
            ends[side] = own;
        else
            ends[side] =
                real_abs(end) <= noise ? 0 : real_clamp(end, dual->lower[k], dual->upper[k]) * unit;
    }
    return (Interval){ends[0], ends[1]};
}

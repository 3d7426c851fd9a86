#include "sensitivity/prices.h"

#include "basis/spanning.h"
#include "crossover/mend/mend.h"
#include "verify/factors/lu_factors.h"

static _Noreturn void refuse_prices(Run *run) {
    run_fail(run, CRO_INACCURATE,
             "the active constraints are too nearly dependent to find the ends of their prices");
}

static void create_cone(Prices *prices) {
    Run *run = prices->kept->run;
    const Model *model = &prices->kept->normalised.model;
    Model *cone = &prices->cone.model;
    prices->cone = prices->kept->normalised;
    cone->cost = gradient_at(run, model, &prices->point);
    cone->hessian.start = NEW_ZEROED(run, Int, model->n + 1);
    cone->lower = NEW(run, Real, model->n + model->m);
    cone->upper = NEW(run, Real, model->n + model->m);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Status side = prices->point.status[k] = side_of(prices->point.status[k]);
        cone->lower[k] = side < 0 || is_fixed(model, k) ? 0 : -UNLIMITED;
        cone->upper[k] = side > 0 || is_fixed(model, k) ? 0 : UNLIMITED;
        prices->point.value[k] = 0;
    }
}

/* Has the tableau's basis verified on the cone with entry k's bounds moved, and takes its
 * multipliers. Returns false if that cone is empty. `suspect` is as in Evidence. */
static bool verify_end(Prices *prices, Int k, Real shift, Int suspect) {
    Tableau *tableau = &prices->engine.tableau;
    Basis *basis = &tableau->basis;
    const Model *cone = tableau->model;
    Evidence evidence = {.engine = &prices->engine, .suspect = suspect, .on_lines = shift != 0};
    point_assign(&prices->verified, &prices->point, cone);
    cone->lower[k] += shift;
    cone->upper[k] += shift;
    verify_and_mend(tableau->run, &prices->cone, &prices->kept->settings, &evidence,
                    &prices->verified, &prices->verdict);
    cone->lower[k] -= shift;
    cone->upper[k] -= shift;
    if (evidence.engine_used) {
        tableau_load(tableau, cone, &prices->point);
        tableau_set_tolerances(tableau, AIMED_SHARE * DEFAULT_TOLERANCE);
    }
    if (prices->verdict.status != CRO_SUCCESS && prices->verdict.status != CRO_INFEASIBLE)
        refuse_prices(tableau->run);
    for (Int other = 0; other < tableau->size; other++) {
        prices->point.dual[other] = in_basis(basis, other) ? 0 : prices->verified.dual[other];
        prices->astray |= in_basis(basis, other) == is_held(&prices->verified, other);
    }
    return prices->verdict.status == CRO_SUCCESS;
}

/* A random push of all the dependent multipliers shows which others can move. */
static void find_varying(Prices *prices) {
    Tableau *tableau = &prices->engine.tableau;
    const Scope scope = scope_open(tableau->run);
    const Status *status = prices->point.status;
    BasicSet set;
    basic_set_create(&set, tableau->run, &prices->cone, &prices->point,
                     factors_of_basis(&tableau->basis));
    Rates rates = rates_create(&set);
    for (Int k = 0; k < set.size; k++)
        if (!set.held[k] && status[k] != INACTIVE)
            rates.solution.dual[k] = widen(run_random_signed(tableau->run));
    require_rates(prices->kept, find_rates(&rates, NULL));
    for (Int k = 0; k < set.size; k++)
        prices->varies[k] = status[k] != INACTIVE && (!set.held[k] || rate_of(&rates, k) != 0);
    scope_close(tableau->run, scope);
}

void prices_create(Prices *prices, Kept *kept) {
    Run *run = kept->run;
    const Model *model = &kept->normalised.model;
    *prices = (Prices){.kept = kept};
    if (count_dependent(model, &kept->point) == 0)
        return;
    prices->point = point_create(run, model);
    prices->verified = point_create(run, model);
    prices->verdict = verdict_create(run, model);
    prices->varies = NEW(run, bool, model->n + model->m);
    normalise_point(&kept->normalised, &kept->point, &prices->point);
    create_cone(prices);
    Tableau *tableau = &prices->engine.tableau;
    tableau_create(tableau, run, &prices->cone.model, &prices->point, &kept->settings);
    tableau_set_tolerances(tableau, AIMED_SHARE * DEFAULT_TOLERANCE);
    if (!select_spanning(tableau, 0) || !push_to_secure_basis(tableau, NULL))
        refuse_prices(run);
    prices->columns = columns_create(&tableau->basis);
    verify_end(prices, 0, 0, NONE);
    find_varying(prices);
}

static bool may_point(const Tableau *tableau, Int k, Real sign) {
    return sign > 0 ? tableau->dual.upper[k] > 0 : tableau->dual.lower[k] < 0;
}

/* The dependent constraint whose multiplier, moved from zero as `*way` says, carries multiplier k
 * furthest in the direction `sign`. Chance breaks ties, and with them any cycle. */
static Int choose_edge(Tableau *tableau, const Vector *column, Real sign, Real *way) {
    Real best = 0;
    Int chosen = NONE;
    for (Int e = 0; e < column->count; e++) {
        const Int other = column->index[e];
        const Real rate = sign * column->value[other];
        const Real merit =
            may_point(tableau, other, rate) ? real_abs(rate) * run_random(tableau->run) : 0;
        if (merit > best) {
            best = merit;
            chosen = other;
            *way = rate > 0 ? 1 : -1;
        }
    }
    return chosen;
}

/* Returns whether it is sure that no step can be taken. `endless` gets an edge that nothing blocks.
 */
static bool walk_to_end(Prices *prices, Int k, Real sign, Int *endless) {
    Tableau *tableau = &prices->engine.tableau;
    Basis *basis = &tableau->basis;
    Real *dual = tableau->dual.value;
    const int64_t repairs = basis->repairs, most_steps = patient_budget(tableau->model).steps;
    for (int64_t steps = 0; steps < most_steps && basis->repairs == repairs; steps++) {
        Int leaving = may_point(tableau, k, sign) ? k : NONE;
        Real way = sign;
        if (!in_basis(basis, k)) {
            const Vector *column = checked_column(&prices->columns, k);
            if (!column)
                return false;
            leaving = choose_edge(tableau, column, sign, &way);
        }
        if (leaving == NONE)
            return steps == 0;
        const Vector *row = tableau_row(basis, leaving);
        const Real largest =
            row->count == 0 ? 1 : real_max(1, real_abs(row->value[vector_peak(row)]));
        const Move move = {row, -way, UNLIMITED, SMALL_PIVOT * largest, false};
        const Blocker blocker = ratio_test(&tableau->dual, &move);
        if (blocker.variable == NONE) {
            *endless = leaving;
            return false;
        }
        if (!basis_confirms(basis, leaving, blocker.variable, row->value[blocker.variable]))
            continue;
        run_step(tableau->run);
        advance(dual, row, -way * blocker.step);
        dual[leaving] = way * blocker.step;
        dual[blocker.variable] = 0;
        basis_exchange(basis, leaving, blocker.variable);
    }
    return false;
}

static Real price_end(Prices *prices, Int k, Real sign) {
    Int endless = NONE;
    const bool at_end = walk_to_end(prices, k, sign, &endless) && !prices->astray;
    return at_end || verify_end(prices, k, sign, endless) ? prices->verified.dual[k]
                                                          : sign * UNLIMITED;
}

Interval price_range(Prices *prices, Int k) {
    const Kept *kept = prices->kept;
    const Real own = kept->point.dual[k];
    if (!prices->varies || !prices->varies[k])
        return (Interval){own, own};
    const Real unit = prices->cone.objective_unit / prices->cone.unit[k];
    Real ends[2];
    for (int side = 0; side < 2; side++) {
        const Real sign = side == 0 ? -1 : 1;
        const Real end = own == 0 && !may_point(&prices->engine.tableau, k, sign)
                             ? 0
                             : price_end(prices, k, sign) * unit;
        /* The gradient of a QP is rounded, and the vertex's own multiplier is in the interval. */
        const Real noise = is_quadratic(&kept->model) ? LAST_DIGITS * real_abs(own) : 0;
        ends[side] = sign * (end - own) <= noise ? own : end;
    }
    return (Interval){ends[0], ends[1]};
}

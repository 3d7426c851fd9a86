#include "lp/primal_simplex.h"

#include "basis/violations.h"
#include "lp/basic_solution.h"
#include "lp/edge_weights.h"

static Bounded widen_bounds(Tableau *tableau) {
    Run *run = tableau->run;
    const Bounded *primal = &tableau->primal;
    Bounded wide = *primal;
    wide.lower = NEW(run, Real, tableau->size);
    wide.upper = NEW(run, Real, tableau->size);
    for (Int k = 0; k < tableau->size; k++) {
        const Real margin = PERTURBATION * primal->tolerance[k] * run_random(run);
        wide.lower[k] = real_min(primal->lower[k], primal->value[k]) - margin;
        wide.upper[k] = real_max(primal->upper[k], primal->value[k]) + margin;
    }
    return wide;
}

static void offer_descent(const Simplex *simplex, Int entering, Real direction) {
    Tableau *tableau = simplex->tableau;
    const Scope scope = scope_open(tableau->run);
    Real *ray = NEW_ZEROED(tableau->run, Real, tableau->size);
    ray[entering] = direction;
    basis_solve_values(&tableau->basis, NULL, ray);
    offer_ray(simplex->certificate, CRO_UNBOUNDED, tableau->point, ray);
    scope_close(tableau->run, scope);
}

static void update_devex_weights(const Vector *row, Real *weight, Int leaving, Int entering) {
    const Real pivot = row->value[entering], scaled = weight[entering] / (pivot * pivot);
    for (Int e = 0; e < row->count; e++) {
        const Int k = row->index[e];
        weight[k] = real_max(weight[k], row->value[k] * row->value[k] * scaled);
    }
    weight[leaving] = real_max(scaled, 1);
}

/* The wrong sign that the equations of a column could take between them. */
static Real spreadable(const Tableau *tableau, const Vector *column, Int entering) {
    const Real *tolerance = tableau->dual.tolerance;
    Real total = tolerance[entering];
    for (Int e = 0; e < column->count; e++)
        if (column->index[e] < tableau->model->n)
            total += real_abs(column->value[column->index[e]]) * tolerance[column->index[e]];
    return total;
}

static void primal_simplex_step(const Simplex *simplex, const Bounded *wide, Violations *violations,
                                Int entering) {
    Tableau *tableau = simplex->tableau;
    const Model *model = tableau->model;
    Basis *basis = &tableau->basis;
    Real *value = wide->value, *dual = tableau->dual.value, *tolerance = tableau->dual.tolerance;
    const Status target = dual[entering] < 0 ? AT_UPPER : AT_LOWER;
    const Move move = {
        .rates = tableau_column(basis, entering),
        .direction = target,
        .limit = real_max(0, target * (active_bound(model, entering, target) - value[entering])),
        .least_pivot = SMALL_PIVOT / 10,
        .must_advance = true};
    const Real assumed = violations->weight[entering];
    violations->weight[entering] = 1 + vector_squared_length(move.rates);
    if (violations->weight[entering] > 9 * assumed && violations->count > 1)
        return;

    const Blocker blocker = ratio_test(wide, &move);
    if (!real_is_finite(blocker.step) &&
        real_abs(dual[entering]) > simplex->leniency * spreadable(tableau, move.rates, entering)) {
        if (!basis_is_fresh(basis)) {
            basis_refactorize(basis);
            return;
        }
        offer_descent(simplex, entering, move.direction);
    }
    const Int leaving = blocker.variable;
    bool stuck = !real_is_finite(blocker.step);
    if (stuck && simplex->on_ray)
        simplex->on_ray[entering] = is_endless(wide, move);
    if (leaving != NONE) {
        const Real pivot = tableau_row(basis, leaving)->value[entering];
        if (!basis_confirms(basis, leaving, entering, move.rates->value[leaving]))
            return;
        stuck = !pivots_agree(pivot, move.rates->value[leaving]);
    }
    if (stuck) {
        tolerance[entering] = 2 * real_abs(dual[entering]); /* verification has the last word */
        return;
    }
    run_step(tableau->run);
    advance(value, move.rates, move.direction * blocker.step);
    value[entering] += move.direction * blocker.step;
    tableau->point->pinned[entering] = false;
    if (leaving == NONE) {
        tableau_set_status(tableau, entering, target);
        return;
    }
    const Real dual_step = dual[entering] / basis->row.value[entering];
    advance(dual, &basis->row, dual_step);
    dual[leaving] = -dual_step;
    dual[entering] = 0;
    tableau_set_status(tableau, leaving,
                       blocker.at_upper && !is_fixed(model, leaving) ? AT_UPPER : AT_LOWER);
    tableau_set_status(tableau, entering, INACTIVE);
    update_devex_weights(&basis->row, violations->weight, leaving, entering);
    violations_update(violations, &basis->row);
    basis_exchange(basis, leaving, entering);
}

void primal_simplex(const Simplex *simplex) {
    Tableau *tableau = simplex->tableau;
    Run *run = tableau->run;
    const Scope scope = scope_open(run);
    Violations violations = violations_create(run, &tableau->dual, tableau->size);
    const Bounded wide = widen_bounds(tableau);
    const int64_t repairs = tableau->basis.repairs;
    int64_t wasted = 0;
    while (tableau->basis.repairs == repairs) {
        if (wasted > work_to_estimate_edges(&tableau->basis, BY_COLUMNS)) {
            estimate_edge_weights(&tableau->basis, BY_COLUMNS, violations.weight);
            wasted = 0;
        }
        const Int entering = violations_worst(run, &violations);
        if (entering == NONE)
            break;

        const int64_t factorizations = run->lu.factorizations, work = run->work,
                      steps = run->iterations;
        primal_simplex_step(simplex, &wide, &violations, entering);
        wasted += (run->work - work) / (run->iterations == steps ? 1 : DRIFT_SHARE);
        if (run->lu.factorizations > factorizations && !simplex->on_ray) {
            simplex_solve_multipliers(tableau);
            violations_scan(&violations, tableau->size);
        }
    }
    scope_close(run, scope);
}

#include "lp/dual_simplex.h"

#include "basis/violations.h"
#include "lp/basic_solution.h"
#include "lp/bound_flips.h"
#include "lp/edge_weights.h"

/* Cancellation in an update could make a weight zero, or negative. */
#define LEAST_WEIGHT ((Real)1e-4)

static void shift_multipliers(Tableau *tableau) {
    const Bounded *dual = &tableau->dual;
    for (Int k = 0; k < tableau->size; k++) {
        dual->value[k] = real_clamp(dual->value[k], dual->lower[k], dual->upper[k]);
        if (!is_fixed(tableau->model, k))
            dual->value[k] -= tableau->point->status[k] * PERTURBATION * dual->tolerance[k] *
                              run_random(tableau->run);
    }
}

static void update_edge_weights(Basis *basis, Real *weight, Vector *products, Int leaving,
                                Int entering) {
    const Vector *column = &basis->column;
    const Real pivot = column->value[leaving], scaled = weight[leaving] / (pivot * pivot);
    basis_solve_inverse_row(basis, products);
    for (Int e = 0; e < column->count; e++) {
        const Int k = column->index[e];
        const Real rate = column->value[k];
        const Real next = weight[k] + rate * (rate * scaled - 2 * products->value[k] / pivot);
        weight[k] = real_max(next, LEAST_WEIGHT);
    }
    weight[entering] = real_max(scaled, LEAST_WEIGHT);
}

/* The constraints of a tableau row, less any one, are independent: so its conflict is irreducible.
 */
static void offer_conflict(const Simplex *simplex, Int leaving, Real missing) {
    Tableau *tableau = simplex->tableau;
    const Scope scope = scope_open(tableau->run);
    Real *ray = NEW_ZEROED(tableau->run, Real, tableau->size);
    ray[leaving] = missing > 0 ? 1 : -1;
    basis_solve_multipliers(&tableau->basis, NULL, ray);
    offer_ray(simplex->certificate, CRO_INFEASIBLE, tableau->point, ray);
    scope_close(tableau->run, scope);
}

/* Takes `leaving` out of the basis, unless it turns out to be a poor choice or stuck. */
static void dual_simplex_step(const Simplex *simplex, Violations *violations, Vector *products,
                              Flips *flips, Int leaving) {
    Tableau *tableau = simplex->tableau;
    Basis *basis = &tableau->basis;
    const Bounded *primal = &tableau->primal;
    const Real missing = shortfall(primal, leaving), assumed = violations->weight[leaving];
    basis_invert_row(basis, leaving);
    violations->weight[leaving] = vector_squared_length(&basis->inverse_row);
    if (violations->weight[leaving] > 4 * assumed && violations->count > 1)
        return;
    basis_price(basis);

    const Move move = {.rates = &basis->row,
                       .direction = missing > 0 ? -1 : 1,
                       .limit = UNLIMITED,
                       .least_pivot = SMALL_PIVOT / 10,
                       .must_advance = true};
    const Blocker blocker = flipping_ratio_test(tableau, &move, real_abs(missing), flips);
    if (blocker.variable == NONE &&
        real_abs(missing) > simplex->leniency * primal->tolerance[leaving]) {
        if (!basis_is_fresh(basis)) {
            basis_refactorize(basis);
            return;
        }
        offer_conflict(simplex, leaving, missing);
    }
    const Int entering = blocker.variable;
    if (entering == NONE) {
        if (simplex->on_ray)
            simplex->on_ray[leaving] = is_endless(&tableau->dual, move);
        primal->tolerance[leaving] = 2 * real_abs(missing); /* verification has the last word */
        return;
    }
    const Vector *column = tableau_column(basis, entering);
    const Real pivot = basis->row.value[entering];
    if (!basis_confirms(basis, leaving, entering, pivot))
        return;
    if (!pivots_agree(column->value[leaving], pivot)) {
        primal->tolerance[leaving] = 2 * real_abs(missing);
        return;
    }
    run_step(tableau->run);
    advance(tableau->dual.value, move.rates, move.direction * blocker.step);
    tableau->dual.value[leaving] = -move.direction * blocker.step;
    tableau->dual.value[entering] = 0;

    if (flips->count > 0) {
        apply_flips(tableau, flips, products);
        violations_update(violations, products);
    }
    const Status side = missing > 0 || is_fixed(tableau->model, leaving) ? AT_LOWER : AT_UPPER;
    const Real step = (primal->value[leaving] - active_bound(tableau->model, leaving, side)) /
                      column->value[leaving];
    advance(primal->value, column, step);
    primal->value[entering] += step;
    primal->value[leaving] = active_bound(tableau->model, leaving, side);
    tableau_set_status(tableau, leaving, side);
    tableau_set_status(tableau, entering, INACTIVE);
    tableau->point->pinned[entering] = false;
    update_edge_weights(basis, violations->weight, products, leaving, entering);
    violations_update(violations, column);
    violations_note(violations, entering);
    basis_exchange(basis, leaving, entering);
}

void dual_simplex(const Simplex *simplex) {
    Tableau *tableau = simplex->tableau;
    Run *run = tableau->run;
    const Scope scope = scope_open(run);
    Violations violations = violations_create(run, &tableau->primal, tableau->size);
    Vector products = vector_create(run, tableau->size);
    Flips flips = flips_create(run, tableau->size);
    const int64_t repairs = tableau->basis.repairs;
    shift_multipliers(tableau);
    /* Work that may go into choices that are passed over. The updates keep good weights good, and
     * a second estimate would only add noise. */
    int64_t patience = work_to_estimate_edges(&tableau->basis, BY_ROWS);
    while (tableau->basis.repairs == repairs) {
        if (patience < 0) {
            estimate_edge_weights(&tableau->basis, BY_ROWS, violations.weight);
            patience = INT64_MAX;
        }
        const Int leaving = violations_worst(run, &violations);
        if (leaving == NONE)
            break;

        const int64_t factorizations = run->lu.factorizations, work = run->work,
                      steps = run->iterations;
        dual_simplex_step(simplex, &violations, &products, &flips, leaving);
        if (run->iterations == steps)
            patience -= run->work - work;
        if (run->lu.factorizations > factorizations) {
            simplex_solve_values(tableau);
            violations_scan(&violations, tableau->size);
        }
    }
    scope_close(run, scope);
}

#include "verify/factors/newton_factors.h"

static void mark_held_by_point(const void *state, const Point *point, bool *held) {
    const Equations *equations = ((const NewtonFactors *)state)->equations;
    for (Int k = 0; k < equations->entries; k++)
        held[k] = is_held(point, k);
}

/* The entries that are free in the basic set, but held in Newton's equations. */
static bool *mark_dependent(const BasicSet *set, const Equations *equations) {
    bool *dependent = NEW(set->run, bool, set->size);
    for (Int k = 0; k < set->size; k++)
        dependent[k] = k < set->model->n && !set->held[k];
    for (Int e = 0; e < equations->size; e++)
        dependent[equations->entry[e]] =
            e >= equations->variables && !set->held[equations->entry[e]];
    return dependent;
}

/* Moves the dependent entries as the held rows make them, which keeps Newton's equations
 * consistent. Returns those moves. */
static Real *move_dependent(const BasicSet *set, Basis *basis, const bool *dependent, Real *rhs) {
    const Model *model = set->model;
    const Int n = model->n;
    Real *moved = NEW(set->run, Real, set->size);
    COPY(basis->rhs.value, rhs + n, model->m);
    vector_reindex(&basis->rhs, model->m);
    basis_solve(basis, true);
    for (Int k = 0; k < set->size; k++)
        moved[k] = dependent[k] ? basis->column.value[k] : 0;
    for (Int k = n; k < set->size; k++)
        rhs[k] += moved[k];
    subtract_lines(rhs, &model->hessian, moved);
    subtract_lines(rhs + n, &model->columns, moved);
    return moved;
}

/* A dual push takes the steps in their multipliers off them again. `gradient` is H dx less the
 * residual. */
static void push_dependent(Basis *basis, const bool *dependent, const Real *gradient, Real *y) {
    const Int n = basis->n;
    for (Int k = 0; k < n + basis->m; k++) {
        const Real dual = !dependent[k] ? 0
                          : k < n       ? gradient[k] - line_dot(basis->columns, k, y)
                                        : y[k - n];
        if (dual != 0)
            vector_append(&basis->rhs, k, dual);
    }
    basis_solve_transposed(basis, true);
    for (Int i = 0; i < basis->m; i++)
        y[i] += basis->inverse_row.value[i];
}

static void solve_with_dependent(const BasicSet *set, const NewtonFactors *factors, Real *vector,
                                 Real reduction) {
    const Int n = set->model->n;
    const bool *dependent = mark_dependent(set, factors->equations);
    Real *gradient = NEW(set->run, Real, n);
    for (Int j = 0; j < n; j++)
        gradient[j] = -vector[j];
    const Real *moved = move_dependent(set, factors->spanning, dependent, vector);
    equations_solve(factors->equations, vector, MOST_KRYLOV_STEPS, reduction);
    for (Int j = 0; j < n; j++)
        vector[j] = set->held[j] ? 0 : dependent[j] ? moved[j] : vector[j];
    for (Int k = n; k < set->size; k++)
        vector[k] = set->held[k] || dependent[k] ? vector[k] : 0;
    add_hessian_product(set->model, vector, gradient, NULL);
    push_dependent(factors->spanning, dependent, gradient, vector + n);
}

static void solve_by_newton(const BasicSet *set, const Wide *residual, Real *step, Real reduction) {
    const NewtonFactors *factors = set->factors.state;
    Real *vector = NEW_ZEROED(set->run, Real, set->size);
    for (Int place = 0; place < set->core_size; place++)
        vector[set->core[place]] = residual[place].high;
    if (factors->spanning)
        solve_with_dependent(set, factors, vector, reduction);
    else
        equations_solve(factors->equations, vector, MOST_KRYLOV_STEPS, reduction);
    for (Int place = 0; place < set->core_size; place++)
        step[place] = vector[set->core[place]];
}

Factors factors_of_newton(NewtonFactors *factors) {
    static const FactorMethods methods = {mark_held_by_point, solve_by_newton, NULL, NULL};
    return (Factors){&methods, factors};
}

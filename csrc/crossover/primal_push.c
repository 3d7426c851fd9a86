/* The primal push. A tableau column is a direction that keeps the active constraints, and costs
 * nothing if H does not act on it. Hx is the same at all solutions, so the variables in H are held;
 * flat directions among them are left to the clean-up. */
#include "crossover/tableau.h"

static void push_primal(Tableau *tableau, const Bounded *bounds, Int entering) {
    const Model *model = tableau->model;
    Basis *basis = &tableau->basis;
    Real *value = bounds->value;
    const Status side = nearer_side(model, entering, value[entering]);
    run_step(tableau->run);
    while (!in_basis(basis, entering)) {
        Move move = {.rates = tableau_column(basis, entering), .direction = side};
        Blocker blocker;
        if (side != INACTIVE) {
            move.limit =
                real_max(0, side * (active_bound(model, entering, side) - value[entering]));
            move.least_pivot = DOUBTFUL_PIVOT;
            blocker = ratio_test(bounds, &move);
        } else {
            blocker = ratio_test_both_ways(bounds, &move);
        }
        const Int leaving = blocker.variable;
        if (leaving != NONE &&
            !basis_confirms(basis, leaving, entering, move.rates->value[leaving]))
            continue;
        const bool is_line = leaving == NONE && side == INACTIVE;
        const Real step = is_line ? -value[entering] : move.direction * blocker.step;
        advance(value, move.rates, step);
        value[entering] += step;
        if (is_line) {
            tableau->point->pinned[entering] = true;
            return;
        }
        if (leaving == NONE) {
            value[entering] = active_bound(model, entering, side);
            tableau_set_status(tableau, entering, side);
            return;
        }
        value[leaving] = blocker.at_upper ? bounds->upper[leaving] : bounds->lower[leaving];
        if (value[leaving] == model->lower[leaving] || value[leaving] == model->upper[leaving])
            tableau_set_status(tableau, leaving, nearer_side(model, leaving, value[leaving]));
        basis_exchange(basis, leaving, entering);
    }
}

void push_primals(Tableau *tableau) {
    Run *run = tableau->run;
    const Model *model = tableau->model;
    const Scope scope = scope_open(run);
    Bounded bounds = tableau->primal;
    if (is_quadratic(model)) {
        bounds.lower = dense_copy(run, model->lower, tableau->size);
        bounds.upper = dense_copy(run, model->upper, tableau->size);
        for (Int j = 0; j < model->n; j++)
            if (is_curved(model, j))
                bounds.lower[j] = bounds.upper[j] = bounds.value[j];
    }
    for (Int k = 0; k < tableau->size; k++)
        if (in_basis(&tableau->basis, k))
            tableau_set_status(tableau, k, INACTIVE);
    for (Int k = 0; k < tableau->size; k++) {
        if (is_superbasic(tableau, k) && !is_curved(model, k)) {
            run_enter(run, PHASE_PRIMAL_PUSH);
            push_primal(tableau, &bounds, k);
        }
    }
    scope_close(run, scope);
}

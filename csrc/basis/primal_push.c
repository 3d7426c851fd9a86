#include "basis/primal_push.h"

#include "basis/push_batches.h"

typedef struct {
    Tableau *tableau;
    Bounded bounds;
} PrimalPush;

/* Towards the variable's nearer bound; if it has none, whichever way is blocked sooner. */
static Blocker find_primal_blocker(const PrimalPush *push, Int entering, Status side, Move *move) {
    if (side == INACTIVE)
        return ratio_test_both_ways(&push->bounds, move);
    const Real bound = active_bound(push->tableau->model, entering, side);
    move->direction = side;
    move->limit = real_max(0, side * (bound - push->bounds.value[entering]));
    move->least_pivot = SMALL_PIVOT;
    return ratio_test(&push->bounds, move);
}

static bool push_primal(void *context, Int entering, const Vector *rates) {
    const PrimalPush *push = context;
    Tableau *tableau = push->tableau;
    const Model *model = tableau->model;
    Basis *basis = &tableau->basis;
    Real *value = push->bounds.value;
    const Status side = nearer_side(model, entering, value[entering]);
    while (!in_basis(basis, entering)) {
        Move move = {.rates = rates ? rates : tableau_vector(basis, BY_COLUMNS, entering)};
        if (!move.rates)
            return false;
        const Blocker blocker = find_primal_blocker(push, entering, side, &move);
        const Int leaving = blocker.variable;
        if (leaving != NONE &&
            !basis_confirms(basis, leaving, entering, move.rates->value[leaving]))
            continue;
        run_step(tableau->run);
        const bool is_line = leaving == NONE && side == INACTIVE;
        const Real step = is_line ? -value[entering] : move.direction * blocker.step;
        advance(value, move.rates, step);
        value[entering] += step;
        if (is_line) {
            tableau->point->pinned[entering] = true;
        } else if (leaving == NONE) {
            value[entering] = active_bound(model, entering, side);
            tableau_set_status(tableau, entering, side);
        } else {
            value[leaving] = (blocker.at_upper ? push->bounds.upper : push->bounds.lower)[leaving];
            if (value[leaving] == model->lower[leaving] || value[leaving] == model->upper[leaving])
                tableau_set_status(tableau, leaving, nearer_side(model, leaving, value[leaving]));
            basis_exchange(basis, leaving, entering);
        }
        break;
    }
    return true;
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
    Int *pending = NEW(run, Int, tableau->size), count = 0;
    for (Int k = 0; k < tableau->size; k++) {
        if (in_basis(&tableau->basis, k))
            tableau_set_status(tableau, k, INACTIVE);
        else if (is_superbasic(tableau, k) && !is_curved(model, k))
            pending[count++] = k;
    }
    if (count > 0)
        run_enter(run, PHASE_PRIMAL_PUSH);
    push_all(&tableau->basis, BY_COLUMNS, pending, count, push_primal,
             &(PrimalPush){tableau, bounds});
    scope_close(run, scope);
}

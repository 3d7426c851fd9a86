#include "crossover/pivoting.h"

#include "basis/conditioning.h"
#include "basis/dual_push.h"
#include "basis/primal_push.h"
#include "lp/simplex.h"
#include "qp/active_set.h"

/* Pivoting may cost about what interior steps would, before those are tried in its place: some
 * factorizations, plus some passes over the data. */
enum { FACTORIZATIONS_TO_SHARPEN = 10, SIMPLEX_PASSES = 3000, ACTIVE_SET_PASSES = 500 };

/* A patient budget allows many dense pivots on every constraint, so that only a method that is lost
 * runs out. */
static Budget pivoting_budget(const Crossover *crossover) {
    const Model *model = &crossover->model;
    const int64_t steps = 200 + 20 * ((int64_t)model->n + model->m),
                  size = 1000 + model_size(model);
    if (crossover->pivoting != PIVOT_BRIEFLY || crossover->settled.optimal)
        return (Budget){(int64_t)fmin(1e18, 100 * (double)steps * (double)size), steps};
    if (is_quadratic(model))
        return (Budget){
            FACTORIZATIONS_TO_SHARPEN * crossover->settled.work + ACTIVE_SET_PASSES * size, steps};
    return (Budget){FACTORIZATIONS_TO_SHARPEN * crossover->run->work + SIMPLEX_PASSES * size,
                    steps};
}

/* The primal push must get each variable that H does not act on into the basis, or onto a bound. If
 * those can fill the basis by themselves, the others are not offered. */
static const Status *statuses_for_selection(const Tableau *tableau) {
    const Model *model = tableau->model;
    const Status *status = tableau->point->status;
    if (!is_quadratic(model))
        return status;
    Status *offered = NEW(tableau->run, Status, tableau->size);
    Int flat = 0;
    for (Int k = 0; k < tableau->size; k++) {
        offered[k] = is_curved(model, k) ? AT_LOWER : status[k];
        flat += offered[k] == INACTIVE;
    }
    return flat >= model->m - model->m / 20 ? offered : status;
}

static void push_both_sides(Crossover *crossover, Tableau *tableau) {
    tableau_create(tableau, crossover->run, &crossover->model, &crossover->point,
                   crossover->settings);
    run_enter(tableau->run, PHASE_BASIS);
    const LuRule rule = {.rank_tolerance = DOUBTFUL_PIVOT, .least_row_size = 1};
    if (!select_inactive(&tableau->basis, statuses_for_selection(tableau), rule))
        secure_independence(&tableau->basis, crossover->point.status);
    tableau_set_tolerances(tableau, working_tolerance(crossover->settings));
    push_duals(tableau, DOUBTFUL_PIVOT, NULL);
    push_primals(tableau);
}

/* The clean-up of a QP has a basis of its own, and needs only the statuses from this one. */
static bool push_quadratic(void *context) {
    Crossover *crossover = context;
    Tableau tableau;
    push_both_sides(crossover, &tableau);
    for (Int k = 0; crossover->superbasic && k < tableau.size; k++)
        crossover->superbasic[k] = is_superbasic(&tableau, k);
    return true;
}

bool push_to_basis(Crossover *crossover) {
    const Model *model = &crossover->model;
    if (!is_quadratic(model)) {
        push_both_sides(crossover, &crossover->tableau);
        return true;
    }
    if (crossover->pivoting == PIVOT_DOWNHILL)
        crossover->superbasic = NEW(crossover->run, bool, model->n + model->m);
    return run_within_budget(crossover->run, pivoting_budget(crossover), push_quadratic, crossover);
}

static bool clean_up_linear(void *context) {
    Crossover *crossover = context;
    crossover->allowed = tableau_allowances(&crossover->tableau);
    return simplex_clean_up(&crossover->tableau, &crossover->referee,
                            working_tolerance(crossover->settings));
}

static bool clean_up_quadratic(void *context) {
    Crossover *crossover = context;
    if (!active_set_clean_up(&crossover->referee, &crossover->model, &crossover->point,
                             crossover->superbasic, crossover->settings))
        return false;
    find_allowances(crossover->run, &crossover->model, &crossover->point,
                    AIMED_SHARE * working_tolerance(crossover->settings), crossover->allowed);
    return true;
}

bool clean_up(Crossover *crossover) {
    return run_within_budget(crossover->run, pivoting_budget(crossover),
                             is_quadratic(&crossover->model) ? clean_up_quadratic : clean_up_linear,
                             crossover);
}

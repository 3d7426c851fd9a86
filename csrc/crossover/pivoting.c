#include "crossover/pivoting.h"

#include "basis/dual_push.h"
#include "basis/primal_push.h"
#include "crossover/recombination.h"
#include "crossover/tuning.h"
#include "lp/simplex.h"
#include "qp/active_set.h"

static Budget pivoting_budget(Crossover *crossover) {
    const bool patient = crossover->pivoting > PIVOT_BRIEFLY || crossover->settled.optimal;
    return patient ? patient_budget(crossover->model)
                   : budget_while_promising(&crossover->forecast, crossover->run, crossover->model,
                                            crossover->alternative, FROM_NEAR_POINT);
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

/* Inactive rows stay in the basis through both steps, and would only slow their solves. */
static void select_and_push_on_active_rows(Tableau *whole, const Status *offered,
                                           const Settings *settings) {
    Run *run = whole->run;
    const Scope scope = scope_open(run);
    const Model *model = whole->model;
    Int *original = NEW(run, Int, whole->size), *chosen = NEW(run, Int, model->m), count = 0;
    Model part = {.n = model->n, .rows = active_rows(run, model, whole->point->status, original)};
    const Int size = part.n + (part.m = part.rows.lines);
    part.columns = sparse_transpose(run, &part.rows);
    part.lower = NEW(run, Real, size);
    part.upper = NEW(run, Real, size);
    Point point = {.dual = NEW(run, Real, size)};
    point.status = NEW(run, Status, size);
    for (Int k = 0; k < size; k++) {
        part.lower[k] = model->lower[original[k]];
        part.upper[k] = model->upper[original[k]];
        point.dual[k] = whole->point->dual[original[k]];
        point.status[k] = whole->point->status[original[k]];
    }
    Status *offered_in_part = NEW(run, Status, size);
    for (Int k = 0; k < size; k++)
        offered_in_part[k] = offered[original[k]];
    Tableau tableau;
    tableau_create(&tableau, run, &part, &point, settings);
    for (Int k = 0; k < size; k++)
        tableau.dual.tolerance[k] = whole->dual.tolerance[original[k]];
    select_and_push_duals(&tableau, offered_in_part);
    for (Int k = 0; k < size; k++) {
        whole->point->dual[original[k]] = point.dual[k];
        if (in_basis(&tableau.basis, k))
            chosen[count++] = original[k];
    }
    for (Int k = model->n; k < whole->size; k++)
        if (whole->point->status[k] == INACTIVE)
            chosen[count++] = k;
    basis_select(&whole->basis, chosen, count, &whole->basis.rule);
    scope_close(run, scope);
}

/* Leaving rows out pays if they are many, and there must be many dual pushes. */
static bool has_idle_rows(const Tableau *tableau) {
    Int inactive = 0, idle = 0;
    for (Int k = 0; k < tableau->size; k++) {
        inactive += tableau->point->status[k] == INACTIVE;
        idle += tableau->point->status[k] == INACTIVE && k >= tableau->model->n;
    }
    return idle > tableau->model->m / 3 && tableau->model->m - inactive > MANY_PUSHES;
}

/* The clean-up of a QP has a basis of its own, and needs only the statuses from this one. */
static Outcome push_both_sides(void *context) {
    Crossover *crossover = context;
    Tableau *tableau = &crossover->engine.tableau;
    tableau_set_tolerances(tableau, working_tolerance(crossover->settings));
    recombine_multipliers(tableau, crossover->settings);
    if (has_idle_rows(tableau))
        select_and_push_on_active_rows(tableau, statuses_for_selection(tableau),
                                       crossover->settings);
    else
        select_and_push_duals(tableau, statuses_for_selection(tableau));
    push_primals(tableau);
    for (Int k = 0; crossover->superbasic && k < tableau->size; k++)
        crossover->superbasic[k] = is_superbasic(tableau, k);
    return OUTCOME_DONE;
}

/* An accurate point of an LP has only the pushes that any other would need too. A rough one can
 * have thousands more, which sifting would remove. */
static Budget pushing_budget(Crossover *crossover) {
    return is_quadratic(crossover->model) || crossover->may_sift ? pivoting_budget(crossover)
                                                                 : patient_budget(crossover->model);
}

Outcome push_to_basis(Crossover *crossover) {
    Run *run = crossover->run;
    const Model *model = crossover->model;
    run_enter(run, PHASE_BASIS);
    if (is_quadratic(model) && crossover->pivoting == PIVOT_DOWNHILL)
        crossover->superbasic = NEW(run, bool, model->n + model->m);
    const Scope scope = scope_open(run);
    tableau_create(&crossover->engine.tableau, run, model, &crossover->point, crossover->settings);
    const Outcome pushed =
        run_within_budget(run, pushing_budget(crossover), push_both_sides, crossover);
    /* The budget has measured pushes, which cost far less than pivots. */
    crossover->alternative->pivot_work = 0;
    if (is_quadratic(model))
        scope_close(run, scope);
    return pushed;
}

static Outcome clean_up_by_pivots(void *context) {
    Crossover *crossover = context;
    Engine *engine = &crossover->engine;
    const Real tolerance = working_tolerance(crossover->settings);
    if (engine->quadratic)
        return active_set_clean_up(&engine->kkt, crossover->superbasic, tolerance);
    tableau_scale_tolerances(&engine->tableau, AIMED_SHARE);
    return simplex_clean_up(&engine->tableau, &crossover->certificate, tolerance);
}

Outcome clean_up(Crossover *crossover) {
    crossover->engine.quadratic = is_quadratic(crossover->model);
    run_enter(crossover->run, PHASE_CLEANUP);
    if (crossover->engine.quadratic) {
        kkt_create(&crossover->engine.kkt, crossover->run, crossover->model, &crossover->point,
                   crossover->settings);
        crossover->engine.kkt.certificate = &crossover->certificate;
    }
    return run_within_budget(crossover->run, pivoting_budget(crossover), clean_up_by_pivots,
                             crossover);
}

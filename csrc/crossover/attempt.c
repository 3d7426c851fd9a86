#include "crossover/attempt.h"

#include "basis/conditioning.h"
#include "basis/dual_push.h"
#include "basis/primal_push.h"
#include "crossover/identify.h"
#include "lp/simplex.h"
#include "model/units.h"
#include "qp/active_set.h"
#include "qp/newton.h"
#include "reduce/reduce.h"

/* Pivoting may cost about what interior steps would, before those are tried in its place: some
 * factorizations, plus some passes over the data. */
enum { FACTORIZATIONS_TO_SHARPEN = 10, SIMPLEX_PASSES = 3000, ACTIVE_SET_PASSES = 500 };

enum { HEAVY_FILL = 50 }; /* operations in a factorization, for each entry of the problem */

typedef struct {
    Run *run;
    const Model *given, *model; /* the caller's, and the normalised one */
    Normalised normalised;
    Settings settings;
    Real accepted_error;
    bool patient;
    Point point;
    Vertex *vertex;
    Tableau *tableau; /* of an LP */
    Settled settled;  /* what the first Newton steps on a QP found */
    int64_t size;     /* of the problem: the unit of budgets */
} Crossover;

/* A patient budget ignores `work` and allows many dense pivots on every constraint, so that only a
 * method that is lost runs out. */
static Budget pivoting_budget(const Crossover *crossover, bool patient, int64_t work) {
    const int64_t steps = 200 + 20 * ((int64_t)crossover->given->n + crossover->given->m);
    const double ample = fmin(1e18, 100 * (double)steps * (double)crossover->size);
    return (Budget){.work = patient ? (int64_t)ample : work, .steps = steps};
}

/* Takes the point as the result, if it passes in both sets of units. */
static bool verify_point(Crossover *crossover) {
    Run *run = crossover->run;
    Point *result = &crossover->vertex->point;
    run_enter(run, PHASE_VERIFY);
    restore_units(&crossover->normalised, &crossover->point, result);
    enforce_statuses(crossover->given, result);
    crossover->vertex->errors = measure_errors(run, crossover->given, result);
    if (worst_error(&crossover->vertex->errors) > crossover->accepted_error)
        return false;
    const Errors unitless = measure_errors(run, crossover->model, &crossover->point);
    return worst_error(&unitless) <= crossover->accepted_error;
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

/* Chooses a basis and pushes, as if the guessed active set were right. */
static void push_to_basis(Tableau *tableau, Real tolerance) {
    const Status *status = tableau->point->status;
    run_enter(tableau->run, PHASE_BASIS);
    const LuRule rule = {.rank_tolerance = DOUBTFUL_PIVOT, .least_row_size = 1};
    if (!select_inactive(&tableau->basis, statuses_for_selection(tableau), rule))
        secure_independence(&tableau->basis, status);
    tableau_set_tolerances(tableau, tolerance);
    push_duals(tableau, DOUBTFUL_PIVOT, false);
    push_primals(tableau);
}

static bool clean_up_linear(void *context) {
    Crossover *crossover = context;
    return simplex_clean_up(crossover->tableau, crossover->settings.tolerance);
}

static bool cross_linear(Crossover *crossover) {
    Run *run = crossover->run;
    Tableau tableau;
    tableau_create(&tableau, run, crossover->model, &crossover->point, &crossover->settings);
    push_to_basis(&tableau, crossover->settings.tolerance);
    crossover->tableau = &tableau;
    const Budget budget =
        pivoting_budget(crossover, crossover->patient,
                        FACTORIZATIONS_TO_SHARPEN * run->work + SIMPLEX_PASSES * crossover->size);
    if (!run_within_budget(run, budget, clean_up_linear, crossover))
        return false;
    run_enter(run, PHASE_VERIFY);
    land_on_bounds(run, crossover->model, &crossover->point);
    return basis_is_sound(&tableau.basis) && verify_point(crossover);
}

/* At a vertex of a QP, a constraint that turns out active may or may not be independent. */
static bool finish_quadratic(Crossover *crossover, bool independent) {
    Run *run = crossover->run;
    run_enter(run, PHASE_VERIFY);
    const bool settled =
        land_on_bounds(run, crossover->model, &crossover->point) == 0 && independent;
    return (settled ||
            reduce_active_set(run, crossover->model, &crossover->point, &crossover->settings)) &&
           verify_point(crossover);
}

/* Returns true if Newton steps alone reach a verified vertex. */
static bool finish_by_newton(Crossover *crossover, Settled *settled) {
    Run *run = crossover->run;
    *settled = settle_active_set(run, crossover->model, &crossover->point, &crossover->settings);
    if (!settled->optimal || !settled->unique.x)
        return false;
    const Point solved = point_copy(run, &crossover->point, crossover->model);
    if (finish_quadratic(crossover, settled->unique.y))
        return true;
    point_assign(&crossover->point, &solved, crossover->model);
    return false;
}

static bool pivot_quadratic(void *context) {
    Crossover *crossover = context;
    Run *run = crossover->run;
    const Scope scope = scope_open(run);
    Tableau tableau;
    tableau_create(&tableau, run, crossover->model, &crossover->point, &crossover->settings);
    push_to_basis(&tableau, crossover->settings.tolerance);
    scope_close(run, scope);
    /* Where the equations fill in, their symmetric factorization is much the cheaper one. */
    Settled again;
    if (crossover->settled.optimal && run->ldl.operations > HEAVY_FILL * crossover->size &&
        finish_by_newton(crossover, &again))
        return true;
    return active_set_clean_up(run, crossover->model, &crossover->point, &crossover->settings) &&
           finish_quadratic(crossover, false);
}

static bool cross_quadratic(Crossover *crossover) {
    const Settled *settled = &crossover->settled;
    if (finish_by_newton(crossover, &crossover->settled))
        return true;
    const Budget budget = pivoting_budget(crossover, crossover->patient || settled->optimal,
                                          FACTORIZATIONS_TO_SHARPEN * settled->work +
                                              ACTIVE_SET_PASSES * crossover->size);
    return run_within_budget(crossover->run, budget, pivot_quadratic, crossover);
}

bool attempt_crossover(Run *run, const Model *model, const Point *start, const Settings *settings,
                       bool patient, Vertex *vertex) {
    const Scope scope = scope_open(run);
    Crossover crossover = {.run = run,
                           .given = model,
                           .model = &crossover.normalised.model,
                           .settings = *settings,
                           .accepted_error = settings->tolerance,
                           .patient = patient,
                           .vertex = vertex};
    crossover.settings.tolerance = real_min(settings->tolerance, DEFAULT_TOLERANCE);
    crossover.size = 1000 + (int64_t)sparse_entries(&model->rows) +
                     sparse_entries(&model->hessian) + model->n + model->m;
    run_enter(run, PHASE_SETUP);
    normalise(&crossover.normalised, run, model, start, &crossover.point);
    identify_active_set(crossover.model, &crossover.point);
    const bool verified =
        is_quadratic(model) ? cross_quadratic(&crossover) : cross_linear(&crossover);
    scope_close(run, scope);
    return verified;
}

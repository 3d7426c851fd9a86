#include "crossover/vertex.h"

#include "crossover/active_set.h"
#include "crossover/conditioning.h"
#include "crossover/convexity.h"
#include "crossover/identify.h"
#include "crossover/interior.h"
#include "crossover/newton.h"
#include "crossover/normalise.h"
#include "crossover/reduce.h"
#include "crossover/simplex.h"

/* An interior point with this error (1e-8) usually shows its active set. */
#define SHARP_ENOUGH DATA_EPSILON_TO(0.5)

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
    Point point, *result;
    Errors errors;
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
    Point *result = crossover->result;
    run_enter(run, PHASE_VERIFY);
    restore_units(&crossover->normalised, &crossover->point, result);
    enforce_statuses(crossover->given, result);
    crossover->errors = measure_errors(run, crossover->given, result);
    if (worst_error(&crossover->errors) > crossover->accepted_error)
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
    push_duals(tableau, DOUBTFUL_PIVOT);
    push_primals(tableau);
}

static bool clean_up_linear(void *context) {
    Crossover *crossover = context;
    return simplex_clean_up(crossover->tableau, crossover->settings.tolerance);
}

static bool cross_linear(Crossover *crossover, bool patient) {
    Run *run = crossover->run;
    Tableau tableau;
    tableau_create(&tableau, run, crossover->model, &crossover->point, &crossover->settings);
    push_to_basis(&tableau, crossover->settings.tolerance);
    crossover->tableau = &tableau;
    const Budget budget =
        pivoting_budget(crossover, patient,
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

static bool cross_quadratic(Crossover *crossover, bool patient) {
    const Settled *settled = &crossover->settled;
    if (finish_by_newton(crossover, &crossover->settled))
        return true;
    const Budget budget = pivoting_budget(crossover, patient || settled->optimal,
                                          FACTORIZATIONS_TO_SHARPEN * settled->work +
                                              ACTIVE_SET_PASSES * crossover->size);
    return run_within_budget(crossover->run, budget, pivot_quadratic, crossover);
}

/* An impatient attempt gives up on pivoting once interior steps would be the cheaper way. */
static bool cross_from(Crossover *crossover, const Point *start, bool patient) {
    Run *run = crossover->run;
    const Scope scope = scope_open(run);
    run_enter(run, PHASE_SETUP);
    normalise(&crossover->normalised, run, crossover->given, start, &crossover->point);
    identify_active_set(crossover->model, &crossover->point);
    const bool verified = is_quadratic(crossover->model) ? cross_quadratic(crossover, patient)
                                                         : cross_linear(crossover, patient);
    scope_close(run, scope);
    return verified;
}

/* Returns the error of the sharpened point. */
static Real sharpen_start(Run *run, const Model *model, Point *start, bool from_afar) {
    const Scope scope = scope_open(run);
    Normalised normalised;
    Point point;
    normalise(&normalised, run, model, start, &point);
    const Real error = sharpen_point(run, &normalised.model, &point, from_afar);
    restore_units(&normalised, &point, start);
    scope_close(run, scope);
    return error;
}

/* Tries the given point, then ever more expensive improvements on it. */
static bool cross_from_best_start(Crossover *crossover, const Point *given) {
    Run *run = crossover->run;
    const Model *model = crossover->given;
    if (cross_from(crossover, given, false))
        return true;
    Point near = point_copy(run, given, model);
    const Real near_error = sharpen_start(run, model, &near, false);
    const bool near_is_sharp = near_error <= SHARP_ENOUGH;
    if (near_is_sharp && cross_from(crossover, &near, true))
        return true;
    Point far = point_copy(run, given, model);
    const Real far_error = sharpen_start(run, model, &far, true);
    if (cross_from(crossover, near_is_sharp || far_error <= near_error ? &far : &near, true))
        return true;
    return cross_from(crossover, given, true);
}

Errors find_vertex(Run *run, const Model *model, Point *point, const Settings *settings) {
    const bool surely_convex = check_convexity(run, model);
    Point result = point_create(run, model);
    Crossover crossover = {.run = run,
                           .given = model,
                           .model = &crossover.normalised.model,
                           .settings = *settings,
                           .accepted_error = settings->tolerance,
                           .result = &result};
    crossover.settings.tolerance = real_min(settings->tolerance, DEFAULT_TOLERANCE);
    crossover.size = 1000 + (int64_t)sparse_entries(&model->rows) +
                     sparse_entries(&model->hessian) + model->n + model->m;
    if (!cross_from_best_start(&crossover, point))
        run_fail(run, CRO_INACCURATE, "no vertex could be verified to a relative error of %.3g",
                 (double)settings->tolerance);
    if (!surely_convex)
        check_convexity_at(run, model, &result);
    *point = result;
    return crossover.errors;
}

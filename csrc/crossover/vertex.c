#include "crossover/vertex.h"

#include "crossover/active_set.h"
#include "crossover/certificates.h"
#include "crossover/conditioning.h"
#include "crossover/identify.h"
#include "crossover/interior.h"
#include "crossover/newton.h"
#include "crossover/normalise.h"
#include "crossover/reduce.h"
#include "crossover/simplex.h"

typedef struct {
    Run *run;
    const Model *given, *model; /* the caller's, and the normalised one */
    const Normalised *normalised;
    Settings settings;
    Real accepted_error;
    Point point, *result;
    Errors errors;
    Tableau *tableau;
    int64_t size; /* of the problem: the unit of budgets */
} Crossover;

/* Enough for many dense pivots on every constraint, so only a method that is lost runs out. */
static int64_t full_budget(const Crossover *crossover) {
    const double pivots = 1000 + 20 * ((double)crossover->model->n + (double)crossover->model->m);
    return (int64_t)fmin(1e18, 100 * pivots * (double)crossover->size);
}

/* Takes the point as the result, if it passes in both sets of units. */
static bool verify_point(Crossover *crossover) {
    Run *run = crossover->run;
    const Int size = crossover->model->n + crossover->model->m;
    Point *result = crossover->result;
    run_enter(run, PHASE_VERIFY);
    restore_units(crossover->normalised, &crossover->point, result);
    round_to_data(result->value, size);
    round_to_data(result->dual, size);
    crossover->errors = measure_errors(run, crossover->given, result);
    if (worst_error(&crossover->errors) > crossover->accepted_error)
        return false;
    const Errors unitless = measure_errors(run, crossover->model, &crossover->point);
    return worst_error(&unitless) <= crossover->accepted_error;
}

/* Chooses a basis and pushes, as if the guessed active set were right. */
static void push_to_basis(Tableau *tableau, Real tolerance) {
    const Status *status = tableau->point->status;
    run_enter(tableau->run, PHASE_BASIS);
    const LuRule rule = {.rank_tolerance = DOUBTFUL_PIVOT, .least_row_size = 1};
    if (!select_inactive(&tableau->basis, status, rule))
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
    const int64_t budget =
        patient ? full_budget(crossover) : 10 * run->work + 3000 * crossover->size;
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
    if (land_on_bounds(run, crossover->model, &crossover->point) > 0 || !independent)
        if (!reduce_active_set(run, crossover->model, &crossover->point, &crossover->settings))
            return false;
    return verify_point(crossover);
}

static bool pivot_quadratic(void *context) {
    Crossover *crossover = context;
    Run *run = crossover->run;
    const Scope scope = scope_open(run);
    Tableau tableau;
    tableau_create(&tableau, run, crossover->model, &crossover->point, &crossover->settings);
    push_to_basis(&tableau, crossover->settings.tolerance);
    scope_close(run, scope);
    return active_set_clean_up(run, crossover->model, &crossover->point, &crossover->settings);
}

static bool cross_quadratic(Crossover *crossover, bool patient) {
    Run *run = crossover->run;
    const Model *model = crossover->model;
    Point *point = &crossover->point;
    const Settled settled = settle_active_set(run, model, point, &crossover->settings);
    if (settled.optimal && settled.unique.x) {
        const Point solved = point_copy(run, point, model);
        if (finish_quadratic(crossover, settled.unique.y))
            return true;
        point_assign(point, &solved, model);
    }
    const int64_t budget = patient || settled.optimal ? full_budget(crossover)
                                                      : 10 * settled.work + 500 * crossover->size;
    return run_within_budget(run, budget, pivot_quadratic, crossover) &&
           finish_quadratic(crossover, false);
}

static bool cross_from(Crossover *crossover, const Point *start, bool patient) {
    Run *run = crossover->run;
    const Model *model = crossover->model;
    const Scope scope = scope_open(run);
    point_assign(&crossover->point, start, model);
    identify_active_set(model, &crossover->point);
    const bool verified = is_quadratic(model) ? cross_quadratic(crossover, patient)
                                              : cross_linear(crossover, patient);
    scope_close(run, scope);
    return verified;
}

static bool cross_from_best_start(Crossover *crossover, const Point *given) {
    Run *run = crossover->run;
    const Model *model = crossover->model;
    if (cross_from(crossover, given, false))
        return true;
    Point near = point_copy(run, given, model), far = point_copy(run, given, model);
    const Real near_error = sharpen_point(run, model, &near, false);
    const bool sharp = near_error <= DOUBTFUL_PIVOT / 100;
    if (sharp && cross_from(crossover, &near, true))
        return true;
    const Real far_error = sharpen_point(run, model, &far, true);
    if (sharp || far_error <= near_error) {
        if (cross_from(crossover, &far, true))
            return true;
    }
    return (!sharp && cross_from(crossover, &near, true)) || cross_from(crossover, given, true);
}

Errors find_vertex(Run *run, const Model *model, Point *point, const Settings *settings) {
    fail_if_not_convex(run, model);
    Normalised normalised;
    Point start;
    normalise(&normalised, run, model, point, &start);
    Crossover crossover = {.run = run,
                           .given = model,
                           .model = &normalised.model,
                           .normalised = &normalised,
                           .settings = *settings,
                           .accepted_error = settings->tolerance,
                           .point = point_create(run, model),
                           .result = point};
    crossover.settings.tolerance = real_min(settings->tolerance, DEFAULT_TOLERANCE);
    crossover.size = 1000 + (int64_t)sparse_entries(&model->rows) +
                     sparse_entries(&model->hessian) + model->n + model->m;
    if (!cross_from_best_start(&crossover, &start))
        run_fail(run, CRO_INACCURATE, "no vertex could be verified to a relative error of %.3g",
                 (double)settings->tolerance);
    return crossover.errors;
}

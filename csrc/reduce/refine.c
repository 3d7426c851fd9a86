#include "reduce/refine.h"

#include "model/errors.h"
#include "model/interpretation/interpretation.h"
#include "model/units.h"
#include "reduce/reduce.h"

static Real point_error(Run *run, const Model *model, const Point *point) {
    const Errors errors = measure_errors(run, model, point);
    return worst_error(&errors);
}

/* Solves the equations of the point's independent set, then enforces bounds and signs. */
static void solve_point(Run *run, const Model *model, Point *point, const Settings *settings) {
    const Scope scope = scope_open(run);
    const Int size = model->n + model->m;
    run_enter(run, PHASE_NEWTON);
    run_step(run);
    Normalised normalised;
    Point solved;
    const Interpretation interpretation = interpret_entries(run, model, point, settings->tolerance);
    const Model plain = interpretation_apply(run, &interpretation);
    normalise(&normalised, run, &plain, point, &solved);
    COPY(solved.status, point->status, size);
    solve_active_set(run, &normalised.model, &solved, settings);
    restore_units(&normalised, &solved, point);
    enforce_statuses(model, point);
    evaluate_rows(model, point->value);
    scope_close(run, scope);
}

/* Better means by both kinds of measure; below a few roundings, neither can tell. */
static void keep_if_better(Run *run, const Model *model, Point *point, Real *error,
                           const Point *candidate) {
    const Real noise = 4 * (Real)DATA_EPSILON, its_error = point_error(run, model, candidate);
    if (its_error <= real_max(*error, noise) &&
        normwise_error(model, candidate) <= real_max(normwise_error(model, point), noise)) {
        point_assign(point, candidate, model);
        *error = its_error;
    }
}

typedef struct {
    Run *run;
    const Model *model;
    Point *point;
    const Settings *settings;
    MultiplierFinder *find_multipliers;
} SecondTry;

/* A basic set that suits the given multipliers may need wrong signs for the exact ones. But exact
 * multipliers fit every solution, so those of a vertex can be pushed in their place. */
static Outcome refine_through_vertex(void *context) {
    const SecondTry *second = context;
    const Model *model = second->model;
    Point *point = second->point;
    Settings settings = default_settings();
    settings.max_updates = second->settings->max_updates;
    second->find_multipliers(second->run, model, point, &settings);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Status side = side_of(point->status[k]);
        point->dual[k] = allowed_dual(model, k, side, point->dual[k]);
    }
    reduce_to_basis(second->run, model, point, second->settings, 0);
    solve_point(second->run, model, point, second->settings);
    return OUTCOME_DONE;
}

Residuals refine_solution(Run *run, const Model *model, Point *point, const Settings *settings,
                          MultiplierFinder *find_multipliers) {
    enum { SECOND_TRY_COST = 20, SECOND_TRY_ALLOWANCE = 10000000 };
    const Scope scope = scope_open(run);
    Residuals errors;
    errors.first = errors.last = point_error(run, model, point);
    Point refined = point_copy(run, point, model);
    solve_point(run, model, &refined, settings);
    keep_if_better(run, model, point, &errors.last, &refined);

    if (errors.last > ROUNDING_TOLERANCE && count_dependent(model, point) > 0) {
        SecondTry second = {run, model, &refined, settings, find_multipliers};
        const Budget budget = {.work = SECOND_TRY_COST * run->work + SECOND_TRY_ALLOWANCE,
                               .steps = INT32_MAX};
        if (run_tentatively(run, budget, refine_through_vertex, &second) == OUTCOME_DONE &&
            point_error(run, model, &refined) < errors.last / 2)
            keep_if_better(run, model, point, &errors.last, &refined);
    }
    scope_close(run, scope);
    return errors;
}

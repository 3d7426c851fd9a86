#include "crossover/refine.h"

#include "crossover/errors.h"
#include "crossover/normalise.h"

static Real point_error(Run *run, const Model *model, const Point *point) {
    const Errors errors = measure_errors(run, model, point);
    return worst_error(&errors);
}

Residuals refine_solution(Run *run, const Model *model, Point *point, const Settings *settings) {
    const Scope scope = scope_open(run);
    const Int size = model->n + model->m;
    run_enter(run, PHASE_NEWTON);
    run_step(run);
    Normalised normalised;
    Point solved, refined = point_create(run, model);
    normalise(&normalised, run, model, point, &solved);
    COPY(solved.status, point->status, size);
    solve_active_set(run, &normalised.model, &solved, settings);
    restore_units(&normalised, &solved, &refined);
    for (Int k = 0; k < size; k++) {
        refined.value[k] = real_clamp(refined.value[k], model->lower[k], model->upper[k]);
        refined.dual[k] = allowed_dual(model, k, refined.status[k], refined.dual[k]);
    }
    round_to_data(refined.value, size);
    round_to_data(refined.dual, size);
    evaluate_rows(model, refined.value);

    /* Better means by both kinds of measure; below a few roundings, neither can tell. */
    const Real noise = 4 * (Real)DATA_EPSILON;
    Residuals errors = {point_error(run, model, point), point_error(run, model, &refined)};
    if (errors.last <= real_max(errors.first, noise) &&
        normwise_error(model, &refined) <= real_max(normwise_error(model, point), noise))
        point_assign(point, &refined, model);
    else
        errors.last = errors.first;
    scope_close(run, scope);
    return errors;
}

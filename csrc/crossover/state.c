#include "crossover/state.h"

void normalise_problem(Crossover *crossover, const Model *plain, const Point *start) {
    Run *run = crossover->run;
    const Model *normal = &crossover->normalised.model;
    const Real tolerance = crossover->settings->tolerance;
    run_enter(run, PHASE_SETUP);
    normalise(&crossover->normalised, run, plain, start, &crossover->point);
    /* A tolerance that the caller has loosened is meant in the caller's units. */
    crossover->judged =
        tolerance > DEFAULT_TOLERANCE ? with_callers_units(run, &crossover->normalised) : *normal;
    crossover->model = *normal;
    crossover->model.lower = dense_copy(run, normal->lower, plain->n + plain->m);
    crossover->model.upper = dense_copy(run, normal->upper, plain->n + plain->m);
    if (is_quadratic(plain))
        crossover->allowed = allowances_create(run, plain);
    crossover->referee = (Referee){.run = run,
                                   .model = &crossover->judged,
                                   .tolerance = tolerance,
                                   .status = CRO_INACCURATE,
                                   .ray = crossover->verdict->ray,
                                   .lower = crossover->model.lower,
                                   .upper = crossover->model.upper};
}

#include "crossover/state.h"

void normalise_problem(Crossover *crossover, const Model *plain, const Point *start) {
    Run *run = crossover->run;
    run_enter(run, PHASE_SETUP);
    normalise(&crossover->normalised, run, plain, start, &crossover->point);
    crossover->model = &crossover->normalised.model;
    crossover->certificate = (Certificate){.run = run,
                                           .model = crossover->model,
                                           .tolerance = crossover->settings->tolerance,
                                           .status = CRO_INACCURATE,
                                           .ray = crossover->verdict->ray};
}

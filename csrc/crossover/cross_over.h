/* The crossover from one start: identify the active set, push, clean up, verify. */
#ifndef CRO_CROSSOVER_CROSS_OVER_H
#define CRO_CROSSOVER_CROSS_OVER_H

#include "crossover/state.h"

/* Fills in the models, the point and the certificate. `plain` is the given model, or that without
 * its specks. */
INTERNAL void normalise_problem(Crossover *crossover, const Model *plain, const Point *start);

/* Returns whether `verdict` now holds one that is verified on the model. */
INTERNAL bool cross_over_from(Run *run, const Model *model, const Point *start,
                              const Settings *settings, Pivoting pivoting, Ordering *ordering,
                              Verdict *verdict);

#endif

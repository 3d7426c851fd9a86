/* The crossover from one start: identify the active set, push, clean up, verify. */
#ifndef CRO_CROSSOVER_CROSS_OVER_H
#define CRO_CROSSOVER_CROSS_OVER_H

#include "crossover/state.h"

/* With OUTCOME_DONE, `verdict` holds one that is verified on the model. It ends an attempt of the
 * run's route. */
INTERNAL Outcome cross_over_from(Run *run, const Model *model, const Point *start,
                                 const Settings *settings, Pivoting pivoting, Ordering *ordering,
                                 Verdict *verdict);

#endif

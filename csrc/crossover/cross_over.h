/* The crossover from one start: identify the active set, push, clean up, verify. */
#ifndef CRO_CROSSOVER_CROSS_OVER_H
#define CRO_CROSSOVER_CROSS_OVER_H

#include "crossover/state.h"

/* With OUTCOME_DONE, `verdict` holds one that is verified on the model. It ends an attempt of the
 * run's route. */
INTERNAL Outcome cross_over_from(Run *run, const Model *model, const Point *start,
                                 const Settings *settings, Pivoting pivoting, Verdict *verdict);

/* The same where the model and the start have been normalised. It works in the start's arrays. */
INTERNAL Outcome cross_over_normalised(Run *run, const Model *model, const Normalised *normalised,
                                       Point point, const Settings *settings, Pivoting pivoting,
                                       Alternative *alternative, Verdict *verdict);

#endif

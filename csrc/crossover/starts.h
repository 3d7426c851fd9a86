/* The choice of a start: the given point, then ever more expensive improvements on it. */
#ifndef CRO_CROSSOVER_STARTS_H
#define CRO_CROSSOVER_STARTS_H

#include "model/settings.h"
#include "model/verdict.h"

/* With OUTCOME_DONE, `verdict` holds one that is verified on the model. Any other outcome is that
 * of the last start. */
INTERNAL Outcome cross_from_best_start(Run *run, const Model *model, const Point *given,
                                       const Settings *settings, Verdict *verdict);

#endif

/* The choice of a start: the given point, then ever more expensive improvements on it. */
#ifndef CRO_CROSSOVER_STARTS_H
#define CRO_CROSSOVER_STARTS_H

#include "model/settings.h"
#include "model/verdict.h"

/* Returns whether `verdict` now holds one that is verified on the model. */
INTERNAL bool cross_from_best_start(Run *run, const Model *model, const Point *given,
                                    const Settings *settings, Verdict *verdict);

#endif

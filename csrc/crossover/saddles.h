/* For an H that is only nearly convex, a stationary point need not be a minimum. */
#ifndef CRO_CROSSOVER_SADDLES_H
#define CRO_CROSSOVER_SADDLES_H

#include "model/settings.h"
#include "model/verdict.h"

/* The verdict, as cross_from_best_start gives it, with a vertex from which no way down was found.
 * If the bounds allow none, there is no verdict. */
INTERNAL void find_local_minimum(Run *run, const Model *model, const Point *start,
                                 const Settings *settings, Verdict *verdict);

#endif

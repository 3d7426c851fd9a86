/* For an H that is only nearly convex, a stationary point need not be a minimum. */
#ifndef CRO_CROSSOVER_SADDLES_H
#define CRO_CROSSOVER_SADDLES_H

#include "model/settings.h"
#include "model/verdict.h"

/* Replaces a saddle, or the lack of a verdict, with a local minimum where the bounds allow one.
 * Fails the run if the curvature is to blame for having none. */
INTERNAL void settle_on_minimum(Run *run, const Model *model, const Point *start,
                                const Settings *settings, Verdict *verdict);

#endif

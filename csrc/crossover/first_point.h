/* An approximate solution of a bare model: presolve, then the simplex method where that proves
 * plainly cheaper than the steps of sifting.h, and else those. */
#ifndef CRO_CROSSOVER_FIRST_POINT_H
#define CRO_CROSSOVER_FIRST_POINT_H

#include "crossover/sifting.h"
#include "model/settings.h"

/* The point says only where to start, on entry and on exit. */
INTERNAL Approach find_first_point(Run *run, const Model *model, const Settings *settings,
                                   Point *point);

#endif

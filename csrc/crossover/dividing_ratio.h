/* The ratio of gap to multiplier that divides the active constraints from the inactive.
 *
 * At an interior point of an LP, the histogram of the logarithms of those ratios has two modes. In
 * good units the minimum between them is near 1. It is elsewhere if the units mislead, as when the
 * point has run far along an unbounded set of solutions. In a QP, weakly active constraints make a
 * third mode at 1. */
#ifndef CRO_CROSSOVER_DIVIDING_RATIO_H
#define CRO_CROSSOVER_DIVIDING_RATIO_H

#include "model/model.h"

/* A power of two: 1, unless that lies in a mode of an LP. */
INTERNAL Real find_dividing_ratio(const Model *model, const Point *point);

#endif

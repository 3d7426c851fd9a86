/* The ratio of gap to multiplier that divides the active constraints from the inactive.
 *
 * At an interior point of an LP, the logarithms of those ratios fall into two heaps. In good units
 * the valley between them is near 1. It is elsewhere if the units mislead, as when the point has
 * run far along an unbounded set of solutions. In a QP, weakly active constraints make a third heap
 * at 1, so that a crowd there tells nothing. */
#ifndef CRO_CROSSOVER_DIVIDING_RATIO_H
#define CRO_CROSSOVER_DIVIDING_RATIO_H

#include "model/model.h"

/* A power of two: 1, unless that lies on a heap of an LP. */
INTERNAL Real find_dividing_ratio(const Model *model, const Point *point);

#endif

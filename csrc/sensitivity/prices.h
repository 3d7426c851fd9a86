/* The least and the greatest value of a multiplier, over all the optimal ones.
 *
 * Those form a polyhedron whose edges are the dual pushes of the dependent constraints. Each end is
 * found by walking along them, from wherever the last walk stopped. */
#ifndef CRO_SENSITIVITY_PRICES_H
#define CRO_SENSITIVITY_PRICES_H

#include "sensitivity/ranges.h"

typedef struct {
    Kept *kept;
    Point point;
    Tableau tableau;
    Real *gradient;
    bool *varies; /* NULL if no constraint is dependent */
} Prices;

/* kept_factorize must have been called. */
INTERNAL void prices_create(Prices *prices, Kept *kept);
INTERNAL Interval price_range(Prices *prices, Int k);

#endif

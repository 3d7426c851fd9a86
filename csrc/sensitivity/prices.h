/* The least and the greatest value of a multiplier, over all the optimal ones.
 *
 * Those form a polyhedron whose edges are the dual pushes of the dependent constraints. Each end is
 * found by walking along them, from wherever the last walk stopped. The walk is the dual simplex
 * method on the cone of the active constraints, with one bound moved by 1; so where it ends can be
 * verified, and mended. */
#ifndef CRO_SENSITIVITY_PRICES_H
#define CRO_SENSITIVITY_PRICES_H

#include "sensitivity/columns.h"
#include "sensitivity/ranges.h"

typedef struct {
    Kept *kept;
    Normalised cone;
    Point point, verified; /* the first has the statuses of the vertex */
    Engine engine;
    Columns columns;
    Verdict verdict;
    bool astray;  /* mending has ended on a basis that the tableau could not follow */
    bool *varies; /* NULL if no constraint is dependent */
} Prices;

/* The vertex's normalised model must be prepared. */
INTERNAL void prices_create(Prices *prices, Kept *kept);
INTERNAL Interval price_range(Prices *prices, Int k);

#endif

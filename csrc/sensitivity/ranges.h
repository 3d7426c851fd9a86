/* The interval of each datum in which the basis stays optimal: a solve and a ratio test. */
#ifndef CRO_SENSITIVITY_RANGES_H
#define CRO_SENSITIVITY_RANGES_H

#include "sensitivity/kept.h"

typedef struct {
    Real low, high;
} Interval;

/* Entries of the model: first some variables, then some rows. */
typedef struct {
    Int variables, count, *entry;
} Selected;

typedef struct {
    Interval *cost, *lower, *upper; /* by place in the selection */
} Ranges;

/* All parts of the vertex must be prepared. The bounds of an equality move together. */
INTERNAL Ranges find_ranges(Kept *kept, const Selected *selected);

#endif

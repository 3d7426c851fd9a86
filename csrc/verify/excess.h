/* The excesses of the optimality equations, Hx + g - A'y - z and Ax - c, in doubled precision. */
#ifndef CRO_VERIFY_EXCESS_H
#define CRO_VERIFY_EXCESS_H

#include "verify/basic_set.h"

typedef struct {
    Wide sum;
    Real terms; /* the sum of their sizes, but for those of fresh unknowns */
    /* The same of the parts that were added in plain precision. It is zero where the arithmetic was
     * exact, which no conditioning can then spoil. */
    Real rounded;
} Excess;

/* The cost may be NULL, for zero. */
INTERNAL void compute_excess(const BasicSet *set, const Real *cost, const Wide *value,
                             const Wide *dual, const bool *fresh, Excess *excess);

#endif

/* The sums of the optimality equations, Hx + g - A'y - z and Ax - c, in doubled precision.
 *
 * Outside the core the unknown z or c is left out, so that the sum is its value. */
#ifndef CRO_VERIFY_RESIDUALS_H
#define CRO_VERIFY_RESIDUALS_H

#include "verify/basic_set.h"

typedef struct {
    Wide sum;
    Real terms; /* the sum of their sizes, but for those of fresh unknowns */
    /* The same of the parts that were added in plain precision. It is zero where the arithmetic was
     * exact, which no conditioning can then spoil. */
    Real rounded;
} EquationSum;

/* The cost may be NULL, for zero. All arrays are by entry. */
INTERNAL void sum_equations(const BasicSet *set, const Real *cost, const Wide *value,
                            const Wide *dual, const bool *fresh, EquationSum *sums);

#endif

/* A solve with a dense triangle for one vector. It reads the triangle four lines at a time. */
#ifndef CRO_LINALG_DENSE_SUBSTITUTION_H
#define CRO_LINALG_DENSE_SUBSTITUTION_H

#include "linalg/dense/triangles.h"

typedef struct {
    DenseFactors factors;
    const Real *inverse_pivot; /* NULL for L, whose diagonal is 1 */
    Real drop_tolerance;       /* smaller values in the solution become zero, and so do NaNs */
} Triangle;

/* x = T^-1 x, or T^-T x. Both start at entry `start`, since x is zero before it in the order of
 * the solve. They return roughly how many entries of the triangle they read. */
INTERNAL int64_t substitute(const Triangle *triangle, Real *x, Int start);
INTERNAL int64_t substitute_transposed(const Triangle *triangle, Real *x, Int start);

#endif

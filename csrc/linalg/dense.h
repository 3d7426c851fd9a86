/* Dense kernels. Each sum is taken in one fixed order without fused multiply-adds, so the variant
 * that is chosen for the CPU changes the speed and never the bits. */
#ifndef CRO_LINALG_DENSE_H
#define CRO_LINALG_DENSE_H

#include "base/types.h"

/* Part of a matrix whose lines are contiguous and `stride` apart. */
typedef struct {
    Real *at;
    ptrdiff_t stride;
} Panel;

/* c[i][j] -= sum over k < depth of a[i][k] * b[k][j], for i < lines and j < width. */
INTERNAL void subtract_product(Panel c, Panel a, Panel b, Int lines, Int width, Int depth);

static inline void subtract_multiple(Real *restrict to, Real factor, const Real *restrict from,
                                     Int count) {
    for (Int k = 0; k < count; k++)
        to[k] -= factor * from[k];
}

#endif

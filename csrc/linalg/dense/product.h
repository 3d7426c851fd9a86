/* The product of dense matrices. Each entry is summed in one fixed order, wherever it lies in a
 * tile, so the way that a product is shared out never changes its bits. */
#ifndef CRO_LINALG_DENSE_PRODUCT_H
#define CRO_LINALG_DENSE_PRODUCT_H

#include "base/run.h"
#include "linalg/tuning.h"

enum { REALS_IN_CACHE_LINE = CACHE_LINE_BYTES / sizeof(Real) };

/* Part of a matrix whose lines are contiguous and `stride` apart. */
typedef struct {
    Real *at;
    ptrdiff_t stride;
} Panel;

static inline Panel panel_from(Panel panel, Int line, Int place) {
    return (Panel){panel.at + line * panel.stride + place, panel.stride};
}

/* c[i][j] -= the sum over k < depth of a[i][k] * b[k][j], for i < lines and j < width. */
INTERNAL void subtract_product(Panel c, Panel a, Panel b, Int lines, Int width, Int depth);
/* The same on the run's threads, and counting the work. */
INTERNAL void subtract_product_in_parallel(Run *run, Panel c, Panel a, Panel b, Int lines,
                                           Int width, Int depth);

static inline void subtract_multiple(Real *restrict to, Real factor, const Real *restrict from,
                                     Int count) {
    for (Int k = 0; k < count; k++)
        to[k] -= factor * from[k];
}

/* Lines that are a multiple of a page apart would compete for the same places in the cache. */
static inline ptrdiff_t dense_stride(Int width) {
    return width < 64 ? width : (((ptrdiff_t)width + 7) / 8 | 1) * 8;
}

#endif

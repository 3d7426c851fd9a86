/* The choice of a pivot: the least fill among the entries that pass the threshold, in the few
 * shortest rows and columns. */
#ifndef CRO_LINALG_LU_PIVOT_SEARCH_H
#define CRO_LINALG_LU_PIVOT_SEARCH_H

#include "linalg/lu/nucleus.h"

typedef struct {
    Int row, column;
    int64_t fill;
    Real share;
} Pivot;

/* Some row must be listed. Its largest entry qualifies, so only an overflow gives the row NONE. */
INTERNAL Pivot choose_pivot(Nucleus *nucleus);

#endif

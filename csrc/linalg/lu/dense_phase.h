/* Elimination of a remainder that has filled in, by recursive halving of its rows (Toledo, 1997).
 * Each pivot is the largest entry of its row. The factors stay where they are, as the LU's block.
 */
#ifndef CRO_LINALG_LU_DENSE_PHASE_H
#define CRO_LINALG_LU_DENSE_PHASE_H

#include "linalg/lu/elimination.h"

/* The rest of the matrix, stored densely by rows. */
typedef struct {
    Int rows, columns, *row, *column;
    Real *value;
    ptrdiff_t stride;
} DenseRemainder;

INTERNAL void eliminate_dense(Elimination *elimination, DenseRemainder *remainder);

#endif

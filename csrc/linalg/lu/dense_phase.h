/* Blocked elimination of a remainder that has filled in. Each pivot is the largest entry of its
 * row. Pivots are moved to the diagonal, and each panel of them goes into the sparse factors at
 * once. */
#ifndef CRO_LINALG_LU_DENSE_PHASE_H
#define CRO_LINALG_LU_DENSE_PHASE_H

#include "linalg/lu/elimination.h"

/* The rest of the matrix, stored densely by rows. */
typedef struct {
    Int rows, columns, *row, *column;
    Real *value;
} DenseRemainder;

INTERNAL void eliminate_dense(Elimination *elimination, DenseRemainder *remainder);

#endif

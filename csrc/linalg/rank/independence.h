/* A quick proof that rows are independent, for when that is the likely answer. It reads the matrix
 * where it lies and needs little memory, which on a small problem matters more than arithmetic. */
#ifndef CRO_LINALG_RANK_INDEPENDENCE_H
#define CRO_LINALG_RANK_INDEPENDENCE_H

#include "base/sparse.h"

/* Concerns the rows with a non-zero `row_wanted`, in the columns with a zero `column_ignored`. True
 * if it finds a right inverse of moderate size; false proves nothing. */
INTERNAL bool prove_rows_independent(Run *run, const Sparse *rows, const Int *row_wanted,
                                     const Int *column_ignored);

#endif

/* A sparse LU factorization in doubled precision, for a square matrix that is too ill-conditioned
 * for the ordinary one. It is plain Markowitz elimination with no updates, and drops only what has
 * cancelled to its own rounding error. */
#ifndef CRO_LINALG_LU_WIDE_LU_H
#define CRO_LINALG_LU_WIDE_LU_H

#include "base/sparse.h"

typedef struct {
    Wide value;
    Real terms;      /* the largest number that it was computed from */
    Int row, column; /* the row is NONE once the entry has been dropped */
    Int next_in_row, next_in_column;
} WideEntry;

/* A pivot's row, as it then stood, is its row of U. The entries that were eliminated with it stay
 * in its column as the multipliers, in no row's list. */
typedef struct {
    Run *run;
    Int order, used, capacity;
    WideEntry *entry;
    Int *first_in_row, *first_in_column;
    Int *pivot, *step_of_row;
} WideLu;

/* Its arrays belong to the current scope, whenever they grow. */
INTERNAL void wide_lu_create(WideLu *lu, Run *run);
/* False if the matrix, given by rows, is singular in this precision too. */
INTERNAL bool wide_lu_factorize(WideLu *lu, const Sparse *rows);
/* Uses up `rhs`. */
INTERNAL void wide_lu_solve(const WideLu *lu, Wide *rhs, Wide *solution);

#endif

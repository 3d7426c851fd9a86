/* Gaussian elimination of sparse rows in their own order. Only U is kept: L is applied to a random
 * vector as it appears. */
#ifndef CRO_LINALG_RANK_SPARSE_ROWS_H
#define CRO_LINALG_RANK_SPARSE_ROWS_H

#include "linalg/rank/proof.h"

/* Takes all the rows that are left. */
INTERNAL Real probe_sparse_rows(const Proof *proof);

#endif

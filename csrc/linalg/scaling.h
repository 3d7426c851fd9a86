/* Row and column factors that bring a matrix's entries near 1. All are powers of two. */
#ifndef CRO_LINALG_SCALING_H
#define CRO_LINALG_SCALING_H

#include "base/sparse.h"
#include "linalg/tuning.h"

/* Removes the units of rows and columns by a few sweeps towards the least-squares scaling of Curtis
 * and Reid (1972), then makes the largest entry of each row and column about 1. */
INTERNAL void balance_matrix(Run *run, const Sparse *rows, Real *row_factor, Real *column_factor);

/* Makes the largest entry of each line about 1, by the iteration of Ruiz (2001). */
INTERNAL void equilibrate_symmetric(Run *run, const Sparse *matrix, Real *factor);

#endif

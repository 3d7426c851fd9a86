/* Solves for many right-hand sides at once. Each entry of the factors is then read once for a whole
 * row of vector registers, and the dense block goes through matrix products. */
#ifndef CRO_LINALG_LU_SOLVE_MANY_H
#define CRO_LINALG_LU_SOLVE_MANY_H

#include "linalg/lu/factors.h"

enum { LU_LANES = 24 };

/* One number of each right-hand side. */
typedef struct {
    Real lane[LU_LANES];
} Lanes;

/* The factors must be fresh. `by_slot` holds the right-hand sides, and gets the solutions; the
 * plain solve neither reads nor finds those of the first `logicals` slots. A
 * transposed solve needs LU_LANES lines of the dense block's order as workspace. Neither touches
 * the run, so that several can go at once. */
INTERNAL void lu_solve_many(const Lu *lu, Lanes *by_slot);
INTERNAL void lu_solve_many_transposed(const Lu *lu, Lanes *by_slot, Real *workspace);
INTERNAL int64_t lu_work_to_solve_many(const Lu *lu, bool transposed);

#endif

/* Solves with the factors, at the cost of the non-zeros that they touch.
 *
 * The factors are triangular by slot, so a bitmap of the non-zeros, scanned up or down, visits them
 * in a valid order. That replaces the depth-first search of Gilbert and Peierls (1988), which reads
 * every entry twice. Once a solve proves dense, it stops marking and walks all the slots left. */
#ifndef CRO_LINALG_LU_SOLVE_H
#define CRO_LINALG_LU_SOLVE_H

#include "linalg/lu/factors.h"

/* Solutions of B x = rhs are indexed by label, and those of B'y = rhs by row. Each solve overwrites
 * its result; B'y = rhs ignores the labels that are not in B. */
INTERNAL void lu_solve(Lu *lu, const Vector *rhs, Vector *result);
INTERNAL void lu_solve_transposed(Lu *lu, const Vector *rhs, Vector *result);
/* Solves for a column of [A -I], or for a row of the inverse, and keeps what lu_replace needs. With
 * a NULL result they do only that. */
INTERNAL void lu_solve_column(Lu *lu, Int label, Vector *result);
INTERNAL void lu_solve_row(Lu *lu, Int label, Vector *result);

#endif

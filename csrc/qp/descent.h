/* Primal active-set steps from a feasible point towards the solution of its basis.
 *
 * Along a direction of slight curvature that solution can be far outside the bounds. Dual steps
 * from there would take many small pivots to come back. These steps stop at each bound on the
 * way and hold it, which only improves the condition. */
#ifndef CRO_QP_DESCENT_H
#define CRO_QP_DESCENT_H

#include "qp/kkt_basis.h"

/* From the unknowns as they are to the solution of a new basis, with tolerances as in kkt_solve.
 * Bounds that nearly depend on the held ones are passed, and so left to the dual steps. */
INTERNAL void descend_to_basic_solution(Kkt *kkt, Real relative);

#endif

/* Proofs that a problem has no solution. A pivoting method that is stuck may only be stuck in
 * rounding error, so its ray is checked against the model before the run fails on it. */
#ifndef CRO_MODEL_CERTIFICATES_H
#define CRO_MODEL_CERTIFICATES_H

#include "model/model.h"

/* Fails the run if y'(Ax - c) = 0 cannot hold within the bounds. */
INTERNAL void fail_if_infeasible(Run *run, const Model *model, const Real *y);

/* Fails the run if the objective falls without end along the direction (length n) and no bound
 * stops it. The problem must be known to be feasible. */
INTERNAL void fail_if_unbounded(Run *run, const Model *model, const Real *direction);

#endif

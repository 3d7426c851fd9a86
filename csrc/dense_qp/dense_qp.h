/* A small QP with a definite H, solved and verified in dense algebra. That takes microseconds where
 * the sparse methods would spend longer on setting up. It gives a verdict only for a vertex with
 * clear signs, and leaves all else to them. */
#ifndef CRO_DENSE_QP_DENSE_QP_H
#define CRO_DENSE_QP_DENSE_QP_H

#include "dense_qp/held_set.h"
#include "model/verdict.h"

/* It serves one H and A, with any cost and bounds. */
typedef struct {
    enum { DENSE_UNSUITABLE, DENSE_UNTRIED, DENSE_INVERTED } state;
    HeldSet held;
} DenseQp;

/* It allocates if the model is suitable, and computes nothing yet. */
INTERNAL DenseQp dense_qp_create(Run *run, const Model *model);

/* `start` has the statuses to begin with, and may be NULL. With OUTCOME_UNVERIFIED, the verdict's
 * point is an approximate solution. */
INTERNAL Outcome solve_densely(DenseQp *dense, Run *run, const Model *model, const Point *start,
                               Real tolerance, Verdict *verdict);

#endif

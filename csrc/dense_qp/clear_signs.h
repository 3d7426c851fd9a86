/* The verification of a well-conditioned set whose signs are all clear by a wide margin. One
 * residual in doubled precision and the kept estimates of the condition then bound the error of
 * each entry.
 *
 * It forgives nothing, and leaves every close call to the verifier: a small slack or multiplier, an
 * entry that may be zero, or a condition that is not far below 1 / epsilon. */
#ifndef CRO_DENSE_QP_CLEAR_SIGNS_H
#define CRO_DENSE_QP_CLEAR_SIGNS_H

#include "dense_qp/held_set.h"
#include "model/verdict.h"

/* The verdict's point has the x and c that the steps ended on. Returns whether it is now a verified
 * vertex. Otherwise it is an approximate solution, with its multipliers. */
INTERNAL bool verify_clear_signs(HeldSet *set, Run *run, const Model *model, Real tolerance,
                                 Verdict *verdict);

#endif

/* The dual active-set method for a definite H (Goldfarb and Idnani, 1983, in the form of Arnström,
 * Bemporad and Axehill, 2022). The multipliers always have the right signs, and each step holds the
 * entry that is most violated, or releases one whose multiplier has reached zero. */
#ifndef CRO_DENSE_QP_DUAL_STEPS_H
#define CRO_DENSE_QP_DUAL_STEPS_H

#include "dense_qp/held_set.h"

/* Makes the set that of the point's independent statuses, as far as the model has those bounds, and
 * of its equalities. The point may be NULL. */
INTERNAL void start_dual_steps(HeldSet *set, Run *run, const Model *model, const Point *point);

/* Goes on from the set. Returns whether it ended on one that looks optimal, whose x and c are then
 * in `value`. A conflict is for the sparse methods to prove. */
INTERNAL bool take_dual_steps(HeldSet *set, Run *run, const Model *model, Real *value);

#endif

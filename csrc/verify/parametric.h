/* Pivots from any basic set to a verdict, with no tolerance: the parametric self-dual method
 * (Dantzig, 1963), whose steps for a QP are those of Best (1996).
 *
 * Every limit is relaxed by t times a random amount, so that the set is optimal for a large t, and
 * t falls to zero. That magnifies whatever is left, largest first, so tiny units, lexicographic
 * weights and large offsets are all alike to it. Each rate is refined as the solution is, and is a
 * pivot unless it is within its error, or what the rounding of the data explains. */
#ifndef CRO_VERIFY_PARAMETRIC_H
#define CRO_VERIFY_PARAMETRIC_H

#include "verify/judgement.h"

/* Whether all the pinned entries of a solved set lie on lines that nothing stops or bends. */
INTERNAL bool pins_are_on_lines(Judgement *judgement);

/* From a solved set. Returns the status: with CRO_SUCCESS no entry is violated, and with
 * CRO_INACCURATE the verdict has the trouble. `suspect` is thought to lead to a ray, or is NONE. */
INTERNAL int pivot_to_verdict(Judgement *judgement, Int suspect);

#endif

/* The last resort for wrong signs, where the ordinary methods can find no pivot that they trust:
 * the parametric self-dual method (Dantzig, 1963), whose steps for a QP are those of Best (1996).
 *
 * Every limit is relaxed by t times a random amount, so that the set is optimal for a large t, and
 * t falls to zero. Each rate is refined as the solution is. However small, it is a pivot unless it
 * is within its error, or the rounding of the data explains it. So a step costs several solves and
 * passes over the whole problem. */
#ifndef CRO_CROSSOVER_MEND_CAREFUL_PIVOTS_H
#define CRO_CROSSOVER_MEND_CAREFUL_PIVOTS_H

#include "verify/verifier.h"

typedef enum {
    CAREFUL_OPTIMAL, /* no entry is violated */
    CAREFUL_PROVED,  /* the verdict has a conflict or a descent, in the normalised units */
    CAREFUL_CHANGED, /* the problem or the set has, and the signs are to be verified again */
    CAREFUL_STUCK    /* the verdict has the trouble */
} CarefulOutcome;

/* Each starts from verified signs. */

/* Follows the ray that a violated entry is thought to lead to, if there is one. It makes no pivot.
 */
INTERNAL CarefulOutcome follow_suspected_ray(Verifier *verifier, Int suspect, Verdict *verdict);
/* Frees or bounds each pinned entry that does not lie on a line. */
INTERNAL CarefulOutcome release_pins(Verifier *verifier, Verdict *verdict);
/* Pivots until there is a verdict, or a ray has been forgiven. */
INTERNAL CarefulOutcome pivot_carefully(Verifier *verifier, Verdict *verdict);

#endif

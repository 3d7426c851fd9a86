/* The last step: from the basic set that a method ends on to a verdict on the caller's data. Each
 * function returns whether there is one. */
#ifndef CRO_CROSSOVER_VERIFY_H
#define CRO_CROSSOVER_VERIFY_H

#include "crossover/state.h"
#include "verify/judge.h"

/* For the crossover's point. */
INTERNAL bool verify_basic_set(Crossover *crossover, Evidence *evidence);

/* With the factors of its active set, which may not be known to be independent. A failure leaves
 * the point as it was. */
INTERNAL bool verify_newton_point(Crossover *crossover, Equations *equations, bool independent);
/* With the factors that the clean-up ended on. */
INTERNAL bool verify_cleaned_point(Crossover *crossover);
/* For a clean-up that was abandoned, or ended on a ray. */
INTERNAL bool verify_from_statuses(Crossover *crossover);

#endif

/* The last step: from the basic set that a method ends on to a verdict on the caller's data. With
 * OUTCOME_DONE there is one. */
#ifndef CRO_CROSSOVER_VERIFY_H
#define CRO_CROSSOVER_VERIFY_H

#include "crossover/state.h"

/* With the factors of its active set, which may not be known to be independent. A failure leaves
 * the point as it was. */
INTERNAL Outcome verify_newton_point(Crossover *crossover, Equations *equations, bool independent);
/* With the factors that the clean-up ended on. */
INTERNAL Outcome verify_cleaned_point(Crossover *crossover);
/* For a clean-up that was abandoned, or ended on a ray. */
INTERNAL Outcome verify_from_statuses(Crossover *crossover);

/* The entry that the certificate's ray starts from, for Evidence; NONE if it has none. A conflict
 * has one entry that is not held, and a descent one that is. */
INTERNAL Int suspect_in_ray(const Certificate *certificate, const Point *point);

#endif

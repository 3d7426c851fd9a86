/* A violation that no pivot can remove is a conflict or a descent. This decides whether it is only
 * rounding in the data.
 *
 * It is rounding if changes within the tolerance of its own bounds or costs remove it, together
 * with the rounding of those entries of A and H that look rounded, and the specks among its bounds
 * or costs. None of that has a scale. The rows then give way, or the costs do. */
#ifndef CRO_VERIFY_FORGIVENESS_H
#define CRO_VERIFY_FORGIVENESS_H

#include "verify/judgement.h"

/* `ray` holds the weights of a conflict if the violated entry is free, and a descent if it is held;
 * its own is 1 or -1. Returns whether it was forgiven. */
INTERNAL bool forgive_ray(Judgement *judgement, Int violated, const Real *ray);

#endif

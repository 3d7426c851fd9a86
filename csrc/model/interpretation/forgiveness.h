/* A violation that no pivot can remove is a conflict or a descent. This decides whether it is only
 * rounding in the data.
 *
 * It is rounding if changes within the tolerance of its own bounds or costs remove it, together
 * with the rounding of those entries of A and H that look rounded, and the specks among its bounds
 * or costs. The rows then give way, or the costs do. */
#ifndef CRO_MODEL_INTERPRETATION_FORGIVENESS_H
#define CRO_MODEL_INTERPRETATION_FORGIVENESS_H

#include "model/interpretation/scales.h"
#include "model/verdict.h"

/* The change of the problem that forgiveness has made in one entry. */
typedef struct {
    Real below, above; /* its bounds have moved outwards by these */
    Real cost;         /* its multiplier is measured from this */
    Real excused;      /* it may be violated by this much, until a pivot frees or holds it */
} Shift;

typedef struct {
    bool conflict;      /* or else a descent */
    const Real *weight; /* by entry, as in certificates.h; that of the violated one is 1 or -1 */
    Int violated;
    Real violation;
} Ray;

/* Returns whether the ray is forgiven, and then adds to the shifts and notes the adjustment. */
INTERNAL bool forgive_ray(Run *run, const Scales *scales, Ray ray, Real tolerance, Shift *shift,
                          Adjustment *adjusted);

#endif

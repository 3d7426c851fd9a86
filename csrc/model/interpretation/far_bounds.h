/* Far bounds: those a million times the size of the point or more, as when 1e9 stands for none.
 *
 * The methods work on a model without them, since a visit to one costs accuracy and can hide a miss
 * among large terms. They come back when the result needs them. */
#ifndef CRO_MODEL_INTERPRETATION_FAR_BOUNDS_H
#define CRO_MODEL_INTERPRETATION_FAR_BOUNDS_H

#include "model/model.h"

/* The size from which a bound is far from x. Bounds that zero does not meet are always within it.
 * Ax counts only for a `solved` x: in a big-M row, the noise of an approximate one is huge. */
INTERNAL Real far_limit_at(const Model *model, const Real *x, bool solved);
/* Shares with `model` whatever it can. */
INTERNAL Model without_far_bounds(Run *run, const Model *model, Real far_limit);
/* The size of the nearest bound beyond the limit; UNLIMITED if there is none. */
INTERNAL Real nearest_far_bound(const Model *model, Real far_limit);
/* The step from zero along (d, Ad) to the first bound beyond the limit; UNLIMITED if there is none.
 */
INTERNAL Real step_to_far_bound(const Model *model, const Real *ray, Real far_limit);

#endif

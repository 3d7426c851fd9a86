/* Ties: slacks that the last digits of the data explain, and which therefore count as zero.
 *
 * The rounding of A and H can explain any slack. That of the costs and bounds explains only the
 * violations that lie on a ray, since the others can be removed by pivots. */
#ifndef CRO_VERIFY_TIES_H
#define CRO_VERIFY_TIES_H

#include "verify/signs.h"

/* Adds to the uncertainties, which must have no ties in them, and returns the adjustment that this
 * amounts to. `on_ray` is by entry. */
INTERNAL Adjustment allow_for_ties(Signs *signs, const bool *on_ray);

#endif

/* The least and the greatest value of variables and rows over the set of solutions.
 *
 * That set is kept as a vertex of its own, and each end is an update of its cost, from wherever the
 * last one stopped. An end that a vertex or a ray has already reached is not asked for. */
#ifndef CRO_SENSITIVITY_VARIABILITY_H
#define CRO_SENSITIVITY_VARIABILITY_H

#include "sensitivity/ranges.h"

/* By place in the selection. `gap` is as for face_of_solutions. */
INTERNAL Interval *find_variability(Kept *kept, const Selected *selected, Real gap);

#endif

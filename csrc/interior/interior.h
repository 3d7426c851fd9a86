/* A primal-dual interior-point method, for a point that is too rough to show its active set, or for
 * none. Its steps settle all constraints together, where pivots would take them one at a time. */
#ifndef CRO_INTERIOR_INTERIOR_H
#define CRO_INTERIOR_INTERIOR_H

#include "model/model.h"

typedef enum { INTERIOR_CONVERGED, INTERIOR_STALLED } InteriorStatus;

/* The model must be normalised. A cold start is slower, but does not depend on the point. Leaves
 * the best iterate. */
INTERNAL InteriorStatus solve_by_interior_steps(Run *run, const Model *model, Point *point,
                                                bool cold);

/* About what that would cost. It takes an ordering to find out. */
INTERNAL int64_t work_of_interior_steps(Run *run, const Model *model);

#endif

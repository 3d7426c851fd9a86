/* A primal-dual interior-point method, for a point that is too rough to show its active set, or for
 * none. Its steps settle all constraints together, where pivots would take them one at a time. */
#ifndef CRO_INTERIOR_INTERIOR_H
#define CRO_INTERIOR_INTERIOR_H

#include "linalg/ordering/ordering.h"
#include "model/model.h"

/* Iterates diverge where there is no solution. Pivots from the best of them then find the ray. */
typedef enum { INTERIOR_CONVERGED, INTERIOR_STALLED, INTERIOR_DIVERGED } InteriorStatus;

/* The model must be normalised. A cold start is slower, but does not depend on the point. Leaves
 * the best iterate. */
INTERNAL InteriorStatus solve_by_interior_steps(Run *run, const Model *model, Point *point,
                                                bool cold, Ordering *ordering);

/* About what that would cost. Both choose the ordering if it has not been. It needs room for n + m
 * nodes, and serves the model in any units. */
INTERNAL int64_t work_of_interior_steps(Run *run, const Model *model, Ordering *ordering);
/* The same with no fill, which needs no ordering. */
INTERNAL double least_work_of_interior_steps(const Model *model);

#endif

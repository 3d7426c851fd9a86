/* A primal-dual interior-point method, for a point that is too rough to show its active set, or for
 * none. Its steps settle all constraints together, where pivots would take them one at a time. */
#ifndef CRO_INTERIOR_INTERIOR_H
#define CRO_INTERIOR_INTERIOR_H

#include "linalg/ordering/ordering.h"
#include "model/model.h"

/* The model must be normalised. The steps do not depend on the point, which gets the best iterate.
 * They diverge where there is no solution, and pivots from that iterate then find the ray. */
INTERNAL void solve_by_interior_steps(Run *run, const Model *model, Point *point,
                                      Ordering *ordering);

/* About what that would cost. Both choose the ordering if it has not been, and it then serves the
 * model in any units. The ordering of dense factors is dear, so it is given up once the cost is
 * sure to exceed `most`, and the result is then infinite. */
INTERNAL double work_of_interior_steps(Run *run, const Model *model, double most,
                                       Ordering *ordering);
/* The same with no fill, which needs no ordering. */
INTERNAL double least_work_of_interior_steps(const Model *model);

#endif

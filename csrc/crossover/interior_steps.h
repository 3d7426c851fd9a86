/* Interior-point steps from a given point, for one that is too rough to show its active set. They
 * settle all constraints together, where pivots would take them one at a time. */
#ifndef CRO_CROSSOVER_INTERIOR_STEPS_H
#define CRO_CROSSOVER_INTERIOR_STEPS_H

#include "model/model.h"

/* The model must be normalised. With `from_afar` the steps start well inside the bounds, which is
 * slower but does not depend on the point. Leaves the best point reached, and returns its error. */
INTERNAL Real sharpen_point(Run *run, const Model *model, Point *point, bool from_afar);

/* About what that would cost. It takes an ordering to find out. */
INTERNAL int64_t work_of_interior_steps(Run *run, const Model *model);

#endif

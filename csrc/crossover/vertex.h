/* The full crossover. */
#ifndef CRO_CROSSOVER_VERTEX_H
#define CRO_CROSSOVER_VERTEX_H

#include "model/settings.h"
#include "model/verdict.h"

/* From an approximate point to a vertex of the set of solutions, a conflict, or a feasible point
 * and a descent, verified on `model`. Otherwise it fails the run. */
INTERNAL Verdict find_vertex(Run *run, const Model *model, const Point *start,
                             const Settings *settings);

#endif

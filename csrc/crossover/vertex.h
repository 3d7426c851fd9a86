/* The full crossover. */
#ifndef CRO_CROSSOVER_VERTEX_H
#define CRO_CROSSOVER_VERTEX_H

#include "crossover/attempt.h"

/* From an approximate point to a vertex of the set of solutions that is verified on `model`.
 * Otherwise it fails the run. */
INTERNAL Vertex find_vertex(Run *run, const Model *model, const Point *start,
                            const Settings *settings);

#endif

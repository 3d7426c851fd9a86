/* The full crossover. */
#ifndef CRO_CROSSOVER_VERTEX_H
#define CRO_CROSSOVER_VERTEX_H

#include "crossover/errors.h"
#include "crossover/settings.h"

/* Replaces an approximate point by a vertex of the set of solutions that is verified on `model`,
 * and returns its errors. Otherwise it fails the run. */
INTERNAL Errors find_vertex(Run *run, const Model *model, Point *point, const Settings *settings);

#endif

/* From numbers to statuses. */
#ifndef CRO_CROSSOVER_IDENTIFY_H
#define CRO_CROSSOVER_IDENTIFY_H

#include "model/model.h"

/* Guesses the active set of an approximate point of a normalised model, and makes the point
 * complementary: it then solves a nearby problem exactly. */
INTERNAL void identify_active_set(const Model *model, Point *point);

/* The one basic set that is never singular: each variable on its nearer bound, or pinned. */
INTERNAL void hold_variables(const Model *model, Point *point);

#endif

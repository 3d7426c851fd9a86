/* From numbers to statuses, at both ends of a crossover. */
#ifndef CRO_CROSSOVER_IDENTIFY_H
#define CRO_CROSSOVER_IDENTIFY_H

#include "model/allowances.h"
#include "model/model.h"

/* Guesses the active set of an approximate point of a normalised model, and makes the point
 * complementary: it then solves a nearby problem exactly. */
INTERNAL void identify_active_set(const Model *model, Point *point);

/* For a solved point: whatever lies on a bound to rounding is put exactly there and, if it was
 * inactive, marked DEPENDENT. Returns how many were so marked. The allowances are those that aim at
 * `tolerance`. */
INTERNAL Int land_on_bounds(Run *run, const Model *model, Point *point, Allowances allowed,
                            Real tolerance);

#endif

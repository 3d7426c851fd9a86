/* Whether H is positive semi-definite. Model files often round it to six digits, which gives a
 * singular matrix slightly negative eigenvalues, so "no" needs more than that. */
#ifndef CRO_MODEL_CONVEXITY_H
#define CRO_MODEL_CONVEXITY_H

#include "model/model.h"

/* Fails the run if H is indefinite beyond what such rounding can add up to. Returns false if it is
 * within that, but indefinite beyond the rounding of a single entry. */
INTERNAL bool check_convexity(Run *run, const Model *model);

/* For the doubtful case: fails the run if the point is a saddle, by the stricter measure. */
INTERNAL void check_convexity_at(Run *run, const Model *model, const Point *point);

#endif

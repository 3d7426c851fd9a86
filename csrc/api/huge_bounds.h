/* A bound of the size of `infinity` counts as none. A verdict that crosses a finite one says so. */
#ifndef CRO_API_HUGE_BOUNDS_H
#define CRO_API_HUGE_BOUNDS_H

#include "api/arguments.h"
#include "model/verdict.h"

/* The caller's bound on an entry, as it was written. */
INTERNAL Real written_bound(const Arguments *arguments, Int k, Status side);
/* Notes the largest relative distance by which the vertex lies beyond such a bound. */
INTERNAL void note_crossed_bounds(const Arguments *arguments, const Point *vertex,
                                  Accuracy *accuracy);
/* The first entry with such a bound that would stop the descent; NONE if there is none. */
INTERNAL Int find_bound_across(const Arguments *arguments, const Real *descent);

#endif

/* The optional last step of cro_crossover_solution. */
#ifndef CRO_REDUCE_REFINE_H
#define CRO_REDUCE_REFINE_H

#include "qp/newton.h"

typedef struct {
    Real first, last;
} Residuals;

/* Replaces the multipliers with those of an exact solution near the point, or gives up the attempt.
 */
typedef void MultiplierFinder(Run *run, const Model *model, Point *point, const Settings *settings);

/* Solves the optimality equations of the point's independent set, and keeps the result if it is at
 * least as good. The active set stays as it is. Returns the point's error before and after. */
INTERNAL Residuals refine_solution(Run *run, const Model *model, Point *point,
                                   const Settings *settings, MultiplierFinder *find_multipliers);

#endif

/* The multipliers' sum A'y + z, which a reduction must not change. */
#ifndef CRO_REDUCE_MULTIPLIER_SUM_H
#define CRO_REDUCE_MULTIPLIER_SUM_H

#include "model/model.h"

typedef struct {
    Int at; /* NONE if no entry changed by more than is allowed */
    Real size;
    bool from_wrong_signs;
} SumChange;

/* Compares the point's multipliers with the given ones. Both tolerances are relative to the largest
 * term; the second limits what dropping given multipliers of the wrong sign may add. */
INTERNAL SumChange find_sum_change(Run *run, const Model *model, const Point *point,
                                   const Real *given, Real tolerance, Real sign_tolerance);

#endif

/* The pull of the constraints, A'y + z, which a reduction must not change. */
#ifndef CRO_CROSSOVER_PULL_H
#define CRO_CROSSOVER_PULL_H

#include "crossover/model.h"

typedef struct {
    Int at; /* NONE if no entry changed by more than is allowed */
    Real size;
    bool from_wrong_signs;
} PullChange;

/* Compares the point's multipliers with the given ones. Both tolerances are relative to the largest
 * term; the second limits what dropping given multipliers of the wrong sign may add. */
INTERNAL PullChange find_pull_change(Run *run, const Model *model, const Point *point,
                                     const Real *given, Real tolerance, Real sign_tolerance);

#endif

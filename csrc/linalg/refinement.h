/* Iterative refinement: measure the residual, solve for a correction, and repeat while that gains.
 * The owner of the equations says how to do each. */
#ifndef CRO_LINALG_REFINEMENT_H
#define CRO_LINALG_REFINEMENT_H

#include "base/types.h"

typedef struct {
    Real size; /* in any measure that should fall with each round */
    bool small_enough;
} Residual;

typedef struct {
    Residual (*measure)(void *context);
    void (*correct)(void *context); /* for the residual that was just measured */
    /* A round stalls unless it divides the size by `least_gain`. */
    int most_rounds, most_stalls, least_gain;
} Refinement;

/* The last thing that it does is to measure. */
INTERNAL Residual refine(const Refinement *refinement, void *context);

#endif

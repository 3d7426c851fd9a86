/* Mehrotra's predictor-corrector step (1992), with Gondzio's further correctors (1996). */
#ifndef CRO_INTERIOR_STEP_H
#define CRO_INTERIOR_STEP_H

#include "interior/iterate.h"

/* Follows assess_point. */
INTERNAL void take_interior_step(Interior *interior);

#endif

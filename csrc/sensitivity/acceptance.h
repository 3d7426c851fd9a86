/* The test of a point that a caller hands over as a vertex. */
#ifndef CRO_SENSITIVITY_ACCEPTANCE_H
#define CRO_SENSITIVITY_ACCEPTANCE_H

#include "sensitivity/kept.h"

/* Fails the run unless the kept point is a vertex of the kept model, and finds its accuracy. */
INTERNAL void accept_kept_point(Kept *kept);

#endif

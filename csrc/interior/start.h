/* The first iterate. */
#ifndef CRO_INTERIOR_START_H
#define CRO_INTERIOR_START_H

#include "interior/iterate.h"

/* Near the given point. */
INTERNAL void start_warm(Interior *interior);

/* As Mehrotra does, whatever the point: from a least-squares solution, with all slacks and all
 * multipliers raised by more than any falls short. */
INTERNAL void start_cold(Interior *interior);

#endif

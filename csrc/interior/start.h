/* The first iterate. */
#ifndef CRO_INTERIOR_START_H
#define CRO_INTERIOR_START_H

#include "interior/iterate.h"

/* As Mehrotra does, whatever the point: from a least-squares solution, with all slacks and all
 * multipliers raised by more than any falls short. */
INTERNAL void start_interior_steps(Interior *interior);

#endif

/* Newton's equations for the barrier problem. With T the multipliers over their slacks:
 *
 *     [ H + T_x   A'    ] [  dx ]
 *     [ A        -1/T_c ] [ -dy ] = rhs */
#ifndef CRO_INTERIOR_LINEAR_SYSTEM_H
#define CRO_INTERIOR_LINEAR_SYSTEM_H

#include "interior/iterate.h"

INTERNAL void factorize_step(Interior *interior);

/* The step towards the barriers' targets. */
INTERNAL void find_direction(Interior *interior, bool accurately);

#endif

/* A pivot makes its rows and columns a full block, the front. Some of those have no entry outside
 * it, and pivots among them cause no more fill. On a grid they are most of the work, and here they
 * are taken together, in a dense copy. */
#ifndef CRO_LINALG_LU_FRONT_H
#define CRO_LINALG_LU_FRONT_H

#include "linalg/lu/nucleus.h"

/* Follows a pivot. It does nothing if the front is small, or has few such lines. */
INTERNAL void eliminate_in_front(Nucleus *nucleus);

#endif

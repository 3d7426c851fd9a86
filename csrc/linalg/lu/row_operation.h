/* The subtraction of the pivot row from another row of the nucleus. */
#ifndef CRO_LINALG_LU_ROW_OPERATION_H
#define CRO_LINALG_LU_ROW_OPERATION_H

#include "linalg/lu/nucleus.h"

/* Takes the pivot's column out of row i by subtracting a multiple of the pivot row, which is the
 * last line of upper_rows and is also scattered. Returns the multiplier. */
INTERNAL Real subtract_pivot_row(Nucleus *nucleus, Int i, Int column, Real pivot);

#endif

/* The update of Forrest and Tomlin (1972). The entering column, solved with L, becomes the last
 * column of U; the leaving slot's row of U is eliminated, and the multipliers form a row eta. */
#ifndef CRO_LINALG_LU_UPDATE_H
#define CRO_LINALG_LU_UPDATE_H

#include "linalg/lu/factors.h"

/* The pivot of an exchange, computed from the halves of both solves. */
INTERNAL Real lu_exchange_pivot(Lu *lu, Int leaving, Int entering);
/* Follows lu_exchange_pivot, and needs updates < update_limit. */
INTERNAL void lu_replace(Lu *lu, Int leaving, Int entering, Real pivot);

#endif

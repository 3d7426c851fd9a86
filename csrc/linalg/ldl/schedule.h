/* The order in which threads take the supernodes: first whole subtrees, which need nothing of each
 * other, and then the rest of the tree by levels. Private to this folder. */
#ifndef CRO_LINALG_LDL_SCHEDULE_H
#define CRO_LINALG_LDL_SCHEDULE_H

#include "linalg/ldl/layout.h"

/* The rows of the factor must be known. */
INTERNAL Schedule schedule_supernodes(const Ldl *ldl);

#endif

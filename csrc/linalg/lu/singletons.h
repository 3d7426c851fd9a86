/* Pivots that need no arithmetic: columns with one entry, then rows with one. A pivot of one kind
 * creates singletons only of the same kind, so one pass over each is enough. */
#ifndef CRO_LINALG_LU_SINGLETONS_H
#define CRO_LINALG_LU_SINGLETONS_H

#include "linalg/lu/elimination.h"

INTERNAL void eliminate_singletons(Elimination *elimination);

#endif

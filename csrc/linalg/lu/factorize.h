/* The factorization from start to end: load, eliminate, and store the factors by slot. */
#ifndef CRO_LINALG_LU_FACTORIZE_H
#define CRO_LINALG_LU_FACTORIZE_H

#include "linalg/lu/factors.h"

INTERNAL void lu_factorize(Lu *lu, const Int *labels, Int count, const LuRule *rule);

#endif

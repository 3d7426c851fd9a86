/* The solve with an LDL' factorization. */
#ifndef CRO_LINALG_LDL_SOLVE_H
#define CRO_LINALG_LDL_SOLVE_H

#include "linalg/ldl/analyse.h"

/* Both vectors hold pivot k's entry at place[k], as with node_of_pivot. They may be the same. */
INTERNAL void ldl_solve(const Ldl *ldl, const Int *place, const Real *rhs, Real *solution);

#endif

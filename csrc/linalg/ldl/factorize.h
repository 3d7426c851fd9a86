/* The numeric phase, left-looking by supernodes (Ng and Peyton, 1993), and the solve. */
#ifndef CRO_LINALG_LDL_FACTORIZE_H
#define CRO_LINALG_LDL_FACTORIZE_H

#include "linalg/ldl/analyse.h"

/* Factorizes the matrix plus diag(shift). Each pivot should have the sign of its shift, and in
 * exact arithmetic is at least as large. One that is not is replaced; returns how many were
 * negative where they should be positive. */
INTERNAL Int ldl_factorize(Ldl *ldl, const Real *shift);

INTERNAL void ldl_solve(const Ldl *ldl, const Real *rhs, Real *solution);

#endif

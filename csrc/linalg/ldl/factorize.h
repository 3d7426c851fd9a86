/* The numeric phase, left-looking by supernodes (Ng and Peyton, 1993). */
#ifndef CRO_LINALG_LDL_FACTORIZE_H
#define CRO_LINALG_LDL_FACTORIZE_H

#include "linalg/ldl/analyse.h"

/* Factorizes the matrix plus diag(shift). Each pivot should have the sign of its shift, and in
 * exact arithmetic is at least as large. One that is not is replaced. Each grows by the share
 * `rounding` of the terms that it was summed from, so that their errors cannot rule it. */
INTERNAL void ldl_factorize(Ldl *ldl, const Real *shift, Real rounding);
/* The same with the pivots as they come. Returns the number of negative eigenvalues. */
INTERNAL Int ldl_count_negative(Ldl *ldl, const Real *shift);

#endif

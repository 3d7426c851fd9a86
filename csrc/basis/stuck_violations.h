/* The last resort for a violation that no pivot can remove.
 *
 * Rounding in the data can leave a degenerate problem infeasible or unbounded by a hair. Some
 * residual is then unavoidable, and a basic solution puts it all in one place, perhaps one with no
 * large terms to measure it against. These move it to the equation that notices it least. */
#ifndef CRO_BASIS_STUCK_VIOLATIONS_H
#define CRO_BASIS_STUCK_VIOLATIONS_H

#include "basis/basis.h"
#include "basis/ratio_test.h"

/* For the values of the variables in the basis. Equation i has the tolerance of logical n + i. */
INTERNAL void absorb_value_shortfalls(Basis *basis, const Bounded *values);
/* For the multipliers of the variables outside it. */
INTERNAL void absorb_multiplier_shortfalls(Basis *basis, const Bounded *multipliers);

#endif

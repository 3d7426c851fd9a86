/* The last resort for a violation that no pivot can remove.
 *
 * Rounding in the data can leave a degenerate problem infeasible or unbounded by a hair. Some
 * residual is then unavoidable, and a basic solution puts it all in one place, perhaps one with no
 * large terms to measure it against. These spread it over the equations that cause it, each in
 * proportion to its tolerance. A violation that is no worse than what an earlier one has left in
 * its equations stays: spreading it too would undo the earlier work. */
#ifndef CRO_BASIS_SPREADING_H
#define CRO_BASIS_SPREADING_H

#include "basis/basis.h"
#include "basis/ratio_test.h"

/* For the values of the variables in the basis. Equation i has the tolerance of logical n + i. */
INTERNAL void spread_value_shortfalls(Basis *basis, const Bounded *values);
/* For the multipliers of the variables outside it. */
INTERNAL void spread_multiplier_shortfalls(Basis *basis, const Bounded *multipliers);

#endif

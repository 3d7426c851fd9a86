/* The primal push. A tableau column is a direction that keeps the active constraints, and costs
 * nothing if H does not act on it. Hx is the same at all solutions, so the variables in H are held;
 * flat directions among them are left to the clean-up. */
#ifndef CRO_BASIS_PRIMAL_PUSH_H
#define CRO_BASIS_PRIMAL_PUSH_H

#include "basis/tableau.h"

/* Drives every superbasic variable to a bound or into the basis, keeping Ax - c and all bounds, or
 * pins it. Variables that H acts on do not move, and may end up superbasic. Those in the basis end
 * up INACTIVE. */
INTERNAL void push_primals(Tableau *tableau);

#endif

/* Choosing a basis whose rank can be trusted. Pivots of a fair size do not prove independence: a
 * triangular matrix can have a tiny singular value. So the inverse is probed as well. */
#ifndef CRO_BASIS_CONDITIONING_H
#define CRO_BASIS_CONDITIONING_H

#include "basis/basis.h"
#include "model/model.h"

/* Starts a basis from as many inactive variables as are independent, inactive rows first.
 * Returns true if it is well conditioned, so that secure_independence has nothing to do. */
INTERNAL bool select_inactive(Basis *basis, const Status *status, LuRule rule);

/* Exchanges variables until the active constraints outside the basis are safely independent. A
 * dependent row or an inactive variable is brought in where one helps; otherwise a row is declared
 * dependent. Returns the number of exchanges, or NONE if they did not succeed. */
INTERNAL Int secure_independence(Basis *basis, const Status *status);

/* Exchanges variables until no active one in the basis depends on an inactive one outside it, so
 * that the active constraints outside the basis span them all. Returns as above. */
INTERNAL Int secure_span(Basis *basis, const Status *status);

/* Takes an active variable out of the basis if it depends on an inactive one outside it. Returns
 * whether it does. */
INTERNAL bool bring_into_span(Basis *basis, const Status *status, Int leaving);

/* Whether the active constraints outside the basis are safely independent as they are. */
INTERNAL bool basis_is_sound(Basis *basis);

#endif

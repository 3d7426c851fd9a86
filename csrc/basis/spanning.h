/* A basis for an active set: the active constraints outside it are independent, and span those in
 * it. Each function returns false if the rank could not be settled. */
#ifndef CRO_BASIS_SPANNING_H
#define CRO_BASIS_SPANNING_H

#include "basis/tableau.h"

/* The first choice. `rank_tolerance` can only make it stricter. */
INTERNAL bool select_spanning(Tableau *tableau, Real rank_tolerance);
INTERNAL bool has_active_in_basis(const Tableau *tableau);
/* Moves the multipliers out of the basis, as push_duals does, and makes sure of the rank. */
INTERNAL bool push_to_secure_basis(Tableau *tableau, const Real *weight);

#endif

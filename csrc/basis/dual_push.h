/* The dual push. A tableau row expresses an active constraint by the independent ones, so moving
 * the multipliers along it changes neither x nor A'y + z. */
#ifndef CRO_BASIS_DUAL_PUSH_H
#define CRO_BASIS_DUAL_PUSH_H

#include "basis/tableau.h"

/* Drives the multiplier of every variable in the basis to zero, keeping A'y + z and all signs.
 * Rates below least_pivot are ignored. Returns false if the basis kept collapsing.
 * With `weight`, for which no entry may be fixed, the weighted sum of their sizes never grows. */
INTERNAL bool push_duals(Tableau *tableau, Real least_pivot, const Real *weight);
/* The same from a first basis of the entries that are inactive in `offered`, on safe pivots. */
INTERNAL void select_and_push_duals(Tableau *tableau, const Status *offered);

#endif

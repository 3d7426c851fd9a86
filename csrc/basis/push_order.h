/* Which pushes to make first.
 *
 * An exchange adds its vector to every later one that meets it. Short vectors therefore go first:
 * they seldom meet each other, and they leave the rest of the tableau nearly as sparse as it was.
 */
#ifndef CRO_BASIS_PUSH_ORDER_H
#define CRO_BASIS_PUSH_ORDER_H

#include "basis/basis.h"

/* Sorts the variables by an estimate of the non-zeros in their vectors. Ties keep their order. */
INTERNAL void put_short_vectors_first(Basis *basis, TableauSide side, Int *pending, Int count);

#endif

/* The order of a list of pushes.
 *
 * An exchange alters only the rows and columns of the tableau that cross its pivot. In a large
 * sparse problem most pushes never meet, so a whole batch can read its vectors off the same
 * factors, with one factorization afterwards and no updates. Those that do meet wait for the next
 * batch. */
#ifndef CRO_BASIS_PUSH_BATCHES_H
#define CRO_BASIS_PUSH_BATCHES_H

#include "basis/basis.h"

/* Returns false, having changed nothing, if its vector met the batch. */
typedef bool Push(void *context, Int variable);

/* Pushes in batches while those are large, then one by one. It overwrites the list. */
INTERNAL void push_all(Basis *basis, Int *pending, Int count, Push *push, void *context);

#endif

/* The order of a list of pushes.
 *
 * An exchange alters only the rows and columns of the tableau that cross its pivot. In a large
 * sparse problem pushes seldom meet, so a whole batch can read its vectors off the same factors,
 * and change them only afterwards. A vector that meets a few exchanges is mended by their product
 * form, and one that meets many waits for the next batch. Where solves are dense, the vectors come
 * in blocks instead. */
#ifndef CRO_BASIS_PUSH_BATCHES_H
#define CRO_BASIS_PUSH_BATCHES_H

#include "basis/tableau_blocks.h"

/* `rates` is the variable's vector, or NULL if the push is to find that. It then returns false,
 * having changed nothing, if the vector has to wait. */
typedef bool Push(void *context, Int variable, const Vector *rates);

/* It overwrites the list. */
INTERNAL void push_all(Basis *basis, TableauSide side, Int *pending, Int count, Push *push,
                       void *context);

#endif

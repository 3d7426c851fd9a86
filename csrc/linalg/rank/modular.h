/* Independence with no rounding. A floating-point number is a fraction with a power of two below
 * it, and so has a residue modulo any odd prime. Lines that are independent there are so exactly.
 */
#ifndef CRO_LINALG_RANK_MODULAR_H
#define CRO_LINALG_RANK_MODULAR_H

#include "base/sparse.h"

/* False says nothing: the elimination is dense, and is not tried where that would be dear. */
INTERNAL bool is_surely_independent(Run *run, const Sparse *lines);

#endif

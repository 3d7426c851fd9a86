/* Long rows, folded into a dense matrix that is nearly square: each column is added, with a random
 * weight, to the place that a hash gives it (the count sketch of Clarkson and Woodruff, 2013).
 * Folding can lose rank but never gain it, so an inverse of the fold is one of the rows. */
#ifndef CRO_LINALG_RANK_FOLDED_ROWS_H
#define CRO_LINALG_RANK_FOLDED_ROWS_H

#include "linalg/rank/proof.h"

/* Takes all the rows that are left, which should be few and long. */
INTERNAL Real probe_folded_rows(const Proof *proof);

#endif

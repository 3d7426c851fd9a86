/* The dual simplex method, with the steepest-edge weights of Forrest and Goldfarb (1992). A weight
 * starts at 1 and is corrected when its row is first computed. */
#ifndef CRO_LP_DUAL_SIMPLEX_H
#define CRO_LP_DUAL_SIMPLEX_H

#include "lp/phase.h"

INTERNAL void dual_simplex(const Simplex *simplex);

#endif

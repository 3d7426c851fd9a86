/* The primal simplex method, with weights updated as in Devex (Harris, 1973) and set to the true
 * length of an edge whenever its column is computed. */
#ifndef CRO_LP_PRIMAL_SIMPLEX_H
#define CRO_LP_PRIMAL_SIMPLEX_H

#include "lp/phase.h"

INTERNAL void primal_simplex(const Simplex *simplex);

#endif

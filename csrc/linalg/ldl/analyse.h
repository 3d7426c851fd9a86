/* The symbolic phase: postorder and supernodes (Liu, 1990). */
#ifndef CRO_LINALG_LDL_ANALYSE_H
#define CRO_LINALG_LDL_ANALYSE_H

#include "linalg/ldl/layout.h"
#include "linalg/ordering/ordering.h"

/* Lays out the factor. `split` and `uses` are as for choose_ordering. `ordering` may be NULL;
 * otherwise it is chosen here if it has not been, and can serve the same pattern again. */
INTERNAL void ldl_analyse(Ldl *ldl, Run *run, const Sparse *matrix, Int split, int uses,
                          Ordering *ordering);

#endif

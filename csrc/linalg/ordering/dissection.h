/* Nested dissection (George, 1973), as stages for the minimum-degree order: first all the parts,
 * then their separators, and the first separator last. */
#ifndef CRO_LINALG_ORDERING_DISSECTION_H
#define CRO_LINALG_ORDERING_DISSECTION_H

#include "base/sparse.h"

enum { DISSECTION_STAGES = 16 };

/* Concerns the nodes whose stage is 0 on entry. Those with NONE are left out. */
INTERNAL void dissect_graph(Run *run, const Sparse *graph, int8_t *stage);

#endif

/* A small set of nodes that parts a graph into two of like size, by the multilevel method of
 * Karypis and Kumar (1998): contract matched nodes, part the smallest graph, and improve on the way
 * back. */
#ifndef CRO_LINALG_ORDERING_SEPARATOR_H
#define CRO_LINALG_ORDERING_SEPARATOR_H

#include "base/sparse.h"

enum { SEPARATOR = 2 };

/* Sets each node's part: 0, 1 or SEPARATOR. The graph has no values, and no loops. */
INTERNAL void find_separator(Run *run, const Sparse *graph, int8_t *part);

#endif

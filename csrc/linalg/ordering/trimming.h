/* The easy ends of a fill-reducing order: nodes with one or two neighbours go first, and crowded
 * ones last. */
#ifndef CRO_LINALG_ORDERING_TRIMMING_H
#define CRO_LINALG_ORDERING_TRIMMING_H

#include "base/sparse.h"

typedef struct {
    Int *degree; /* NONE for a node that has its place */
    Int *ends;   /* of a link, which went with two neighbours: their sum. Otherwise NONE */
    Int placed;  /* at the start of the order */
} Trimmed;

/* Nodes of very high degree would slow every step and end up last anyway. */
INTERNAL bool is_crowded(const Sparse *matrix, Int i);

INTERNAL Trimmed trim_graph(Run *run, const Sparse *matrix, Int *order);

#endif

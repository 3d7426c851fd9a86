/* A supernodal LDL' factorization of a quasi-definite matrix, in a fixed fill-reducing order.
 *
 * A supernode is a run of consecutive pivots that share one list of rows, starting with their own.
 * Its columns are stored densely, one after another. Rows and pivots are numbered in pivot order.
 */
#ifndef CRO_LINALG_LDL_ANALYSE_H
#define CRO_LINALG_LDL_ANALYSE_H

#include "linalg/ordering/ordering.h"
#include "linalg/tuning.h"

enum { LDL_WIDEST_SUPERNODE = 192 };

typedef struct {
    Run *run;
    const Sparse *matrix; /* both triangles */
    Sparse lower; /* a copy of its lower one by columns, indexed by place in the supernode */
    Int size, supernodes, tallest;
    Int *node_of_pivot, *pivot_of_node;
    Int *first_pivot, *supernode_of_pivot;
    Int *row_start, *row, *value_start;
    Real *value, *diagonal;
    Real *work;
    int64_t operations; /* of one factorization */
} Ldl;

/* Lays out the factor. `split` and `uses` are as for choose_ordering. `ordering` may be NULL;
 * otherwise it is chosen here if it has not been, and can serve the same pattern again. */
INTERNAL void ldl_analyse(Ldl *ldl, Run *run, const Sparse *matrix, Int split, int uses,
                          Ordering *ordering);

#endif

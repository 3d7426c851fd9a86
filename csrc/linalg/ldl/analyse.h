/* A supernodal LDL' factorization of a quasi-definite matrix, in a fixed fill-reducing order.
 *
 * A supernode is a run of consecutive pivots that share one list of rows, starting with their own.
 * Its columns are stored densely, one after another. Rows and pivots are numbered in pivot order.
 *
 * The short columns at the bottom of the elimination tree are *simplicial*. They come first, each a
 * supernode by itself, and where their updates go is listed once for all factorizations. */
#ifndef CRO_LINALG_LDL_ANALYSE_H
#define CRO_LINALG_LDL_ANALYSE_H

#include "linalg/ordering/ordering.h"
#include "linalg/tuning.h"

enum { LDL_WIDEST_SUPERNODE = 192 };

typedef struct {
    Run *run;
    const Sparse *matrix; /* both triangles */
    Int size, simplicial, supernodes, tallest;
    Int lower_entries, *lower_place; /* its strict lower one, by place in `value` */
    Real *lower_value, *matrix_diagonal;
    Int *update_place; /* in `value`, of each pair of rows of each simplicial column, by rows */
    Int *node_of_pivot, *pivot_of_node;
    Int *first_pivot, *supernode_of_pivot;
    Int *row_start, *row, *value_start;
    Real *value, *diagonal;
    Real *work;
    int64_t operations; /* of one factorization */
} Ldl;

typedef struct {
    Int first, width, height;
    const Int *row;
    Real *value;
} Supernode;

static inline Supernode supernode_at(const Ldl *ldl, Int s) {
    return (Supernode){ldl->first_pivot[s], ldl->first_pivot[s + 1] - ldl->first_pivot[s],
                       ldl->row_start[s + 1] - ldl->row_start[s], ldl->row + ldl->row_start[s],
                       ldl->value + ldl->value_start[s]};
}

static inline Real *supernode_column(Supernode node, Int k) {
    return node.value + (ptrdiff_t)k * node.height;
}

/* Lays out the factor. `split` and `uses` are as for choose_ordering. `ordering` may be NULL;
 * otherwise it is chosen here if it has not been, and can serve the same pattern again. */
INTERNAL void ldl_analyse(Ldl *ldl, Run *run, const Sparse *matrix, Int split, int uses,
                          Ordering *ordering);

#endif

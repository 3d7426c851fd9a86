/* A supernodal LDL' factorization of a quasi-definite matrix, in a fixed fill-reducing order.
 *
 * A supernode is a run of consecutive pivots that share one list of rows, starting with their own.
 * Its columns are stored densely, one after another. Rows and pivots are numbered in pivot order.
 *
 * The short columns at the bottom of the elimination tree are *simplicial*. They come first, each a
 * supernode by itself, and where their updates go is listed once for all factorizations. */
#ifndef CRO_LINALG_LDL_LAYOUT_H
#define CRO_LINALG_LDL_LAYOUT_H

#include "base/sparse.h"
#include "linalg/tuning.h"

/* Rows [from, to) of supernode `source` are pivots of the one that it updates. */
typedef struct {
    Int source, from, to;
} Update;

/* Of the supernodes that are not simplicial. Each gets its updates in one order, and so the same
 * bits, on any number of threads. */
typedef struct {
    Int *first_update; /* by supernode */
    Update *update;
    Int parts, *part_start, *in_order, *part_of;
    int64_t work;
} Schedule;

typedef struct {
    Run *run;
    const Sparse *matrix; /* both triangles */
    Int size, simplicial, supernodes, tallest;
    Int lower_entries, *lower_place; /* its strict lower one, by place in `value` */
    Real *lower_value, *matrix_diagonal;
    Int *update_place; /* in `value`, of each pair of rows of each simplicial column, by rows */
    /* The simplicial columns, cut into runs of whole elimination trees. No such forest updates
     * another, so a thread can solve with each one, in a vector of its own.
     */
    Int forests, forest_start[MOST_FORESTS + 1];
    Int *node_of_pivot, *pivot_of_node;
    Int *first_pivot, *supernode_of_pivot;
    Int *row_start, *row, *value_start;
    Schedule schedule;
    Real *value, *diagonal;
    Real *work;         /* a vector for each forest, and one more */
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

#endif

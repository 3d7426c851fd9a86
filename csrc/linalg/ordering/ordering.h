/* The order of a symmetric factorization: the best of a few, by the operations that each takes.
 *
 * The matrix holds both triangles, and has two blocks, as [H A'; A 0] does. Eliminating one block
 * first gives the normal equations, of A or of A'. Its dense lines are set aside. */
#ifndef CRO_LINALG_ORDERING_ORDERING_H
#define CRO_LINALG_ORDERING_ORDERING_H

#include "base/sparse.h"

typedef struct {
    Int *node;           /* by pivot */
    Int *parent, *below; /* by pivot: in the elimination tree, and the entries below the diagonal */
    double entries, operations;
    bool chosen;
    double given_up_at; /* the most operations at which a choice has been given up */
} Ordering;

/* It can hold `size` nodes. One that may never be chosen can start with none. */
INTERNAL Ordering ordering_create(Run *run, Int size);

/* The first block has the nodes before `split`. The more factorizations will use it, the more is
 * tried. None is chosen if even the first that it tries would take more than `most` operations. */
INTERNAL void choose_ordering(Run *run, const Sparse *matrix, Int split, int uses, double most,
                              Ordering *best);

#endif

/* The entries that are held on a bound, in the order in which they joined, with a Cholesky factor
 * of S = N H^-1 N', where the rows of N are their gradients. Joining and leaving update it in
 * place. */
#ifndef CRO_DENSE_QP_HELD_SET_H
#define CRO_DENSE_QP_HELD_SET_H

#include "dense_qp/inverse.h"

typedef struct {
    Inverse inverse;
    Int count, *entry; /* by place */
    Real *multiplier;  /* by place */
    Status *side;      /* by entry */
    Real *factor;      /* line p has the row of L for place p, with the inverse of its diagonal */
    Real *work;
    Real condition; /* of S, beside the entries' lengths; 0 if the set has changed since it was
                       found */
} HeldSet;

/* Only allocates. The set is empty. */
INTERNAL HeldSet held_set_create(Run *run, const Model *model);

/* Returns false if the entry depends on those that are held. `combination` then gets, by place, the
 * multiples of their gradients that add up to its own. */
INTERNAL bool hold_entry(HeldSet *set, const Model *model, Int k, Status side, Real multiplier,
                         Real *combination);
INTERNAL void release_place(HeldSet *set, Int place);

/* vector = S^-1 vector, by place. */
INTERNAL void solve_with_held(const HeldSet *set, Real *vector);
/* Sets `condition`, by a random probe. */
INTERNAL void estimate_held_condition(HeldSet *set, Run *run);

#endif

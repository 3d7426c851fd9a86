/* What finished supernodes subtract from a later one. Private to this folder. */
#ifndef CRO_LINALG_LDL_UPDATES_H
#define CRO_LINALG_LDL_UPDATES_H

#include "linalg/dense/product.h"
#include "linalg/ldl/analyse.h"

/* Rows [from, to) of supernode `source` are pivots of the target. */
typedef struct {
    Int source, from, to;
} Update;

typedef struct {
    const Ldl *ldl;
    /* Each finished supernode waits in the list of the next one that it updates, with its first row
     * that is still to be used. These count from the first that is not simplicial. */
    Int *first_waiting, *next_waiting, *next_row;
    Int *place_of_row; /* in the target */
    Update *due;
    /* Each thread has so many places, and two squares of that width. */
    Int widest, *places;
    Real *panels;
} Updates;

INTERNAL Updates updates_create(const Ldl *ldl);
/* Applies all that wait for supernode s. */
INTERNAL void update_supernode(const Updates *updates, Int s);
/* Once it is factorized. */
INTERNAL void offer_updates(const Updates *updates, Int s);

/* Rows [from, from + count) of columns [left, left + depth) of L D, stored by rows in `to`. */
INTERNAL Panel gather_multipliers(const Ldl *ldl, Supernode node, Int from, Int count, Int left,
                                  Int depth, Real *to);

#endif

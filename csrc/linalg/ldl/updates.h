/* What a finished supernode subtracts from a later one. Private to this folder. */
#ifndef CRO_LINALG_LDL_UPDATES_H
#define CRO_LINALG_LDL_UPDATES_H

#include "linalg/dense/product.h"
#include "linalg/ldl/layout.h"

/* One thread's workspace. */
typedef struct {
    Int *place_of_row;           /* in the target; for the caller to set */
    Int *place;                  /* of some rows of the source */
    Real *multipliers, *product; /* each is a supernode's width by that many */
} UpdateWorkspace;

INTERNAL UpdateWorkspace update_workspace_create(const Ldl *ldl);
INTERNAL void apply_update(const Ldl *ldl, Update update, Supernode target,
                           const UpdateWorkspace *workspace);
INTERNAL int64_t work_of_update(const Ldl *ldl, Update update);

/* Rows [from, from + count) of columns [left, left + depth) of L D, stored by rows in `to`. */
INTERNAL Panel gather_multipliers(const Ldl *ldl, Supernode node, Int from, Int count, Int left,
                                  Int depth, Real *to);

#endif

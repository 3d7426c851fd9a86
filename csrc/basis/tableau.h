/* A point together with a basis: what the pushes and the simplex method work on.
 *
 * The bounds on each multiplier always follow its status: >= 0 at a lower bound, <= 0 at an upper
 * one, none if the variable is fixed, and zero if it is inactive. */
#ifndef CRO_BASIS_TABLEAU_H
#define CRO_BASIS_TABLEAU_H

#include "basis/basis.h"
#include "basis/ratio_test.h"
#include "model/allowances.h"
#include "model/model.h"

typedef struct {
    Run *run;
    const Model *model;
    Point *point;
    Int size;
    Basis basis;
    Bounded primal, dual; /* the values are the point's own */
} Tableau;

/* The basis and the tolerances are still to be chosen. */
INTERNAL void tableau_create(Tableau *tableau, Run *run, const Model *model, Point *point,
                             const Settings *settings);
/* Another point, or other bounds, for the same basis and tolerances. */
INTERNAL void tableau_load(Tableau *tableau, const Model *model, Point *point);
/* Takes the entries that the point does not hold. Returns whether they were a basis. */
INTERNAL bool tableau_select_free(Tableau *tableau);

/* Tolerances that keep each error of the point within about `relative`. */
INTERNAL void tableau_set_tolerances(Tableau *tableau, Real relative);
INTERNAL void tableau_scale_tolerances(Tableau *tableau, Real factor);

static inline void bound_multiplier(const Bounded *dual, Int k, Status status, bool fixed) {
    dual->lower[k] = status > 0 || (fixed && status != INACTIVE) ? -UNLIMITED : 0;
    dual->upper[k] = status < 0 || (fixed && status != INACTIVE) ? UNLIMITED : 0;
}

static inline void tableau_set_status(Tableau *tableau, Int k, Status status) {
    tableau->point->status[k] = status;
    bound_multiplier(&tableau->dual, k, status, is_fixed(tableau->model, k));
}

/* Outside the basis, yet on no bound. */
static inline bool is_superbasic(const Tableau *tableau, Int k) {
    return tableau->point->status[k] == INACTIVE && !in_basis(&tableau->basis, k) &&
           !tableau->point->pinned[k];
}

#endif

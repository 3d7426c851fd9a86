/* The optimality conditions of a QP as linear equations with a basis of their own:
 *
 *     [ H  -A' ] [ x ]   [ z ]   [ g ]
 *     [ A   0  ] [ y ] - [ c ] + [ 0 ] = 0
 *
 * That is [K -I] times 2(n + m) unknowns, so the simplex method's basis serves, with its sparse
 * updates. Each entry of the model has two unknowns, its value and its multiplier. The basis is
 * complementary when it holds just one of each pair: the value if the entry is free to move, and
 * the multiplier if it is held, on a bound or (superbasic) between them. A complementary basis is
 * non-singular exactly when the held constraints are independent and leave no flat direction. */
#ifndef CRO_QP_KKT_BASIS_H
#define CRO_QP_KKT_BASIS_H

#include "basis/tableau.h"
#include "model/allowances.h"
#include "model/certificates.h"

typedef struct {
    Run *run;
    const Model *model;
    Certificate *certificate;
    Point *point; /* its statuses are kept up to date; its numbers only by kkt_export */
    Int pairs, unknown_count;
    Real curvature_factor; /* brings H near 1 */
    /* The objective is multiplied by this, which raises a small H likewise. A large one stays
     * large, since pivots on H would then be of the normal equations, whose condition is the
     * square. */
    Real dual_factor;
    Sparse columns, rows;
    Real *offset;
    Basis basis;
    Bounded unknowns; /* with the bounds that the statuses imply */
    bool *held;
    bool downhill;  /* H is only nearly convex, and no step may end on a saddle */
    int breakdowns; /* of the basis, in the middle of a step */
} Kkt;

static inline Int value_unknown(const Kkt *kkt, Int k) {
    return k < kkt->model->n ? k : kkt->pairs + k;
}

static inline Int dual_unknown(const Kkt *kkt, Int k) {
    return k < kkt->model->n ? kkt->pairs + k : k;
}

static inline Int entry_of(const Kkt *kkt, Int unknown) {
    return unknown < kkt->pairs ? unknown : unknown - kkt->pairs;
}

static inline Int complement_of(const Kkt *kkt, Int unknown) {
    return unknown < kkt->pairs ? unknown + kkt->pairs : unknown - kkt->pairs;
}

static inline bool is_value(const Kkt *kkt, Int unknown) {
    return unknown < kkt->model->n || unknown >= kkt->pairs + kkt->model->n;
}

/* Holds the point's active and pinned entries; the basis is still to be built. */
INTERNAL void kkt_create(Kkt *kkt, Run *run, const Model *model, Point *point,
                         const Settings *settings);
/* Another point, or other costs and bounds, for the same basis and tolerances. */
INTERNAL void kkt_load(Kkt *kkt, const Model *model, Point *point);
/* These follow a change in the model's bounds alone, and in its cost. */
INTERNAL void kkt_adopt_bounds(Kkt *kkt);
INTERNAL void kkt_adopt_cost(Kkt *kkt);
INTERNAL void kkt_set_status(Kkt *kkt, Int k, Status status, bool held);

/* Builds the complementary basis of `held`. Where that is singular, it frees dependent rows and
 * holds variables on flat directions. */
INTERNAL void kkt_rebuild(Kkt *kkt);
/* The same for a basis that is thought to be sound. Returns whether it was, and so is unchanged. */
INTERNAL bool kkt_factorize(Kkt *kkt);
/* Tolerances that keep each error of the point within about `relative`. */
INTERNAL void kkt_set_tolerances(Kkt *kkt, Real relative);

/* Solves for the unknowns in the basis, and sets the tolerances. */
INTERNAL void kkt_solve(Kkt *kkt, Real relative);
/* Corrects them by one solve in plain precision, and leaves the tolerances. */
INTERNAL void kkt_correct(Kkt *kkt);
INTERNAL void kkt_export(const Kkt *kkt);

/* A free variable that lies on a flat direction, if a probe of the basis finds one; else NONE. */
INTERNAL Int kkt_find_flat_variable(Kkt *kkt);

#endif

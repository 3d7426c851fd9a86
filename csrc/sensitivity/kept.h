/* A vertex together with its factors, between calls.
 *
 * The model and the point change only when a call has succeeded. Everything else follows from those
 * two, and is built again if a failure may have left it in disorder. It all lies in one pool, in
 * the order below, and the run's `lasting` scope says how much of it stands. */
#ifndef CRO_SENSITIVITY_KEPT_H
#define CRO_SENSITIVITY_KEPT_H

#include "crossover/state.h"
#include "qp/kkt_basis.h"

typedef struct {
    Crossover crossover; /* first, so that either can be the context of an attempt */
    Pool pool;
    Run run;
    Settings settings;
    Model model;
    Point point;
    Errors errors;

    Scope before_units;
    bool has_units; /* the crossover, `basic` and, for an LP, the tableau */
    bool convex, has_specks;
    Verdict verdict;
    Point basic; /* normalised, and with only the independent constraints active */

    Scope before_kkt;
    bool has_kkt; /* a QP's is what its updates pivot on; an LP's serves only the questions */
    Point kkt_point;
    Kkt kkt;
} Kept;

/* Takes a model and a point that lie in the pool, with nothing temporary below them. */
INTERNAL void kept_adopt(Kept *kept, const Model *model, const Point *point);
/* Builds what updates pivot on, if it does not stand. Returns false if the point's basis was
 * singular, and has been repaired. Nothing temporary may be in the pool, here and below. */
INTERNAL bool kept_factorize(Kept *kept);
/* Fails the run unless the point is a vertex of the model. */
INTERNAL void kept_check(Kept *kept);
/* Factorizes the optimality equations of the point's own basis, if those do not stand. */
INTERNAL void kept_factors(Kept *kept);
/* Puts the point itself into an LP's tableau, or into a QP's equations. */
INTERNAL void kept_for_ranges(Kept *kept);

static inline bool is_held(const Point *point, Int k) {
    return is_independent(point->status[k]) || point->pinned[k];
}

/* Whether a normalised multiplier may be what rounding left of a zero. */
static inline bool is_faint(Real dual) {
    return real_abs(dual) <= ROUNDING_TOLERANCE;
}

#endif

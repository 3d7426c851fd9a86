/* A vertex together with its factors, between calls.
 *
 * The model and the point change only when a call has succeeded. Everything else follows from those
 * two, and is built again if a failure may have left it in disorder. It all lies in the run's pool,
 * in the order below, and the run's `lasting` scope says how much of it stands. */
#ifndef CRO_SENSITIVITY_KEPT_H
#define CRO_SENSITIVITY_KEPT_H

#include "crossover/state.h"
#include "verify/rates.h"

typedef struct {
    Crossover crossover; /* first, so that either can be the context of an attempt */
    Run *run;
    Settings settings;
    Model model;
    Point point;
    Accuracy accuracy;

    Scope before_units;
    bool has_units; /* the crossover, `basic` and, for an LP, the tableau */
    bool convex;
    Real largest_speck;
    bool sound;    /* the factors are those of the point's basic set, and fit for refinement */
    bool objected; /* the judge did, to where the pivots of an update ended */
    Verdict verdict;
    Point basic; /* normalised, and with only the independent constraints active */

    Scope before_kkt;
    bool has_kkt; /* of a QP */
    Point kkt_point;
    Kkt kkt;
} Kept;

/* Takes a model and a point that lie in the pool, with nothing temporary below them. */
INTERNAL void kept_adopt(Kept *kept, const Model *model, const Point *point);
/* Builds what updates pivot on, if it does not stand. Nothing temporary may be in the pool, here
 * and below. */
INTERNAL void kept_factorize(Kept *kept);
/* Fails the run unless the point is a vertex of the model. */
INTERNAL void kept_check(Kept *kept);
/* The same as kept_factorize, for the point's own basic set. */
INTERNAL void kept_factors(Kept *kept);

/* Hx + g, as the multipliers of a vertex add up to it. */
INTERNAL Real *gradient_at(Run *run, const Model *model, const Point *vertex);

/* That set and room for its rates, in the current scope. kept_factors must have been called. */
INTERNAL Rates kept_rates(Kept *kept, BasicSet *set);
/* Fails the run unless `found`, as find_rates returns it. */
INTERNAL void require_rates(Kept *kept, bool found);

#endif

/* A vertex together with its factors, between calls.
 *
 * The model and the point change only when a call has succeeded. Everything else follows from those
 * two, and a mask says which parts of it are outdated. It all lies in the run's pool, in the order
 * below, and the run's `lasting` scope says how much of it stands. */
#ifndef CRO_SENSITIVITY_KEPT_H
#define CRO_SENSITIVITY_KEPT_H

#include "crossover/budget.h"
#include "crossover/engine.h"
#include "dense_qp/dense_qp.h"
#include "model/interpretation/interpretation.h"
#include "verify/rates.h"

typedef enum {
    PART_UNITS = 1, /* the interpretation and the normalised model; all the others depend on them */
    PART_COST = 2,  /* of the normalised model */
    PART_BOUNDS = 4,
    PART_FACTORS = 8,
    /* The factors are of the point's own basic set. Updates can do with any that gives that point.
     */
    PART_SET = 16,
    ALL_PARTS = 31
} KeptPart;

typedef struct {
    Run *run;
    Settings settings;
    Model model;
    Point point;
    Accuracy accuracy;
    unsigned outdated; /* a sum of KeptParts */
    bool needs_specks; /* the basic set that it was given is singular without them */
    bool is_convex;    /* H has been found so, with no speck set aside */
    Verdict verdict;   /* of the last update */
    DenseQp dense;
    Alternative alternative; /* to following an update by pivots */
    Real *
        inherited_unit; /* by entry: that of the model before an edit, or 0; NULL once it is used */

    Scope before_units;
    Interpretation interpretation;
    Model interpreted;
    Normalised normalised;
    Point basic;    /* the engine's: normalised, and with only the independent constraints active */
    Point verified; /* workspace of the verifier */
    Certificate certificate;

    Scope before_factors;
    Engine engine;
    bool sound;       /* its factors are fit for refinement */
    bool has_own_set; /* they are those of the point, which need not be a vertex of a changed model
                       */
} Kept;

static inline bool kept_factors_serve(const Kept *kept) {
    return kept->sound && kept->has_own_set;
}

/* Takes a model and a point that lie in the pool, with nothing temporary below them. */
INTERNAL void kept_adopt(Kept *kept, const Model *model, const Point *point);
/* For a model that is an edit of the other's. `origin` gives each entry's number there, or NONE; it
 * is NULL if they are the same. The settings and what is known of the cost of solving carry over,
 * and so do the units if `same_entries` says that no old entry of A has changed. */
INTERNAL void kept_inherit(Kept *kept, const Kept *before, const Int *origin, bool same_entries);
/* Brings those parts up to date. Nothing temporary may be in the pool. */
INTERNAL void kept_prepare(Kept *kept, unsigned parts);

/* Hx + g, as the multipliers of a vertex add up to it. */
INTERNAL Real *gradient_at(Run *run, const Model *model, const Point *vertex);

/* The point's basic set and room for its rates, in the current scope. All parts must be prepared.
 */
INTERNAL Rates kept_rates(Kept *kept, BasicSet *set);
/* Fails the run unless `found`, as find_rates returns it. */
INTERNAL void require_rates(Kept *kept, bool found);

#endif

/* A vertex together with its factors, between calls.
 *
 * The model and the point change only when a call has succeeded. Everything else follows from those
 * two, and a mask says which parts of it are outdated. It all lies in the run's pool, in the order
 * below, and the run's `lasting` scope says how much of it stands. */
#ifndef CRO_SENSITIVITY_KEPT_H
#define CRO_SENSITIVITY_KEPT_H

#include "crossover/engine.h"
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

    Scope before_units;
    Interpretation interpretation;
    Model interpreted;
    Normalised normalised;
    Point basic;    /* the engine's: normalised, and with only the independent constraints active */
    Point verified; /* workspace of the verifier */
    Verdict verdict; /* of the last update */
    Certificate certificate;

    Scope before_factors;
    Engine engine;
    bool sound; /* its factors are fit for refinement */
} Kept;

/* Takes a model and a point that lie in the pool, with nothing temporary below them. */
INTERNAL void kept_adopt(Kept *kept, const Model *model, const Point *point);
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

/* Hands slight violations back to the ordinary pivoting methods (after Gleixner, Steffy and Wolter,
 * 2016, and for QPs Weber, Sager and Gleixner, 2019).
 *
 * The magnified problem has its origin at the verified solution, so that its numbers are the
 * slacks, each with all its digits. Its tolerances are a small share of the largest violation. It
 * has the same matrices, and so the same factors. A round repairs either the values or the
 * multipliers, and gains about nine digits. */
#ifndef CRO_CROSSOVER_MEND_MAGNIFIED_PIVOTS_H
#define CRO_CROSSOVER_MEND_MAGNIFIED_PIVOTS_H

#include "crossover/engine.h"
#include "verify/verifier.h"

typedef struct {
    Verifier *verifier;
    Engine *engine; /* whose factors the verifier has */
    Model model;
    Point point;
    bool *stuck;     /* by entry: a round has failed to remove its violation */
    Real finest[2];  /* the least that a round began with: of the values, and of the multipliers */
    int idle_rounds; /* since one of those last fell */
    bool has_pinned; /* some round has pinned a variable */
} Magnifier;

typedef enum {
    ROUND_PIVOTED,
    ROUND_FOUND_NO_PIVOT, /* the set is as it was, but more entries may be on rays */
    ROUND_POINTLESS       /* only stuck entries are left, or the rounds go in circles */
} RoundOutcome;

/* After a round, the engine must be loaded again before any other use. */
INTERNAL Magnifier magnifier_create(Verifier *verifier, Engine *engine, const Model *model);
INTERNAL RoundOutcome pivot_on_magnified_problem(Magnifier *magnifier);
/* After the problem or the set has been changed in another way. */
INTERNAL void magnifier_restart(Magnifier *magnifier);

#endif

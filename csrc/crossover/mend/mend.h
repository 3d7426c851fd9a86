/* From the basic set that a method ends on to a verdict: verify its signs, mend those that are
 * wrong, and verify again. */
#ifndef CRO_CROSSOVER_MEND_MEND_H
#define CRO_CROSSOVER_MEND_MEND_H

#include "crossover/engine.h"
#include "model/verdict.h"

typedef enum { MEND_BY_ANY_PIVOTS, MEND_BY_CAREFUL_PIVOTS, MEND_NOTHING } MendingMeans;

typedef struct {
    /* Those of the set: an engine's, other ones that cannot follow a pivot, or none. */
    Engine *engine;
    Factors factors;
    bool unproved; /* nothing has shown yet that they are fit for refinement */
    bool on_lines; /* the pins are known to be */
    MendingMeans mending;
    Int suspect;      /* an entry that is thought to lead to a ray, or NONE */
    bool engine_used; /* set if it now has other tolerances, and must be loaded again */
} Evidence;

/* Sets the verdict's status, which is CRO_INACCURATE unless the outcome is OUTCOME_DONE. The point
 * and the ray are in the normalised units. With CRO_SUCCESS the point is the basic solution, in
 * which free entries that lie on a bound are DEPENDENT. */
INTERNAL Outcome verify_and_mend(Run *run, const Normalised *normalised, const Settings *settings,
                                 Evidence *evidence, Point *point, Verdict *verdict);

#endif

/* The one judge of a verdict. It takes the basic set that a method ends on, and trusts nothing else
 * of that method's: not its numbers, its tolerances or its units. */
#ifndef CRO_VERIFY_JUDGE_H
#define CRO_VERIFY_JUDGE_H

#include "model/units.h"
#include "model/verdict.h"
#include "verify/basic_set.h"

typedef struct {
    Factors factors;
    bool unproved; /* nothing has shown yet that they are fit for refinement */
    Int suspect;   /* an entry that is thought to lead to a ray, or NONE */
    bool stays;    /* the set must pass as it is, and so keeps its factors */
    bool on_lines; /* its pins are known to be */
} Evidence;

/* Pivots until the set is optimal or shows a ray, where the evidence allows that, and sets the
 * verdict's status. The point and the ray are in the normalised units. With CRO_SUCCESS the point
 * is the basic solution, in which free entries that lie on a bound are DEPENDENT. */
INTERNAL void judge_basic_set(Run *run, const Normalised *normalised, const Settings *settings,
                              Evidence *evidence, Point *point, Verdict *verdict);

#endif

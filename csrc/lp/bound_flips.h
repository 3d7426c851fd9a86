/* The long-step ratio test of the dual simplex method (Fourer, 1994; Koberstein, 2005). A variable
 * with two bounds need not stop its multiplier at zero: it can go to its other bound instead, as
 * long as the leaving variable is still short of its own. */
#ifndef CRO_LP_BOUND_FLIPS_H
#define CRO_LP_BOUND_FLIPS_H

#include "basis/tableau.h"

typedef struct {
    Real step;
    Int variable;
} Breakpoint;

typedef struct {
    Breakpoint *heap;
    Int count, *variable; /* those that flip come first */
} Flips;

INTERNAL Flips flips_create(Run *run, Int size);

/* As ratio_test, for a leaving variable that is short by `missing`. It changes only the flips. */
INTERNAL Blocker flipping_ratio_test(const Tableau *tableau, const Move *move, Real missing,
                                     Flips *flips);

/* Moves those variables, and the basic ones with them by minus `moved`. */
INTERNAL void apply_flips(Tableau *tableau, const Flips *flips, Vector *moved);

#endif

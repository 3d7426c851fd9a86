/* Lone variables: those that are in no row and not in H, and that their cost sends to a bound.
 *
 * The methods never see them, so they have no say in the units, the budgets or the random numbers.
 * The rest of a problem then gets the same answer with them and without. */
#ifndef CRO_MODEL_LONE_VARIABLES_H
#define CRO_MODEL_LONE_VARIABLES_H

#include "model/verdict.h"

typedef struct {
    const Model *whole;
    Model model;
    Int *original; /* of each entry of `model`; NULL if that is the whole */
    Status *side; /* by variable of the whole: where a lone one goes, and INACTIVE for the others */
} Connected;

/* A variable with no cost goes to the bound that is nearer to `x`. Bounds beyond `far_limit` do not
 * count. At least one variable is left. The matrices keep their entries in the same places. */
INTERNAL Connected without_lone_variables(Run *run, const Model *whole, const Real *x,
                                          Real far_limit);
/* Shares with `point` if nothing was left out. */
INTERNAL Point connected_point(Run *run, const Connected *connected, const Point *point);
/* Puts them on their bounds in the run's last point. */
INTERNAL void follow_lone_variables(Run *run, const Connected *connected);
/* From a verdict on the connected model to one on the whole. */
INTERNAL void restore_lone_variables(const Connected *connected, const Verdict *from, Verdict *to);

#endif

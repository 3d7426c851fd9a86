/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_LP_TUNING_H
#define CRO_LP_TUNING_H

/* Most of the work is done at a looser tolerance, which leaves more choice of pivots. */
enum { LOOSENING = 256, LOOSE_PHASES = 20, MOST_PHASES = 40 };
/* The dual method goes first, since it has the better weights. But if wrong signs outnumber wrong
 * values by this factor, mending the signs would undo its work, so the primal method goes first. */
enum { DUAL_ADVANTAGE = 10 };
/* A first point needs less accuracy than a result, so its tolerance is this much looser. That also
 * makes its perturbations larger. */
enum { START_LOOSENING = 100 };
/* A step that flips bounds must end on a pivot of at least 1 / FAIR_PIVOT of the largest passed. */
enum { FAIR_PIVOT = 20 };
/* Devex weights drift, so 1 / DRIFT_SHARE of the work of each step counts as wasted. */
enum { DRIFT_SHARE = 10 };
/* With this many probes, about 1 estimate of an edge in 200 is four times too small. */
enum { PROBES = 12 };

#endif

/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_LP_TUNING_H
#define CRO_LP_TUNING_H

/* Most of the work is done at a looser tolerance, which leaves more choice of pivots. */
enum { LOOSENING = 256, LOOSE_PHASES = 20, MOST_PHASES = 40 };
/* The dual method has the better weights, but a far larger repair of the signs undoes its work. */
enum { DUAL_ADVANTAGE = 10 };
/* And a start needs less accuracy. Its perturbations grow with the tolerance. */
enum { START_LOOSENING = 100 };
/* A long step must end on a pivot of this share of the largest that it passed. */
enum { FAIR_PIVOT = 20 };
/* Devex weights drift, so one part in this of each step's work counts as wasted. */
enum { DRIFT_SHARE = 10 };
/* With so many probes, about 1 estimate of an edge in 200 is four times too small. */
enum { PROBES = 12 };

#endif

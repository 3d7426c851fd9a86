/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_INTERIOR_TUNING_H
#define CRO_INTERIOR_TUNING_H

/* For the estimate of the work. */
enum { USUAL_STEPS = 20, PASSES_IN_STEP = 40, SOLVES_IN_STEP = 6 };
/* The limit on steps, and on those in a row that fail to halve the error. */
enum { MOST_STEPS = 200, FAR_PATIENCE = 25, NEAR_PATIENCE = 7, FINAL_PATIENCE = 3 };

#endif

/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_INTERIOR_TUNING_H
#define CRO_INTERIOR_TUNING_H

/* For the estimate of the work. */
enum { PASSES_IN_STEP = 40, SOLVES_IN_STEP = 6 };
/* Nested dissection seldom beats the first ordering by more than this factor. */
enum { GAIN_OF_DISSECTION = 3 };
/* A stretch of entries stays in the second cache. */
enum { WORK_OF_INTERIOR_ENTRY = 10, WORK_OF_STRETCH = 30000 };
/* At the start, a slack counts for at most so many times the usual one. */
enum { FAR_SLACK = 1000 };
/* Steps hardly raise multipliers that start too small, and a QP's are often far above its g. */
enum { QP_DUAL_LIFT = 30 };
/* An LP aims at a gap so many times below Mehrotra's. */
enum { LP_BOLDNESS = 3 };
/* An affine step is short below one part in this. */
enum { SHORT_AFFINE_STEP = 10 };
/* So few undecided constraints cost an LP less in pivots than further steps would. A QP does not
 * end so early: one wrong status can upset its Newton steps, and its pivots are far dearer. */
enum { FEW_UNDECIDED = 10 };
/* The costs that are paid count as small below this share. */
enum { SMALL_COSTS = 1000 };
/* A gap that has grown so much while so many steps gained nothing is diverging. */
enum { DIVERGENT_GROWTH = 10000, DIVERGENT_PATIENCE = 4 };
/* The limit on steps, and on those in a row that fail to halve the error. */
enum { MOST_STEPS = 300, FAR_PATIENCE = 50, FINAL_PATIENCE = 3 };

#endif

/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_INTERIOR_TUNING_H
#define CRO_INTERIOR_TUNING_H

/* A step is estimated to take this many passes over the model and solves, and a factorization. */
enum { PASSES_IN_STEP = 40, SOLVES_IN_STEP = 6 };
/* Nested dissection seldom beats the first ordering by more than this factor. */
enum { GAIN_OF_DISSECTION = 3 };
/* The work for one entry, and for one segment of them. A segment fits in the L2 cache. */
enum { WORK_OF_INTERIOR_ENTRY = 10, WORK_OF_SEGMENT = 30000 };
/* At the start, a slack is capped at this multiple of the typical one. */
enum { FAR_SLACK = 1000 };
/* A QP's first multipliers are raised by this factor. They are often far larger than its g, and
 * the steps are slow to raise multipliers that start too small. */
enum { QP_DUAL_LIFT = 30 };
/* An LP aims at Mehrotra's target for the gap, divided by this. */
enum { LP_BOLDNESS = 3 };
/* An affine step counts as short if its length is below 1 / SHORT_AFFINE_STEP. */
enum { SHORT_AFFINE_STEP = 10 };
/* With this few undecided constraints, pivots finish an LP sooner than more steps. A QP does not
 * end so early: one wrong status can upset its Newton steps, and its pivots are far dearer. */
enum { FEW_UNDECIDED = 10 };
/* If the mean cost that is paid is below 1 / SMALL_COSTS, the dual targets shrink with it. */
enum { SMALL_COSTS = 1000 };
/* The gap is diverging if it has grown by this factor while this many steps gained nothing. */
enum { DIVERGENT_GROWTH = 10000, DIVERGENT_PATIENCE = 4 };
/* The limit on steps, and on those in a row that fail to halve the error. */
enum { MOST_STEPS = 300, FAR_PATIENCE = 50, FINAL_PATIENCE = 3 };

#endif

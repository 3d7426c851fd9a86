/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_FIRST_ORDER_TUNING_H
#define CRO_FIRST_ORDER_TUNING_H

/* The work for a line beside that for its entries, and for a thread's part, which fits in the L2
 * cache. */
enum { WORK_OF_LINE = 3, WORK_OF_GRADIENT_PART = 30000 };
/* The error is measured, and a restart considered, after each run of this many steps. */
enum { STEPS_BETWEEN_LOOKS = 32 };
/* The step length, as a share of the longest that is sure to converge. */
#define STEP_SHARE ((Real)0.998)
/* The rules for a restart, as Lu and Yang have them. */
#define SUFFICIENT_FALL ((Real)0.2)
#define NECESSARY_FALL ((Real)0.8)
#define LONGEST_SHARE 0.36

#endif

/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_FIRST_ORDER_TUNING_H
#define CRO_FIRST_ORDER_TUNING_H

/* A line costs as much as so many entries, and a thread's part stays in the second cache. */
enum { WORK_OF_LINE = 3, WORK_OF_GRADIENT_PART = 30000 };
enum { STEPS_BETWEEN_LOOKS = 32 };
/* Of the longest step that is sure to converge. */
#define STEP_SHARE ((Real)0.998)
/* The rules for a restart, as Lu and Yang have them. */
#define SUFFICIENT_FALL ((Real)0.2)
#define NECESSARY_FALL ((Real)0.8)
#define LONGEST_SHARE 0.36

#endif

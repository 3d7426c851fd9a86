/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_PRESOLVE_TUNING_H
#define CRO_PRESOLVE_TUNING_H

/* Passes go on while each removes at least 1 / FAIR_GAIN of the lines. */
enum { MOST_PRESOLVE_PASSES = 30, FAIR_GAIN = 500 };
/* The most work for each entry of the problem. It is several times the usual, and keeps presolve
 * linear where one long line is changed over and over. */
enum { MOST_PRESOLVE_WORK = 300 };
/* A substitution may add MOST_FILL entries. Its pivot must be at least 1 / SUBSTITUTION_THRESHOLD
 * of the largest entry in its row and in its column. */
enum { MOST_FILL = 2, SUBSTITUTION_THRESHOLD = 100 };
/* The activity of a longer row is found only once in a pass. */
enum { SHORT_ROW = 30 };

#endif

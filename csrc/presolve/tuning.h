/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_PRESOLVE_TUNING_H
#define CRO_PRESOLVE_TUNING_H

/* Passes go on while each removes one line in FAIR_GAIN. */
enum { MOST_PRESOLVE_PASSES = 30, FAIR_GAIN = 500 };
/* For each entry of the problem. That is several times the usual, and keeps presolve linear where
 * one long line is changed over and over. */
enum { MOST_PRESOLVE_WORK = 300 };
/* A substitution may add so many entries, and its pivot is at least this share of its lines. */
enum { MOST_FILL = 2, SUBSTITUTION_THRESHOLD = 100 };
/* The activity of a longer row is found only once in a pass. */
enum { SHORT_ROW = 30 };

#endif

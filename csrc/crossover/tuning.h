/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_CROSSOVER_TUNING_H
#define CRO_CROSSOVER_TUNING_H

/* Passes over the data, before it is worth asking what interior steps would cost. */
enum { FIRST_PASSES = 1400 };
/* From a bare LP the simplex method gets so many passes. It then goes on while so many times the
 * price of each violation would end it within this share of what interior steps would cost. */
enum { SIMPLEX_PASSES = 100, PRICES_PER_VIOLATION = 2, SIMPLEX_PERCENT = 50 };
/* The best point of an LP needs its pushes too, so they may cost this much more. */
enum { LP_PATIENCE = 100 };
/* From so many dual pushes on, it pays to leave out the inactive rows. */
enum { MANY_PUSHES = 300 };
/* Recombination: the rows that it needs, its groups, and the most of n * n for each entry of A. */
enum { FEWEST_RECOMBINED = 1000, RECOMBINED_PER_VARIABLE = 8 };
enum { GROUPS_PER_VARIABLE = 3, DENSE_SUMS = 4 };
/* From so many operations for each entry, Newton's factors are far cheaper than the clean-up's. */
enum { HEAVY_FILL = 50 };

#endif

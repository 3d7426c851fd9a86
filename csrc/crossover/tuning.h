/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_CROSSOVER_TUNING_H
#define CRO_CROSSOVER_TUNING_H

/* Pivots get so many passes over the data before their cost is forecast. Each violation that is
 * left then counts for so many of them. */
enum { PASSES_BEFORE_FORECAST = 100, PRICES_PER_VIOLATION = 2 };
/* Fewer pivots say little about the rest, and many a clean-up needs no more. */
enum { FEWEST_FOR_FORECAST = 100 };
/* From a point, one pivot often mends many violations. One entry in so many is expected to need
 * one. */
enum { NEAR_POINT_SHARE = 100 };
/* The work of pivots takes so many times as long as that of interior steps. */
enum { SLOWNESS_OF_SIMPLEX = 2, SLOWNESS_OF_ACTIVE_SET_STEPS = 3 };
/* And so many times as long as that of first-order steps, which stream through memory. */
enum { SLOWNESS_BESIDE_FIRST_ORDER = 5 };
/* Giving up on a point costs at least so many passes: a new point, and its crossover. */
enum { PASSES_OF_NEW_START = 1400 };
/* First-order steps that converge take about so many passes. Since they may not, they get only one
 * part in FIRST_ORDER_SHARE of what interior steps would cost, if that is more. */
enum { FIRST_ORDER_PASSES = 10000, FIRST_ORDER_SHARE = 4 };
/* An estimate that was given up at a limit is repeated with one that is so many times larger. */
enum { GROWTH_OF_LIMIT = 8 };
/* A round of first-order steps on a working set is worth so many passes over the whole, of which
 * choosing the set takes a tenth. A pivot that has not been measured counts for so many. */
enum { PASSES_IN_ROUND = 100, PASSES_IN_PIVOT = 10 };
/* From so many dual pushes on, it pays to leave out the inactive rows. */
enum { MANY_PUSHES = 300 };
/* Recombination: the rows that it needs, its groups, and the most of n * n for each entry of A. */
enum { FEWEST_RECOMBINED = 1000, RECOMBINED_PER_VARIABLE = 8 };
enum { GROUPS_PER_VARIABLE = 3, DENSE_SUMS = 4 };
/* From so many operations for each entry, Newton's factors are far cheaper than the clean-up's. */
enum { HEAVY_FILL = 50 };

#endif

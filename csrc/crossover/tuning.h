/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_CROSSOVER_TUNING_H
#define CRO_CROSSOVER_TUNING_H

/* Work is counted in *passes*. One pass reads each entry of the model once. */

/* Pivots run for this many passes before their remaining cost is first forecast. */
enum { PASSES_BEFORE_FORECAST = 100 };
/* The forecast expects this many pivots for each violation that is left. */
enum { PRICES_PER_VIOLATION = 2 };
/* Fewer pivots than this say little about the rest, and many clean-ups need no more. */
enum { FEWEST_FOR_FORECAST = 100 };
/* From a point near the solution, one pivot often removes many violations. So the forecast expects
 * at most (n + m) / NEAR_POINT_SHARE more pivots. */
enum { NEAR_POINT_SHARE = 100 };
/* The time of a unit of work in pivots, over that of a unit in interior steps. */
enum { SLOWNESS_OF_SIMPLEX = 2, SLOWNESS_OF_ACTIVE_SET_STEPS = 3 };
/* The same ratio to first-order steps, which are quicker still since they stream through memory. */
enum { SLOWNESS_BESIDE_FIRST_ORDER = 5 };
/* The fewest passes that giving up on a point costs: those of a new point and of its crossover. */
enum { PASSES_OF_NEW_START = 1400 };
/* First-order steps that converge take about FIRST_ORDER_PASSES. Where interior steps would cost
 * far more, they get that cost over FIRST_ORDER_SHARE, and no more, since they may not converge. */
enum { FIRST_ORDER_PASSES = 10000, FIRST_ORDER_SHARE = 4 };
/* An estimate of the cost of interior steps stops at a limit. Each new limit is this much larger.
 */
enum { GROWTH_OF_LIMIT = 8 };
/* The passes over the whole model that a round of first-order steps on a working set may cost.
 * Choosing the set takes a tenth of that. */
enum { PASSES_IN_ROUND = 100 };
/* The passes that a pivot is assumed to cost, until one has been measured. */
enum { PASSES_IN_PIVOT = 10 };
/* With at least this many dual pushes, it pays to leave out the inactive rows. */
enum { MANY_PUSHES = 300 };
/* Recombination needs this many active rows, in all and for each variable. */
enum { FEWEST_RECOMBINED = 1000, RECOMBINED_PER_VARIABLE = 8 };
/* It sums them in GROUPS_PER_VARIABLE * n groups. Those sums are dense, so n * n may be at most
 * DENSE_SUMS times the entries of A. */
enum { GROUPS_PER_VARIABLE = 3, DENSE_SUMS = 4 };
/* Once the factors take this many operations for each entry, Newton's symmetric ones are far
 * cheaper than the LU of the clean-up. */
enum { HEAVY_FILL = 50 };

#endif

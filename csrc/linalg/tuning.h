/* This folder's speed heuristics. No verdict rests on them. */
#ifndef CRO_LINALG_TUNING_H
#define CRO_LINALG_TUNING_H

/* Scaling. Full convergence would let the factors drift geometrically along chains. */
enum { BALANCING_SWEEPS = 20, EQUILIBRATING_SWEEPS = 8 };
/* Multiply-adds in a product that cost as much as an entry of a sparse loop. */
enum { PRODUCTS_PER_WORK = 24 };
/* The LU's pivot search, and what a pivot costs apart from the rows that it meets. */
enum { LINES_TO_SEARCH = 4, WORK_OF_PIVOT = 150 };
/* The fill that a pivot on a row that has grown may cause. */
enum { FILL_PER_ENTRY = 10, FILL_ALWAYS_ALLOWED = 1000000 };
/* When a long row is indexed, and the memory for that. */
enum { LONG_ROW = 64, LENGTH_RATIO = 8, MAP_ROOM_PER_ENTRY = 16 };
/* When dense fronts pay, and when the dense phase does. */
enum { SMALLEST_FRONT = 12, FEWEST_PIVOTS = 2, LONGEST_ROW_IN_FRONTS = 16 };
enum { SMALLEST_DENSE_ORDER = 12, FULL_SHARE_ORDER = 50 };
/* The least sizes at which the LDL' joins leaves, uses a matrix product, and gathers for a solve.
 */
enum { SHORTEST_COLUMN = 12, SHORTEST_PRODUCT = 16, SLIGHT_HEIGHT = 24 };
/* Eliminating so few rows costs less than counting the entries of all the columns. */
enum { FEW_ROWS = 32 };

#endif

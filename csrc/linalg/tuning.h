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
enum { LONG_ROW = 64, LENGTH_RATIO = 8, MAP_PLACES_PER_ENTRY = 16 };
/* When dense fronts pay, and when the dense phase does. */
enum { SMALLEST_FRONT = 12, FEWEST_PIVOTS = 2, LONGEST_ROW_IN_FRONTS = 16 };
enum { SMALLEST_DENSE_ORDER = 12, FULL_SHARE_ORDER = 50 };
/* The least sizes at which the LDL' joins leaves, uses a matrix product, and gathers for a solve.
 */
enum { SHORTEST_COLUMN = 12, SHORTEST_PRODUCT = 16, SLIGHT_HEIGHT = 12 };
/* The most rows of a simplicial column, and of one that is a leaf. Its list grows as the square. */
enum { LONGEST_SIMPLICIAL = 12, LONGEST_LEAF = 32 };
/* Wider supernodes would make better products, but leave threads waiting for each other. */
enum { WIDEST_SUPERNODE = 144 };
/* The work of one part of a factorization. A subtree is one part if it has at most this share. */
enum { SMALLEST_LDL_PART = 20000, LARGEST_SUBTREE = 4000000, SUBTREE_SHARE = 16 };
/* The factor's values are set in blocks of this size, which fit in the L2 cache. */
enum { ASSEMBLED_AT_ONCE = 32768 };
/* A solve shares its simplicial columns among threads as forests, each of at least this size. */
enum { MOST_FORESTS = 4, SMALLEST_FOREST = 20000 };
/* Operations of a factorization, for each entry of the matrix. Above the first two figures, another
 * ordering and nested dissection are tried. The last two decide whether the variables or the rows
 * are eliminated first, as a block. */
enum {
    WORTH_REORDERING = 5000,
    WORTH_DISSECTING = 20000,
    CHEAP_BLOCK = 40,
    BLOCK_ADVANTAGE = 2000
};
/* That choice is made only if it affects at least 1 / CONTESTED_SHARE of the operations. */
enum { CONTESTED_SHARE = 4 };
/* With at least this many rows for each column, the rows are eliminated first. */
enum { TALL_RATIO = 4 };
/* A line is dense if it has DENSE_LINE entries, and DENSE_RATIO times as many as the mean. */
enum { DENSE_LINE = 40, DENSE_RATIO = 10 };
/* Nested dissection ends at parts of this size, or number. */
enum { SMALLEST_PART = 200, MOST_PARTS = 64 };
/* The search for a separator: where contraction ends, its starts there, and its passes and idle
 * moves. */
enum { SMALLEST_GRAPH = 100, SEPARATOR_SEEDS = 4, SEPARATOR_PASSES = 8, SEPARATOR_PATIENCE = 200 };
/* Eliminating this few rows costs less than counting the entries of all the columns. */
enum { FEW_ROWS = 32 };
/* Rows are folded if there are FOLDED_COLUMNS columns for each, and the dense result has at most
 * SPARSEST_FOLD places for each entry. Its work is FOLDED_SPEED times as quick as sparse work. */
enum { FOLDED_COLUMNS = 3, SPARSEST_FOLD = 8, FOLDED_SPEED = 4 };

#endif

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
enum { SHORTEST_COLUMN = 12, SHORTEST_PRODUCT = 16, SLIGHT_HEIGHT = 12 };
/* The most rows of a simplicial column, and of one that is a leaf. Its list grows as the square. */
enum { LONGEST_SIMPLICIAL = 12, LONGEST_LEAF = 32 };
/* Wider supernodes would make better products, but leave threads waiting for each other. */
enum { WIDEST_SUPERNODE = 144 };
/* The work of one part of a factorization. A subtree is one part if it has at most this share. */
enum { SMALLEST_LDL_PART = 20000, LARGEST_SUBTREE = 4000000, SUBTREE_SHARE = 16 };
/* So many values of the factor stay in the second cache while they are set. */
enum { ASSEMBLED_AT_ONCE = 32768 };
/* A solve parts its simplicial columns into strands, of so many entries at least. */
enum { MOST_STRANDS = 4, SMALLEST_STRAND = 20000 };
/* A further ordering is tried while the factorizations would take so many operations for each entry
 * of the matrix. One block goes first only if that costs no more than so many. */
enum {
    WORTH_REORDERING = 5000,
    WORTH_DISSECTING = 20000,
    CHEAP_BLOCK = 40,
    BLOCK_ADVANTAGE = 2000
};
/* Whether it does matters only if one part in so many of its operations is contested. */
enum { CONTESTED_SHARE = 4 };
/* With so many rows to a column, the rows go first. */
enum { TALL_RATIO = 4 };
/* A line is dense if it has so many entries, and is so many times the mean. */
enum { DENSE_LINE = 40, DENSE_RATIO = 10 };
/* Nested dissection ends at parts of this size, or number. */
enum { SMALLEST_PART = 200, MOST_PARTS = 64 };
/* The search for a separator: where contraction ends, its starts there, and its passes and idle
 * moves. */
enum { SMALLEST_GRAPH = 100, SEPARATOR_SEEDS = 4, SEPARATOR_PASSES = 8, SEPARATOR_PATIENCE = 200 };
/* Eliminating so few rows costs less than counting the entries of all the columns. */
enum { FEW_ROWS = 32 };
/* Folding: the least columns to a row, the most places to an entry, and its speed beside that. */
enum { FOLDED_COLUMNS = 3, SPARSEST_FOLD = 8, FOLDED_SPEED = 4 };

#endif

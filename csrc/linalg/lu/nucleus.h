/* What is left of the matrix once its singletons are gone. Private to this folder.
 *
 * It is held by rows with values and by columns as a pattern. A column's pattern may still name
 * rows that have left; those have a row_count of 0. A row may hold zeros. */
#ifndef CRO_LINALG_LU_NUCLEUS_H
#define CRO_LINALG_LU_NUCLEUS_H

#include "linalg/buckets.h"
#include "linalg/lu/elimination.h"

enum { EXTRA_CAPACITY = 4 };

/* Where the entries of a long row are. Without it, each short pivot row that meets the long one
 * would cost a pass over it, and the factorization would take quadratic time. */
typedef struct RowMap {
    Int *offset; /* in the row, by column; stale for a column that it lacks */
    Int cursor;  /* where a large entry was last seen */
    struct RowMap *next_free;
} RowMap;

typedef struct {
    Elimination *elimination;
    Run *run;
    LuLines rows;
    Int *row_limit, *row_count;
    Real *row_largest; /* up to twice too large in a row with a map */
    Int grown_row;     /* one that has reached its growth_limit, or NONE */
    Int *column_start, *column_end, *column_limit, *column_count, *pattern;
    Int pattern_used, pattern_capacity;
    Buckets rows_by_count, columns_by_count; /* the lines worth searching at this stage */
    Int live_rows, live_columns, listed_rows;
    int64_t entries, entries_allowed; /* the limit concerns the pivots on grown rows */
    Real stage_limit;
    Real *pivot_row; /* scattered; otherwise all zero */
    Int *seen_in_row;
    RowMap **map, *free_map; /* by row; NULL for most */
    int64_t maps_allowed;
} Nucleus;

static inline bool row_is_admitted(const Nucleus *nucleus, Int i) {
    return nucleus->row_largest[i] >= nucleus->stage_limit * staging_size(nucleus->elimination, i);
}

/* Does nothing once too much memory has gone into maps. */
INTERNAL void map_row(Nucleus *nucleus, Int i);

/* Maps a row that is far longer than a line which meets it. */
static inline void map_if_long(Nucleus *nucleus, Int i, Int other_length) {
    if ((nucleus->row_count[i] - LONG_ROW) / LENGTH_RATIO > other_length && !nucleus->map[i])
        map_row(nucleus, i);
}

/* NONE if the row, which has a map, lacks the column. */
static inline Int find_by_map(const Nucleus *nucleus, Int i, Int j) {
    const LuLines *rows = &nucleus->rows;
    const Int offset = nucleus->map[i]->offset[j];
    return offset < rows->end[i] - rows->start[i] && rows->index[rows->start[i] + offset] == j
               ? rows->start[i] + offset
               : NONE;
}

/* The row must have the column. */
static inline Int find_in_row(const Nucleus *nucleus, Int i, Int j) {
    if (nucleus->map[i])
        return find_by_map(nucleus, i, j);
    Int entry = nucleus->rows.start[i];
    while (nucleus->rows.index[entry] != j)
        entry++;
    return entry;
}

/* These keep the lists and the counts in step with the rows. */
INTERNAL void list_row(Nucleus *nucleus, Int i);
INTERNAL void unlist_row(Nucleus *nucleus, Int i);
INTERNAL void relist_column(Nucleus *nucleus, Int j);
INTERNAL void retire_row(Nucleus *nucleus, Int i);
INTERNAL void discard_dependent_row(Nucleus *nucleus, Int i);
/* After an elimination in the row, and with its row_largest set. */
INTERNAL void reassess_row(Nucleus *nucleus, Int i);

#endif

/* What the phases of the LU factorization share. Private to this folder.
 *
 * A column is numbered here by its place among the offered columns of A. Each pivot appends one
 * line to lu->lower_columns (indexed by row) and one to lu->upper_rows (indexed by column); the
 * indices become slots when all pivots are known. */
#ifndef CRO_LINALG_LU_ELIMINATION_H
#define CRO_LINALG_LU_ELIMINATION_H

#include "linalg/lu/factors.h"

typedef struct {
    Lu *lu;
    const LuRule *rule;
    Sparse rows; /* of the offered columns */
    Int *label;  /* of each column */
    Int *slot_of_column;
    Int *row_count, *column_count; /* of the entries not yet eliminated */
    Real *row_size;                /* the scale of each row's rounding errors */
    Real *growth_limit;            /* beyond which a row of the nucleus must be pivoted on */
    bool grew_densely; /* the dense phase cannot do that, so its factors are not to be used */
} Elimination;

/* Rows that have shrunk wait for those that have not: a pivot row that is mostly rounding error
 * would spread it. Each stage admits rows down to this share of the previous stage's limit. */
#define LU_STAGE_FACTOR ((Real)0.01)

/* What a stage's limit is a share of. */
static inline Real staging_size(const Elimination *elimination, Int i) {
    return real_max(elimination->row_size[i], elimination->rule->usual_row_size);
}

/* Entries appended to the two factors between these calls belong to this pivot. */
static inline void open_pivot(Lu *lu, Int row, Int label, Real pivot) {
    const Int slot = lu->rank;
    lu->slot_of_row[row] = slot;
    lu->row_of_slot[slot] = row;
    lu->label_of_slot[slot] = label;
    lu->inverse_pivot[slot] = 1 / pivot;
    lu->lower_columns.start[slot] = lu->lower_columns.used;
    lu->upper_rows.start[slot] = lu->upper_rows.used;
}

static inline void close_pivot(Lu *lu) {
    lu->lower_columns.end[lu->rank] = lu->lower_columns.used;
    lu->upper_rows.end[lu->rank++] = lu->upper_rows.used;
}

#endif

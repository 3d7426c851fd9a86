/* A rank-revealing sparse LU factorization of columns of [A -I], with Forrest-Tomlin updates.
 *
 * A column is known by its label: j < n for column j of A, n + i for the logical column -e_i.
 * The factorized matrix B is always square and non-singular: of the labels offered, an independent
 * subset is taken, and logical columns complete it.
 *
 * The factors are stored by slot, the place of a pivot in the elimination order, so that they are
 * truly triangular. An update retires the slot of the leaving column and opens a new last one.
 * Entries that refer to a retired slot stay where they are; its zero inverse pivot disarms them. */
#ifndef CRO_LINALG_LU_FACTORS_H
#define CRO_LINALG_LU_FACTORS_H

#include "base/sparse.h"
#include "linalg/dense/triangles.h"
#include "linalg/tuning.h"

typedef struct {
    /* A pivot is at least this share of the largest entry in its row. */
    Real threshold;
    /* A row is dependent once elimination has shrunk it to this share of its size, which counts as
     * no less than least_row_size. */
    Real rank_tolerance, least_row_size;
    /* A row that is smaller than this from the start waits its turn, as if it had shrunk. */
    Real usual_row_size;
    /* The density at which the remainder is treated as a dense matrix. */
    double dense_share;
    /* The columns compete, so even one with a single entry must pass the threshold. */
    bool selecting;
    /* A row that is updated all along a chain can grow geometrically in spite of any threshold.
     * Once it has grown by this factor it becomes a pivot row, unless that fills in hugely
     * and the growth is not yet ruinous. */
    Real most_growth;
} LuRule;

/* Lines of entries in one growing store. */
typedef struct {
    Int *start, *end, *index;
    Real *value;
    Int used, capacity;
} LuLines;

/* A vector by slot, with its non-zeros listed beside their values. */
typedef struct {
    Int label; /* whose it is, or NONE */
    Int count, *slot;
    Real *value;
} LuPacked;

/* An entry of an update's row, in the list of the slot that it reads. */
typedef struct {
    Int next, to; /* `to` is the slot that the update opened */
    Real value;
} LuReader;

/* The part of the factors among a run of slots that has filled in. The sparse lines hold the rest.
 */
typedef struct {
    Int first;
    DenseFactors factors;
} LuBlock;

typedef struct {
    Run *run;
    const Sparse *columns;
    Int order, rank, updates, update_limit;
    Int logicals;            /* that were offered; they have the first slots */
    int64_t sparse_entries;  /* of the fresh factors */
    int64_t logical_entries; /* those of them in the rows of the logicals */
    Real drop_tolerance;     /* solves treat smaller values as zero */
    Real discarded;          /* the largest share of a dependent row that was thrown away */

    Int *slot_of_row, *row_of_slot, *slot_of_label, *label_of_slot;
    Real *inverse_pivot;
    LuLines lower_columns, lower_rows, upper_columns, upper_rows;
    LuBlock block;
    Int *upper_row_limit; /* where the space of each of upper_rows ends */
    LuLines etas; /* update k moves slot retired_slot[k] to order + k, less this row's product */
    Int *retired_slot;
    LuReader *readers; /* the same by columns, for a solve that meets few of them */
    Int *first_reader, reader_capacity;

    /* Solves work in `work`, all zero between them. Each non-zero has its bit in `marks`, and each
     * block of words with a bit in it has its flag in `marked_blocks`. */
    Real *work;
    uint64_t *marks;
    bool *marked_blocks;
    LuPacked spike, inverse_row; /* the halves of solves that an update needs */
    LuPacked scratch;

    int64_t factor_work, update_work; /* what factorizing cost, and what updates have cost since */
} Lu;

INTERNAL void lu_create(Lu *lu, Run *run, const Sparse *columns, Int update_limit);
INTERNAL LuLines lu_lines_create(Run *run, Int lines, int64_t capacity);
INTERNAL void lu_lines_grow(Run *run, LuLines *lines, Int extra);

static inline void lu_lines_reserve(Run *run, LuLines *lines, Int extra) {
    if (extra > lines->capacity - lines->used)
        lu_lines_grow(run, lines, extra);
}

static inline void lu_lines_append(LuLines *lines, Int index, Real value) {
    lines->index[lines->used] = index;
    lines->value[lines->used++] = value;
}

/* Moves a line to the end of the store with space for `capacity` entries; returns where that ends.
 */
INTERNAL Int lu_lines_relocate(Run *run, LuLines *lines, Int line, Int capacity);

/* The rows and the labels are permutations of the slots, and the workspace is clear. */
INTERNAL bool lu_slots_are_consistent(const Lu *lu);

enum { LU_WORD_SHIFT = 6, LU_BLOCK_SHIFT = 10 };

#endif

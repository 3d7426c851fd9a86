/* What the stages of prove_rows_independent share.
 *
 * Each stage returns a growth: the size of an inverse of the rows that it takes, as far as a random
 * probe shows, with each row's largest entry as its unit. UNLIMITED means that it found none. */
#ifndef CRO_LINALG_RANK_PROOF_H
#define CRO_LINALG_RANK_PROOF_H

#include "base/sparse.h"
#include "linalg/tuning.h"

/* A pivot may be this share of its row. The probe of the inverse is the real test. */
#define PROOF_THRESHOLD ((Real)0.3)

/* Once a column has a single row left, the exclusive-or of the rows still counted names it. */
typedef struct {
    Int count, row;
} ColumnTally;

typedef struct {
    Run *run;
    const Sparse *rows;
    const Int *ignored; /* by column */
    bool *is_left;      /* by row; each of these has an entry that is not ignored */
    Int left, entries_left;
    ColumnTally *tally; /* of the rows that are left; NULL before peel_triangle */
} Proof;

/* Zero in an ignored column. It is a product, since a branch could not be predicted. */
static inline Real counted_entry(const Proof *proof, Int entry) {
    static const Real share[] = {1, 0};
    return proof->rows->value[entry] * share[proof->ignored[proof->rows->index[entry]] != 0];
}

/* Whether elimination has left a row whose largest entry is fit to be a pivot. One that has grown
 * would bring rounding errors of the size that the proof must rule out. */
static inline bool is_sound_pivot(Real size) {
    return size * PROVEN_GROWTH >= 1 && size <= 100;
}

/* Beyond this much elimination the general method, which orders its pivots, is the better one. */
static inline int64_t affordable_work(const Proof *proof) {
    return 200000 + 40 * (int64_t)proof->entries_left;
}

#endif

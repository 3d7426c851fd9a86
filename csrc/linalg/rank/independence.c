#include "linalg/rank/independence.h"

#include "linalg/rank/folded_rows.h"
#include "linalg/rank/sparse_rows.h"
#include "linalg/rank/triangle.h"

/* False if a row has nothing in the columns that count. */
static bool select_rows(Proof *proof, const Int *row_wanted) {
    const Sparse *rows = proof->rows;
    for (Int i = 0; i < rows->lines; i++) {
        proof->is_left[i] = row_wanted[i] != 0;
        if (!proof->is_left[i])
            continue;
        Int e = rows->start[i];
        while (e < rows->start[i + 1] && proof->ignored[rows->index[e]])
            e++;
        if (e == rows->start[i + 1])
            return false;
        proof->left++;
        proof->entries_left += line_length(rows, i);
    }
    return true;
}

/* Folding needs columns to spare, and rows full enough not to fall on the same few. */
static bool suits_folding(const Proof *proof, Int columns) {
    enum { COLUMNS_PER_ROW = 3, SPARSEST = 8, DENSE_SPEED = 4 };
    const double left = (double)proof->left;
    return columns / COLUMNS_PER_ROW > proof->left &&
           left * left <= SPARSEST * (double)proof->entries_left &&
           left * left * left / 3 <= DENSE_SPEED * (double)affordable_work(proof);
}

bool prove_rows_independent(Run *run, const Sparse *rows, const Int *row_wanted,
                            const Int *column_ignored) {
    enum { FEW_ROWS = 32 }; /* eliminating these costs less than a tally of all the columns */
    const Scope scope = scope_open(run);
    Proof proof = {.run = run, .rows = rows, .ignored = column_ignored};
    proof.is_left = NEW(run, bool, rows->lines);
    Int columns = 0;
    for (Int j = 0; j < rows->width; j++)
        columns += column_ignored[j] == 0;
    Real growth = select_rows(&proof, row_wanted) && proof.left <= columns ? 1 : UNLIMITED;
    if (growth <= PROVEN_GROWTH && proof.left > FEW_ROWS)
        growth = peel_triangle(&proof);
    if (growth <= PROVEN_GROWTH && proof.left > 0) {
        const Real folded = suits_folding(&proof, columns) ? probe_folded_rows(&proof) : UNLIMITED;
        growth *= growth * folded <= PROVEN_GROWTH ? folded : probe_sparse_rows(&proof);
    }
    scope_close(run, scope);
    return growth <= PROVEN_GROWTH;
}

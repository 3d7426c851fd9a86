#include "linalg/rank/independence.h"

#include "linalg/rank/folded_rows.h"
#include "linalg/rank/sparse_rows.h"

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

/* Queues the columns with a single row, and returns how many there are. */
static Int tally_columns(Proof *proof, Int *queue) {
    const Sparse *rows = proof->rows;
    ColumnTally *tally = proof->tally;
    for (Int i = 0; i < rows->lines; i++) {
        if (!proof->is_left[i])
            continue;
        FOR_ENTRIES (e, rows, i) {
            ColumnTally *column = &tally[rows->index[e]];
            *column = (ColumnTally){column->count + 1, column->row ^ i};
        }
    }
    Int queued = 0;
    for (Int j = 0; j < rows->width; j++)
        if (tally[j].count == 1 && !proof->ignored[j])
            queue[queued++] = j;
    return queued;
}

/* Takes away each row that has a column to itself, or comes to have one. Meanwhile the transpose of
 * their triangle is solved for a random right-hand side. */
static Real peel_triangle(Proof *proof) {
    const Sparse *rows = proof->rows;
    ColumnTally *tally = proof->tally = NEW_ZEROED(proof->run, ColumnTally, rows->width);
    const Scope scope = scope_open(proof->run);
    Int *queue = NEW(proof->run, Int, rows->width), queued = tally_columns(proof, queue);
    Real *sum = queued > 0 ? NEW_ZEROED(proof->run, Real, rows->width) : NULL, growth = 1;
    /* A long row could be searched once for each of its entries. */
    int64_t allowed_in_vain = 4 * (int64_t)proof->entries_left;
    for (Int next = 0, lone = queued; next < queued && allowed_in_vain > 0; next++) {
        const Int column = queue[next], i = tally[column].row;
        if (tally[column].count != 1)
            continue;
        Real size = 0;
        Int entry = NONE;
        FOR_ENTRIES (e, rows, i) {
            size = real_max(real_abs(counted_entry(proof, e)), size);
            entry = rows->index[e] == column ? e : entry;
        }
        const Real pivot = rows->value[entry];
        /* A far smaller pivot will do in a column that never had another entry: these cannot
         * compound. */
        if (real_abs(pivot) < (next < lone ? SAFE_PIVOT : PROOF_THRESHOLD) * size) {
            allowed_in_vain -= line_length(rows, i);
            continue;
        }
        const Real weight = (run_random_signed(proof->run) - sum[column]) / pivot;
        growth = real_worst(growth, real_abs(weight) * size);
        FOR_ENTRIES (e, rows, i) {
            const Int j = rows->index[e];
            tally[j] = (ColumnTally){tally[j].count - 1, tally[j].row ^ i};
            sum[j] += weight * rows->value[e];
            if (tally[j].count == 1 && !proof->ignored[j])
                queue[queued++] = j;
        }
        proof->is_left[i] = false;
        proof->left--;
        proof->entries_left -= line_length(rows, i);
    }
    scope_close(proof->run, scope);
    return growth;
}

/* Folding needs many more columns than rows, and rows full enough not to fall on the same few. */
static bool suits_folding(const Proof *proof, Int columns) {
    const double left = (double)proof->left;
    return columns / FOLDED_COLUMNS > proof->left &&
           left * left <= SPARSEST_FOLD * (double)proof->entries_left &&
           left * left * left / 3 <= FOLDED_SPEED * (double)affordable_work(proof);
}

bool prove_rows_independent(Run *run, const Sparse *rows, const Int *row_wanted,
                            const Int *column_ignored) {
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

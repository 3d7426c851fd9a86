#include "linalg/rank/triangle.h"

/* A far smaller pivot will do in a column that never had another entry: these cannot compound. */
#define LONE_THRESHOLD DATA_EPSILON_TO(0.25)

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

Real peel_triangle(Proof *proof) {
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
        if (real_abs(pivot) < (next < lone ? LONE_THRESHOLD : PROOF_THRESHOLD) * size) {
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

#include "linalg/rank/sparse_rows.h"

typedef struct {
    Int *pivot_row;              /* of U, by column; NONE if it is not yet a pivot's */
    Real *work;                  /* the row in hand; a zero is in no list */
    Int *touched, touched_count; /* its entries in columns without a pivot */
    bool *pending;               /* its other entries, by row of U */
    Sparse upper;                /* without the pivots, and divided by them */
    Int capacity, *pivot_column;
    Real *probe;
} RowElimination;

/* A tiny number keeps a sum that cancels from being listed again. */
static inline Real never_zero(Real sum) {
    return sum != 0 ? sum : (Real)DBL_MIN;
}

static void take_row(const Proof *proof, RowElimination *elimination, Int i) {
    const Sparse *rows = proof->rows;
    Int *entries = elimination->touched, counted = 0, count = 0;
    FOR_ENTRIES (e, rows, i) {
        entries[counted] = e;
        counted += proof->ignored[rows->index[e]] == 0;
    }
    Real size = 0;
    for (Int k = 0; k < counted; k++)
        size = real_max(real_abs(rows->value[entries[k]]), size);
    const Real factor = 1 / size;
    for (Int k = 0; k < counted; k++) {
        const Int j = rows->index[entries[k]];
        elimination->work[j] = never_zero(factor * rows->value[entries[k]]);
        if (proof->tally)
            proof->tally[j].count--;
        if (elimination->pivot_row[j] == NONE)
            elimination->touched[count++] = j;
        else
            elimination->pending[elimination->pivot_row[j]] = true;
    }
    elimination->touched_count = count;
}

static void subtract_upper_row(RowElimination *elimination, Int k, Real multiplier) {
    const Int *pivot_row = elimination->pivot_row, *index = elimination->upper.index;
    const Real *value = elimination->upper.value;
    Real *work = elimination->work;
    bool *pending = elimination->pending;
    Int *touched = elimination->touched, count = elimination->touched_count;
    FOR_ENTRIES (e, &elimination->upper, k) {
        const Int j = index[e];
        if (work[j] == 0 && pivot_row[j] == NONE)
            touched[count++] = j;
        else if (work[j] == 0)
            pending[pivot_row[j]] = true;
        work[j] = never_zero(work[j] - multiplier * value[e]);
    }
    elimination->touched_count = count;
}

/* Returns what is left of the row's entry of the random vector. */
static Real reduce_row(Run *run, RowElimination *elimination) {
    const Sparse *upper = &elimination->upper;
    Real probe = run_random_signed(run);
    int64_t work = elimination->touched_count + upper->lines / 64;
    const bool *next = elimination->pending, *end = next + upper->lines;
    while ((next = memchr(next, true, (size_t)(end - next))) != NULL) {
        const Int k = (Int)(next - elimination->pending);
        const Real multiplier = elimination->work[elimination->pivot_column[k]];
        elimination->pending[k] = false;
        elimination->work[elimination->pivot_column[k]] = 0;
        probe -= multiplier * elimination->probe[k];
        subtract_upper_row(elimination, k, multiplier);
        work += 4 + line_length(upper, k);
    }
    run_work(run, work);
    return probe;
}

/* Of the entries that pass the threshold, the one whose column has the fewest rows to come. */
static Int choose_column(const Proof *proof, const RowElimination *elimination) {
    Real largest = 0, best_size = 0;
    Int best = NONE, fewest = INT_LARGEST;
    for (Int k = 0; k < elimination->touched_count; k++)
        largest = real_worst(largest, real_abs(elimination->work[elimination->touched[k]]));
    if (!is_sound_pivot(largest))
        return NONE;
    for (Int k = 0; k < elimination->touched_count; k++) {
        const Int j = elimination->touched[k], count = proof->tally ? proof->tally[j].count : 0;
        const Real size = real_abs(elimination->work[j]);
        if (size >= PROOF_THRESHOLD * largest &&
            (count < fewest || (count == fewest && size > best_size))) {
            best = j;
            best_size = size;
            fewest = count;
        }
    }
    return best;
}

static void append_upper_row(Run *run, RowElimination *elimination, Int column, Real probe) {
    Sparse *upper = &elimination->upper;
    Int used = sparse_entries(upper);
    if (elimination->touched_count > elimination->capacity - used) {
        const int64_t capacity = 2 * ((int64_t)used + elimination->touched_count);
        RESIZE(run, upper->index, capacity);
        RESIZE(run, upper->value, capacity);
        elimination->capacity = (Int)capacity;
    }
    const Real inverse = 1 / elimination->work[column];
    for (Int k = 0; k < elimination->touched_count; k++) {
        const Int j = upper->index[used] = elimination->touched[k];
        upper->value[used] = elimination->work[j] * inverse;
        used += j != column && real_abs(elimination->work[j]) > (Real)EPSILON;
        elimination->work[j] = 0;
    }
    elimination->pivot_row[column] = upper->lines;
    elimination->pivot_column[upper->lines] = column;
    elimination->probe[upper->lines] = probe * inverse;
    upper->start[++upper->lines] = used;
}

Real probe_sparse_rows(const Proof *proof) {
    Run *run = proof->run;
    const Int width = proof->rows->width, left = proof->left;
    const int64_t work_limit = run->work + affordable_work(proof);
    RowElimination elimination = {.pivot_row = NEW(run, Int, width),
                                  .work = NEW_ZEROED(run, Real, width),
                                  .touched = NEW(run, Int, width),
                                  .pending = NEW_ZEROED(run, bool, left),
                                  .pivot_column = NEW(run, Int, left),
                                  .probe = NEW(run, Real, left),
                                  .capacity = proof->entries_left,
                                  .upper = sparse_create(run, left, width, proof->entries_left)};
    FILL_WITH_NONE(elimination.pivot_row, width);
    elimination.upper.lines = 0;
    for (Int i = 0; i < proof->rows->lines; i++) {
        if (!proof->is_left[i])
            continue;
        take_row(proof, &elimination, i);
        const Real probe = reduce_row(run, &elimination);
        const Int column = choose_column(proof, &elimination);
        if (column == NONE || run->work > work_limit)
            return UNLIMITED;
        append_upper_row(run, &elimination, column, probe);
    }
    Real growth = 1, *x = elimination.work;
    for (Int k = left - 1; k >= 0; k--) {
        x[elimination.pivot_column[k]] = elimination.probe[k] - line_dot(&elimination.upper, k, x);
        growth = real_worst(growth, real_abs(x[elimination.pivot_column[k]]));
    }
    return growth;
}

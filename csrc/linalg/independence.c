#include "linalg/independence.h"

/* With each row's largest entry as its unit, an inverse up to this size (1e8) leaves no doubt. */
#define PROVEN_GROWTH DATA_EPSILON_TO(-0.51)
/* A pivot may be this share of its row. The probe of the inverse is the real test. */
#define PROOF_THRESHOLD ((Real)0.3)
/* Far less will do in a column that never had another entry, since such pivots cannot compound. */
#define LONE_THRESHOLD DATA_EPSILON_TO(0.25)

/* Once a column has a single row left, the exclusive-or of the rows still counted names it. */
typedef struct {
    Int count, row;
} ColumnTally;

typedef struct {
    Run *run;
    const Sparse *rows;
    const Int *ignored;
    Real *size; /* of each row that is left; zero for the others */
    Int left, entries_left;
    ColumnTally *tally;
} Proof;

/* False if a row has nothing in the columns that count. */
static bool measure_rows(Proof *proof, const Int *row_wanted) {
    const Sparse *rows = proof->rows;
    for (Int i = 0; i < rows->lines; i++) {
        if (row_wanted[i] == 0)
            continue;
        Real size = 0;
        FOR_ENTRIES (e, rows, i)
            if (real_abs(rows->value[e]) > size && !proof->ignored[rows->index[e]])
                size = real_abs(rows->value[e]);
        if (size == 0)
            return false;
        proof->size[i] = size;
        proof->left++;
        proof->entries_left += line_length(rows, i);
    }
    return true;
}

static Int tally_columns(Proof *proof, Int *queue) {
    const Sparse *rows = proof->rows;
    ColumnTally *tally = proof->tally;
    for (Int i = 0; i < rows->lines; i++) {
        if (proof->size[i] == 0)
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

/* Removes each row that has a column to itself, solving with the transpose of that triangle for a
 * random right-hand side on the way. Returns the largest entry of the solution. */
static Real peel_triangle(Proof *proof) {
    const Sparse *rows = proof->rows;
    proof->tally = NEW_ZEROED(proof->run, ColumnTally, rows->width);
    const Scope scope = scope_open(proof->run);
    Int *queue = NEW(proof->run, Int, rows->width), queued = tally_columns(proof, queue);
    Real *sum = queued > 0 ? NEW_ZEROED(proof->run, Real, rows->width) : NULL, growth = 1;
    int64_t searched_in_vain = 0; /* a long row could be searched once for each of its entries */
    for (Int next = 0, original = queued; next < queued; next++) {
        const Real threshold = next < original ? LONE_THRESHOLD : PROOF_THRESHOLD;
        const ColumnTally pivot = proof->tally[queue[next]];
        if (pivot.count != 1 || searched_in_vain > 4 * (int64_t)sparse_entries(rows))
            continue;
        Int entry = rows->start[pivot.row];
        while (rows->index[entry] != queue[next])
            entry++;
        if (real_abs(rows->value[entry]) < threshold * proof->size[pivot.row]) {
            searched_in_vain += entry - rows->start[pivot.row];
            continue;
        }
        const Real weight = (run_random_signed(proof->run) - sum[queue[next]]) / rows->value[entry];
        growth = real_worst(growth, real_abs(weight) * proof->size[pivot.row]);
        FOR_ENTRIES (e, rows, pivot.row) {
            const Int j = rows->index[e];
            ColumnTally *column = &proof->tally[j];
            *column = (ColumnTally){column->count - 1, column->row ^ pivot.row};
            sum[j] += weight * rows->value[e];
            if (column->count == 1 && !proof->ignored[j])
                queue[queued++] = j;
        }
        proof->size[pivot.row] = 0;
        proof->left--;
        proof->entries_left -= line_length(rows, pivot.row);
    }
    scope_close(proof->run, scope);
    return growth;
}

/* A column's part in the elimination: none, open, or else the pivot of row (its role - FIRST_PIVOT)
 * of U. */
enum { UNUSED_COLUMN, OPEN_COLUMN, FIRST_PIVOT };

/* Gaussian elimination of the remaining rows in their own order. Only U is kept: L is applied to a
 * random vector as it appears. */
typedef struct {
    Int *role;
    Real *work; /* the row in hand, in the columns that are used; a zero is in no list */
    Int *touched, touched_count;
    bool *pending; /* by row of U */
    Sparse upper;  /* without the pivots, and divided by them */
    Int capacity, *pivot_column;
    Real *probe;
} RowElimination;

static void open_column(RowElimination *elimination, Int j) {
    elimination->role[j] = OPEN_COLUMN;
    elimination->work[j] = 0;
}

/* Opens the unused column in which the row is largest. A fair entry will do, once enough were seen.
 */
static void nominate_column(const Proof *proof, RowElimination *elimination, Int i) {
    enum { ENOUGH_SEEN = 1000 };
    const Sparse *rows = proof->rows;
    Int best = NONE;
    Real largest = 0;
    FOR_ENTRIES (e, rows, i) {
        const Int j = rows->index[e];
        if (real_abs(rows->value[e]) > largest && !proof->ignored[j] &&
            elimination->role[j] == UNUSED_COLUMN) {
            largest = real_abs(rows->value[e]);
            best = j;
        }
        if (e - rows->start[i] > ENOUGH_SEEN && largest >= PROOF_THRESHOLD * proof->size[i])
            break;
    }
    if (best != NONE)
        open_column(elimination, best);
}

/* Of a very wide matrix only a column for each row is used, and a few more to choose from. */
static void open_columns(const Proof *proof, RowElimination *elimination, bool wide) {
    enum { ROWS_PER_SPARE = 2 };
    for (Int j = 0; !wide && j < proof->rows->width; j++)
        if (!proof->ignored[j])
            open_column(elimination, j);
    for (Int i = 0, seen = 0; wide && i < proof->rows->lines; i++) {
        if (proof->size[i] == 0)
            continue;
        nominate_column(proof, elimination, i);
        if (seen++ % ROWS_PER_SPARE == 0)
            nominate_column(proof, elimination, i);
    }
}

/* Adds a multiple of a line, in the columns that are used. */
static void add_to_row(RowElimination *elimination, const Sparse *lines, Int line, Real factor) {
    const Int *roles = elimination->role, *index = lines->index;
    const Real *value = lines->value;
    Real *work = elimination->work;
    bool *pending = elimination->pending;
    Int *touched = elimination->touched, count = elimination->touched_count;
    FOR_ENTRIES (e, lines, line) {
        const Int j = index[e], role = roles[j];
        if (role == UNUSED_COLUMN)
            continue;
        if (work[j] == 0 && role == OPEN_COLUMN)
            touched[count++] = j;
        else if (work[j] == 0)
            pending[role - FIRST_PIVOT] = true;
        /* A speck keeps a sum that cancels from being listed again. */
        const Real sum = work[j] + factor * value[e];
        work[j] = sum != 0 ? sum : (Real)DBL_MIN;
    }
    elimination->touched_count = count;
}

/* Returns what is left of the row's entry of the random vector. */
static Real reduce_row(const Proof *proof, RowElimination *elimination, Int i) {
    const Sparse *rows = proof->rows, *upper = &elimination->upper;
    elimination->touched_count = 0;
    add_to_row(elimination, rows, i, 1 / proof->size[i]);
    if (proof->tally)
        FOR_ENTRIES (e, rows, i)
            proof->tally[rows->index[e]].count--;
    Real probe = run_random_signed(proof->run);
    int64_t work = line_length(rows, i) + upper->lines / 64;
    const bool *next = elimination->pending, *end = next + upper->lines;
    while ((next = memchr(next, true, (size_t)(end - next))) != NULL) {
        const Int k = (Int)(next - elimination->pending);
        const Real multiplier = elimination->work[elimination->pivot_column[k]];
        elimination->pending[k] = false;
        elimination->work[elimination->pivot_column[k]] = 0;
        probe -= multiplier * elimination->probe[k];
        add_to_row(elimination, upper, k, -multiplier);
        work += 4 + line_length(upper, k);
    }
    run_work(proof->run, work);
    return probe;
}

/* Of the entries that pass the threshold, the one whose column has the fewest rows to come. */
static Int choose_column(const Proof *proof, const RowElimination *elimination) {
    Real largest = 0, best_size = 0;
    Int best = NONE, fewest = INT_LARGEST;
    for (Int k = 0; k < elimination->touched_count; k++)
        largest = real_worst(largest, real_abs(elimination->work[elimination->touched[k]]));
    /* Growth would bring rounding errors of the size that the proof must rule out. */
    if (largest * PROVEN_GROWTH < 1 || largest > 100)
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
    elimination->role[column] = FIRST_PIVOT + upper->lines;
    elimination->pivot_column[upper->lines] = column;
    elimination->probe[upper->lines] = probe * inverse;
    upper->start[++upper->lines] = used;
}

/* The size of the inverse of a square part of the rows that are left, as far as a probe shows. It
 * gives up on much fill, which needs a proper ordering. */
static Real probe_remainder(const Proof *proof, bool wide) {
    enum { WORK_PER_ENTRY = 40, WORK_ALWAYS_ALLOWED = 200000 };
    Run *run = proof->run;
    const Int width = proof->rows->width, left = proof->left;
    const int64_t work_limit =
        run->work + WORK_ALWAYS_ALLOWED + WORK_PER_ENTRY * (int64_t)proof->entries_left;
    RowElimination elimination = {.role = NEW_ZEROED(run, Int, width),
                                  .work = NEW(run, Real, width),
                                  .touched = NEW(run, Int, width),
                                  .pending = NEW_ZEROED(run, bool, left),
                                  .pivot_column = NEW(run, Int, left),
                                  .probe = NEW(run, Real, left),
                                  .capacity = proof->entries_left,
                                  .upper = sparse_create(run, left, width, proof->entries_left)};
    const Sparse *upper = &elimination.upper;
    elimination.upper.lines = 0;
    open_columns(proof, &elimination, wide);
    for (Int i = 0; i < proof->rows->lines; i++) {
        if (proof->size[i] == 0)
            continue;
        const Real probe = reduce_row(proof, &elimination, i);
        const Int column = choose_column(proof, &elimination);
        if (column == NONE || run->work > work_limit)
            return UNLIMITED;
        append_upper_row(run, &elimination, column, probe);
    }
    Real growth = 1, *x = elimination.work;
    for (Int k = upper->lines - 1; k >= 0; k--) {
        x[elimination.pivot_column[k]] = elimination.probe[k] - line_dot(upper, k, x);
        growth = real_worst(growth, real_abs(x[elimination.pivot_column[k]]));
    }
    return growth;
}

bool prove_rows_independent(Run *run, const Sparse *rows, const Int *row_wanted,
                            const Int *column_ignored) {
    enum { FEW_ROWS = 32 }; /* eliminating these costs less than a tally of all the columns */
    enum { WIDE = 3 };
    const Scope scope = scope_open(run);
    Proof proof = {.run = run, .rows = rows, .ignored = column_ignored};
    proof.size = NEW_ZEROED(run, Real, rows->lines);
    Int columns = 0;
    for (Int j = 0; j < rows->width; j++)
        columns += column_ignored[j] == 0;
    Real growth = measure_rows(&proof, row_wanted) && proof.left <= columns ? 1 : UNLIMITED;
    if (growth <= PROVEN_GROWTH && proof.left > FEW_ROWS)
        growth = peel_triangle(&proof);
    if (growth <= PROVEN_GROWTH && proof.left > 0) {
        const Real narrowed =
            columns / WIDE > proof.left ? probe_remainder(&proof, true) : UNLIMITED;
        growth *= growth * narrowed <= PROVEN_GROWTH ? narrowed : probe_remainder(&proof, false);
    }
    scope_close(run, scope);
    return growth <= PROVEN_GROWTH;
}

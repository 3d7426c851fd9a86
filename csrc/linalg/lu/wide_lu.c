#include "linalg/lu/wide_lu.h"

#include "linalg/buckets.h"

/* A pivot is at least this share of the largest entry in its row. */
#define WIDE_THRESHOLD ((Real)0.1)
/* What is left of its terms by cancellation below this share (8e-31) is zero. */
#define WIDE_CANCELLATION (16 * (Real)EPSILON * (Real)EPSILON)

enum { WORK_OF_WIDE_TERM = 20 };

/* The rows and columns that have no pivot yet, by the number of their entries. */
typedef struct {
    WideLu *lu;
    Int *row_count, *column_count;
    Buckets rows, columns;
    Int *entry_in_column; /* of the row that is being changed; otherwise NONE */
} Remainder;

void wide_lu_create(WideLu *lu, Run *run) {
    *lu = (WideLu){.run = run, .entry = NEW(run, WideEntry, 0)};
    lu->first_in_row = NEW(run, Int, 0);
    lu->first_in_column = NEW(run, Int, 0);
    lu->pivot = NEW(run, Int, 0);
    lu->step_of_row = NEW(run, Int, 0);
}

static void change_count(Buckets *buckets, Int *count, Int line, Int change) {
    buckets_remove(buckets, line);
    buckets_insert(buckets, line, count[line] += change);
}

static Int insert_entry(Remainder *rest, Int i, Int j, Real value) {
    WideLu *lu = rest->lu;
    if (lu->used == lu->capacity) {
        RESIZE(lu->run, lu->entry, 2 * (int64_t)lu->capacity + lu->order);
        lu->capacity = 2 * lu->capacity + lu->order;
    }
    lu->entry[lu->used] = (WideEntry){widen(value),        real_abs(value),       i, j,
                                      lu->first_in_row[i], lu->first_in_column[j]};
    change_count(&rest->rows, rest->row_count, i, 1);
    change_count(&rest->columns, rest->column_count, j, 1);
    return lu->first_in_row[i] = lu->first_in_column[j] = lu->used++;
}

static bool awaits_elimination(const WideLu *lu, Int e, Int step) {
    const Int i = lu->entry[e].row;
    return i != NONE && (lu->step_of_row[i] == NONE || lu->step_of_row[i] > step);
}

/* A column with one entry, or else the sparsest fair choice in the shortest row. */
static Int choose_wide_pivot(const Remainder *rest, Int step) {
    const WideLu *lu = rest->lu;
    const WideEntry *entry = lu->entry;
    if (buckets_first(&rest->rows, 0) != NONE || buckets_first(&rest->columns, 0) != NONE)
        return NONE;
    const Int lone = buckets_first(&rest->columns, 1);
    for (Int e = lone == NONE ? NONE : lu->first_in_column[lone]; e != NONE;
         e = entry[e].next_in_column)
        if (awaits_elimination(lu, e, step))
            return e;
    Int i = NONE, best = NONE;
    for (Int count = 1; i == NONE; count++)
        i = buckets_first(&rest->rows, count);
    Real largest = 0;
    for (Int e = lu->first_in_row[i]; e != NONE; e = entry[e].next_in_row)
        largest = real_max(largest, real_abs(entry[e].value.high));
    for (Int e = lu->first_in_row[i]; e != NONE; e = entry[e].next_in_row)
        if (real_abs(entry[e].value.high) >= WIDE_THRESHOLD * largest &&
            (best == NONE ||
             rest->column_count[entry[e].column] < rest->column_count[entry[best].column]))
            best = e;
    return best;
}

/* Takes the multiplier and the zeros out of a row's list, and forgets where its entries are. */
static void tidy_wide_row(Remainder *rest, Int i, Int multiplier) {
    WideEntry *entry = rest->lu->entry;
    for (Int *link = &rest->lu->first_in_row[i]; *link != NONE;) {
        WideEntry *here = &entry[*link];
        const bool zero =
            *link != multiplier && real_abs(here->value.high) <= WIDE_CANCELLATION * here->terms;
        rest->entry_in_column[here->column] = NONE;
        if (zero) {
            here->row = NONE;
            change_count(&rest->columns, rest->column_count, here->column, -1);
        }
        if (zero || *link == multiplier) {
            change_count(&rest->rows, rest->row_count, i, -1);
            *link = here->next_in_row;
        } else {
            link = &here->next_in_row;
        }
    }
}

static void eliminate_wide_entry(Remainder *rest, Int target, Int pivot) {
    WideLu *lu = rest->lu;
    const Int i = lu->entry[target].row, source = lu->entry[pivot].row;
    const Wide multiplier = wide_divide(lu->entry[target].value, lu->entry[pivot].value);
    lu->entry[target].value = multiplier;
    for (Int e = lu->first_in_row[i]; e != NONE; e = lu->entry[e].next_in_row)
        rest->entry_in_column[lu->entry[e].column] = e;
    for (Int e = lu->first_in_row[source]; e != NONE; e = lu->entry[e].next_in_row) {
        if (e == pivot)
            continue;
        const Int j = lu->entry[e].column, known = rest->entry_in_column[j];
        const Int place = known != NONE ? known : insert_entry(rest, i, j, 0);
        const Wide term = wide_multiply(multiplier, lu->entry[e].value);
        lu->entry[place].value = wide_subtract(lu->entry[place].value, term);
        lu->entry[place].terms = real_max(lu->entry[place].terms, real_abs(term.high));
    }
    tidy_wide_row(rest, i, target);
    run_work(lu->run, WORK_OF_WIDE_TERM * (int64_t)(1 + rest->row_count[i]));
}

static void eliminate_wide_pivot(Remainder *rest, Int step) {
    WideLu *lu = rest->lu;
    const Int pivot = lu->pivot[step], i = lu->entry[pivot].row, j = lu->entry[pivot].column;
    lu->step_of_row[i] = step;
    for (Int e = lu->first_in_column[j]; e != NONE; e = lu->entry[e].next_in_column)
        if (awaits_elimination(lu, e, step))
            eliminate_wide_entry(rest, e, pivot);
    for (Int e = lu->first_in_row[i]; e != NONE; e = lu->entry[e].next_in_row)
        change_count(&rest->columns, rest->column_count, lu->entry[e].column, -1);
    buckets_remove(&rest->rows, i);
    buckets_remove(&rest->columns, j);
}

bool wide_lu_factorize(WideLu *lu, const Sparse *rows) {
    Run *run = lu->run;
    const Int order = lu->order = rows->lines;
    lu->used = 0;
    RESIZE(run, lu->first_in_row, order);
    RESIZE(run, lu->first_in_column, order);
    RESIZE(run, lu->pivot, order);
    RESIZE(run, lu->step_of_row, order);
    const Scope scope = scope_open(run);
    Remainder rest = {.lu = lu, .row_count = NEW_ZEROED(run, Int, order)};
    rest.column_count = NEW_ZEROED(run, Int, order);
    rest.entry_in_column = NEW(run, Int, order);
    rest.rows = buckets_create(run, order, order + 1);
    rest.columns = buckets_create(run, order, order + 1);
    for (Int k = 0; k < order; k++) {
        lu->first_in_row[k] = lu->first_in_column[k] = lu->step_of_row[k] = NONE;
        rest.entry_in_column[k] = NONE;
        buckets_insert(&rest.rows, k, 0);
        buckets_insert(&rest.columns, k, 0);
    }
    for (Int i = 0; i < order; i++)
        FOR_ENTRIES (e, rows, i)
            insert_entry(&rest, i, rows->index[e], rows->value[e]);
    Int step = 0;
    for (; step < order && (lu->pivot[step] = choose_wide_pivot(&rest, step)) != NONE; step++)
        eliminate_wide_pivot(&rest, step);
    scope_close(run, scope);
    run->lu.factorizations++;
    return step == order;
}

void wide_lu_solve(const WideLu *lu, Wide *rhs, Wide *solution) {
    const WideEntry *entry = lu->entry;
    for (Int step = 0; step < lu->order; step++) {
        const WideEntry *pivot = &entry[lu->pivot[step]];
        const Wide known = rhs[pivot->row];
        for (Int e = known.high != 0 ? lu->first_in_column[pivot->column] : NONE; e != NONE;
             e = entry[e].next_in_column)
            if (awaits_elimination(lu, e, step))
                rhs[entry[e].row] =
                    wide_subtract(rhs[entry[e].row], wide_multiply(entry[e].value, known));
    }
    for (Int step = lu->order - 1; step >= 0; step--) {
        const WideEntry *pivot = &entry[lu->pivot[step]];
        Wide sum = rhs[pivot->row];
        for (Int e = lu->first_in_row[pivot->row]; e != NONE; e = entry[e].next_in_row)
            if (e != lu->pivot[step])
                sum = wide_subtract(sum, wide_multiply(entry[e].value, solution[entry[e].column]));
        solution[pivot->column] = wide_divide(sum, pivot->value);
    }
    run_work(lu->run, WORK_OF_WIDE_TERM * (int64_t)lu->used);
}

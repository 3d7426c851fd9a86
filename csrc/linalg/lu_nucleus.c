/* Markowitz elimination with threshold pivoting by rows, after Suhl and Suhl (1990).
 *
 * The active matrix is held by rows with values and by columns as a pattern. A column's pattern may
 * still name rows that have left; those have a row_count of 0. */
#include "linalg/buckets.h"
#include "linalg/lu_elimination.h"

enum { LINES_TO_SEARCH = 4, SMALLEST_DENSE_ORDER = 12, SPARE_ROOM = 4 };

/* A difference that is this small beside its operands is the rounding error of an exact zero. */
#define CANCELLATION (16 * (Real)EPSILON)

typedef struct {
    Elimination *elimination;
    Run *run;
    LuLines rows;
    Int *row_room, *row_count;
    Real *row_largest;
    Int *column_start, *column_end, *column_room, *column_count, *pattern;
    Int pattern_used, pattern_capacity;
    Buckets rows_by_count, columns_by_count; /* the lines worth searching at this stage */
    Int live_rows, live_columns, listed_rows;
    int64_t entries;
    Real stage_limit;
    Real *pivot_row; /* scattered; otherwise all zero */
    Int *seen_in_row;
} Nucleus;

typedef struct {
    Int row, column;
    int64_t fill;
    Real share;
} Pivot;

static bool row_is_admitted(const Nucleus *nucleus, Int i) {
    return nucleus->row_largest[i] >= nucleus->stage_limit * nucleus->elimination->row_size[i];
}

static void unlist_row(Nucleus *nucleus, Int i) {
    nucleus->listed_rows -= nucleus->rows_by_count.previous[i] != NONE;
    buckets_remove(&nucleus->rows_by_count, i);
}

static void list_row(Nucleus *nucleus, Int i) {
    if (nucleus->row_count[i] > 0 && row_is_admitted(nucleus, i)) {
        buckets_insert(&nucleus->rows_by_count, i, nucleus->row_count[i]);
        nucleus->listed_rows++;
    }
}

static void relist_column(Nucleus *nucleus, Int j) {
    buckets_remove(&nucleus->columns_by_count, j);
    if (nucleus->column_count[j] > 0)
        buckets_insert(&nucleus->columns_by_count, j, nucleus->column_count[j]);
}

static void load_nucleus(Nucleus *nucleus) {
    const Elimination *elimination = nucleus->elimination;
    const Sparse *source = &elimination->rows;
    Run *run = nucleus->run;
    const Int height = source->lines, width = source->width;
    LuLines *rows = &nucleus->rows;
    *rows = lu_lines_create(run, height,
                            2 * nucleus->entries + SPARE_ROOM * (int64_t)nucleus->live_rows);
    nucleus->row_room = NEW(run, Int, height);
    nucleus->row_largest = NEW(run, Real, height);
    nucleus->column_start = NEW(run, Int, width);
    nucleus->column_end = NEW(run, Int, width);
    nucleus->column_room = NEW(run, Int, width);
    nucleus->pattern = NEW(run, Int, 2 * nucleus->entries + SPARE_ROOM * (int64_t)width);
    nucleus->pattern_capacity = 2 * (Int)nucleus->entries + SPARE_ROOM * width;
    nucleus->pivot_row = NEW_ZEROED(run, Real, width);
    nucleus->seen_in_row = NEW(run, Int, width);
    nucleus->rows_by_count = buckets_create(run, height, int_max(height, width));
    nucleus->columns_by_count = buckets_create(run, width, int_max(height, width));
    for (Int j = 0; j < width; j++) {
        if (elimination->slot_of_column[j] != NONE)
            nucleus->column_count[j] = 0;
        nucleus->column_start[j] = nucleus->column_end[j] = nucleus->pattern_used;
        if (nucleus->column_count[j] > 0) {
            nucleus->live_columns++;
            nucleus->pattern_used += nucleus->column_count[j] + SPARE_ROOM;
        }
        nucleus->column_room[j] = nucleus->pattern_used;
    }
    for (Int i = 0; i < height; i++) {
        if (nucleus->row_count[i] == 0)
            continue;
        Real largest = 0;
        rows->start[i] = rows->used;
        FOR_ENTRIES (e, source, i) {
            const Int j = source->index[e];
            if (elimination->slot_of_column[j] == NONE) {
                lu_lines_append(rows, j, source->value[e]);
                nucleus->pattern[nucleus->column_end[j]++] = i;
                largest = real_max(largest, real_abs(source->value[e]));
            }
        }
        rows->end[i] = rows->used;
        nucleus->row_room[i] = rows->used += SPARE_ROOM;
        nucleus->row_largest[i] = largest;
    }
    run_work(run, 4 * nucleus->entries);
}

static Int find_in_row(const LuLines *rows, Int i, Int j) {
    Int entry = rows->start[i];
    while (rows->index[entry] != j)
        entry++;
    return entry;
}

static void consider_pivot(Pivot *best, Pivot candidate) {
    if (candidate.fill < best->fill || candidate.share > best->share)
        *best = candidate;
}

/* False if the column has no entry that could be a pivot at this stage. */
static bool search_column(const Nucleus *nucleus, Int j, Pivot *best) {
    const Elimination *elimination = nucleus->elimination;
    const LuRule *rule = elimination->rule;
    const int64_t others = nucleus->column_count[j] - 1;
    const bool forced = others == 0 && !rule->selecting;
    bool usable = false;
    for (Int k = nucleus->column_start[j]; k < nucleus->column_end[j]; k++) {
        const Int i = nucleus->pattern[k];
        if (nucleus->row_count[i] == 0 || !row_is_admitted(nucleus, i))
            continue;
        const int64_t fill = others * (nucleus->row_count[i] - 1);
        if (fill > best->fill) {
            usable = true;
            continue;
        }
        const Real size = real_abs(nucleus->rows.value[find_in_row(&nucleus->rows, i, j)]);
        const Real share = size / nucleus->row_largest[i];
        if (share >= rule->threshold ||
            (forced && size >= nucleus->stage_limit * elimination->row_size[i])) {
            usable = true;
            consider_pivot(best, (Pivot){i, j, fill, share});
        }
    }
    return usable;
}

static void search_row(const Nucleus *nucleus, Int i, Pivot *best) {
    const LuLines *rows = &nucleus->rows;
    const Real largest = nucleus->row_largest[i];
    const Real least = nucleus->elimination->rule->threshold * largest;
    const int64_t others = nucleus->row_count[i] - 1;
    for (Int e = rows->start[i]; e < rows->end[i]; e++) {
        const Real size = real_abs(rows->value[e]);
        const int64_t fill = others * (nucleus->column_count[rows->index[e]] - 1);
        if (size >= least && fill <= best->fill)
            consider_pivot(best, (Pivot){i, rows->index[e], fill, size / largest});
    }
}

/* Some row is listed, and its largest entry qualifies, so this finds a pivot. */
static Pivot choose_pivot(Nucleus *nucleus) {
    Buckets *columns = &nucleus->columns_by_count, *rows = &nucleus->rows_by_count;
    Pivot best = {NONE, NONE, INT64_MAX, 0};
    int searched = 0, useless = 0;
    for (Int count = 1; best.fill > (int64_t)(count - 1) * (count - 1); count++) {
        const int64_t least_fill = (int64_t)(count - 1) * (count - 1);
        for (Int j = buckets_first(columns, count); j != NONE && useless < LINES_TO_SEARCH;
             j = columns->next[j]) {
            if (!search_column(nucleus, j, &best)) {
                buckets_remove(columns, j);
                useless += count > 2; /* searching a long column for nothing is dear */
            } else if (++searched >= LINES_TO_SEARCH || best.fill <= least_fill) {
                return best;
            }
        }
        for (Int i = buckets_first(rows, count); i != NONE; i = rows->next[i]) {
            search_row(nucleus, i, &best);
            if (++searched >= LINES_TO_SEARCH || best.fill <= least_fill)
                return best;
        }
        if (count >= int_max(nucleus->live_rows, nucleus->live_columns))
            break;
    }
    return best;
}

static void add_to_column(Nucleus *nucleus, Int j, Int i) {
    if (nucleus->column_end[j] == nucleus->column_room[j]) {
        const Int room = 2 * nucleus->column_count[j] + SPARE_ROOM;
        if (room > nucleus->pattern_capacity - nucleus->pattern_used) {
            const int64_t capacity = (int64_t)nucleus->pattern_capacity * 3 / 2 + room;
            RESIZE(nucleus->run, nucleus->pattern, capacity);
            nucleus->pattern_capacity = (Int)capacity;
        }
        Int *pattern = nucleus->pattern, end = nucleus->pattern_used;
        for (Int k = nucleus->column_start[j]; k < nucleus->column_end[j]; k++) {
            pattern[end] = pattern[k];
            end += nucleus->row_count[pattern[k]] > 0;
        }
        nucleus->column_start[j] = nucleus->pattern_used;
        nucleus->column_end[j] = end;
        nucleus->column_room[j] = nucleus->pattern_used += room;
    }
    nucleus->pattern[nucleus->column_end[j]++] = i;
    nucleus->column_count[j]++;
}

static void remove_from_column(Nucleus *nucleus, Int j, Int i) {
    Int k = nucleus->column_start[j];
    while (nucleus->pattern[k] != i)
        k++;
    nucleus->pattern[k] = nucleus->pattern[--nucleus->column_end[j]];
    nucleus->column_count[j]--;
}

static void retire_row(Nucleus *nucleus, Int i) {
    nucleus->entries -= nucleus->row_count[i];
    nucleus->row_count[i] = 0;
    nucleus->live_rows--;
}

static void discard_dependent_row(Nucleus *nucleus, Int i) {
    const LuLines *rows = &nucleus->rows;
    Lu *lu = nucleus->elimination->lu;
    lu->discarded =
        real_max(lu->discarded, nucleus->row_largest[i] / nucleus->elimination->row_size[i]);
    for (Int e = rows->start[i]; e < rows->end[i]; e++) {
        nucleus->column_count[rows->index[e]]--;
        relist_column(nucleus, rows->index[e]);
    }
    retire_row(nucleus, i);
}

/* Subtracts a multiple of the pivot row (the last line of upper_rows, also scattered) from row i.
 */
static void update_row(Nucleus *nucleus, Int i, Real multiplier) {
    const Lu *lu = nucleus->elimination->lu;
    const Int first = lu->upper_rows.start[lu->rank], length = lu->upper_rows.used - first;
    const Real *pivot_row = nucleus->pivot_row;
    LuLines *rows = &nucleus->rows;
    Int *seen = nucleus->seen_in_row, end = rows->end[i], shared = 0;
    Real largest = 0;
    for (Int e = end - 1; e >= rows->start[i]; e--) {
        const Int j = rows->index[e];
        const Real before = rows->value[e], after = before - multiplier * pivot_row[j];
        shared += pivot_row[j] != 0;
        seen[j] = i;
        rows->value[e] = after;
        if (real_abs(after) <= CANCELLATION * real_abs(before) && pivot_row[j] != 0) {
            remove_from_column(nucleus, j, i);
            rows->index[e] = rows->index[--end];
            rows->value[e] = rows->value[end];
        } else {
            largest = real_max(largest, real_abs(after));
        }
    }
    rows->end[i] = end;
    if (shared < length) {
        if (length - shared > nucleus->row_room[i] - end) {
            const Int needed = end - rows->start[i] + length - shared;
            nucleus->row_room[i] =
                lu_lines_relocate(nucleus->run, rows, i, needed + needed / 2 + SPARE_ROOM);
            end = rows->end[i];
        }
        for (Int k = first; k < first + length; k++) {
            const Int j = lu->upper_rows.index[k];
            if (seen[j] != i) {
                rows->index[end] = j;
                rows->value[end] = -multiplier * pivot_row[j];
                largest = real_max(largest, real_abs(rows->value[end++]));
                add_to_column(nucleus, j, i);
            }
        }
        rows->end[i] = end;
    }
    nucleus->row_largest[i] = largest;
    run_work(nucleus->run, 10 + length + 2 * (int64_t)(end - rows->start[i]));
}

static void eliminate_from_row(Nucleus *nucleus, Int i, Pivot pivot, Real pivot_value) {
    Elimination *elimination = nucleus->elimination;
    LuLines *rows = &nucleus->rows;
    const Int entry = find_in_row(rows, i, pivot.column), last = --rows->end[i];
    const Real multiplier = rows->value[entry] / pivot_value;
    rows->index[entry] = rows->index[last];
    rows->value[entry] = rows->value[last];
    lu_lines_append(&elimination->lu->lower_columns, i, multiplier);
    update_row(nucleus, i, multiplier);

    const Real subtracted = real_abs(multiplier) * nucleus->row_largest[pivot.row];
    elimination->row_size[i] = real_max(elimination->row_size[i], subtracted);
    const Int count = rows->end[i] - rows->start[i];
    nucleus->entries += count - nucleus->row_count[i];
    nucleus->row_count[i] = count;
    unlist_row(nucleus, i);
    if (nucleus->row_largest[i] > elimination->rule->rank_tolerance * elimination->row_size[i])
        list_row(nucleus, i);
    else
        discard_dependent_row(nucleus, i);
}

static void eliminate_pivot(Nucleus *nucleus, Pivot pivot) {
    Elimination *elimination = nucleus->elimination;
    Lu *lu = elimination->lu;
    const LuLines *rows = &nucleus->rows;
    const Real value = rows->value[find_in_row(rows, pivot.row, pivot.column)];
    lu_lines_reserve(nucleus->run, &lu->upper_rows, nucleus->row_count[pivot.row]);
    lu_lines_reserve(nucleus->run, &lu->lower_columns, nucleus->column_count[pivot.column]);
    elimination->slot_of_column[pivot.column] = lu->rank;
    open_pivot(lu, pivot.row, elimination->label[pivot.column], value);
    for (Int e = rows->start[pivot.row]; e < rows->end[pivot.row]; e++) {
        const Int j = rows->index[e];
        nucleus->column_count[j]--;
        if (j != pivot.column && rows->value[e] != 0) {
            lu_lines_append(&lu->upper_rows, j, rows->value[e]);
            nucleus->pivot_row[j] = rows->value[e];
            nucleus->seen_in_row[j] = NONE;
        }
    }
    unlist_row(nucleus, pivot.row);
    retire_row(nucleus, pivot.row);
    for (Int k = nucleus->column_start[pivot.column]; k < nucleus->column_end[pivot.column]; k++)
        if (nucleus->row_count[nucleus->pattern[k]] > 0)
            eliminate_from_row(nucleus, nucleus->pattern[k], pivot, value);
    nucleus->column_count[pivot.column] = 0;
    for (Int e = rows->start[pivot.row]; e < rows->end[pivot.row]; e++) {
        const Int j = rows->index[e];
        nucleus->pivot_row[j] = 0;
        nucleus->live_columns -= nucleus->column_count[j] == 0;
        relist_column(nucleus, j);
    }
    close_pivot(lu);
    run_work(nucleus->run, 50);
}

static bool has_filled_in(const Nucleus *nucleus) {
    const double area = (double)nucleus->live_rows * (double)nucleus->live_columns;
    return nucleus->live_rows >= SMALLEST_DENSE_ORDER &&
           (double)nucleus->entries >= nucleus->elimination->rule->dense_share * area;
}

static void hand_over_to_dense(Nucleus *nucleus) {
    Run *run = nucleus->run;
    const Sparse *source = &nucleus->elimination->rows;
    const LuLines *rows = &nucleus->rows;
    DenseRemainder dense = {0};
    dense.row = NEW(run, Int, nucleus->live_rows);
    dense.column = NEW(run, Int, nucleus->live_columns);
    Int *place = nucleus->seen_in_row;
    for (Int j = 0; j < source->width; j++) {
        if (nucleus->column_count[j] > 0) {
            place[j] = dense.columns;
            dense.column[dense.columns++] = j;
        }
    }
    dense.value = NEW_ZEROED(run, Real, (int64_t)nucleus->live_rows * dense.columns);
    for (Int i = 0; i < source->lines; i++) {
        if (nucleus->row_count[i] == 0)
            continue;
        Real *line = dense.value + (ptrdiff_t)dense.rows * dense.columns;
        for (Int e = rows->start[i]; e < rows->end[i]; e++)
            line[place[rows->index[e]]] = rows->value[e];
        dense.row[dense.rows++] = i;
    }
    eliminate_dense(nucleus->elimination, &dense);
}

static void begin_stage(Nucleus *nucleus) {
    const Elimination *elimination = nucleus->elimination;
    const Real tolerance = elimination->rule->rank_tolerance;
    nucleus->stage_limit = real_max(nucleus->stage_limit * LU_STAGE_FACTOR, tolerance);
    for (Int i = elimination->rows.lines - 1; i >= 0; i--) {
        if (nucleus->row_count[i] == 0)
            continue;
        if (nucleus->row_largest[i] > tolerance * elimination->row_size[i])
            list_row(nucleus, i);
        else
            discard_dependent_row(nucleus, i);
    }
    if (nucleus->listed_rows > 0)
        for (Int j = elimination->rows.width - 1; j >= 0; j--)
            relist_column(nucleus, j);
}

void eliminate_nucleus(Elimination *elimination) {
    Nucleus nucleus = {.elimination = elimination,
                       .run = elimination->lu->run,
                       .row_count = elimination->row_count,
                       .column_count = elimination->column_count,
                       .stage_limit = 1};
    for (Int i = 0; i < elimination->rows.lines; i++) {
        if (elimination->lu->slot_of_row[i] != NONE)
            nucleus.row_count[i] = 0;
        nucleus.live_rows += nucleus.row_count[i] > 0;
        nucleus.entries += nucleus.row_count[i];
    }
    if (nucleus.live_rows == 0)
        return;
    load_nucleus(&nucleus);
    while (nucleus.live_rows > 0) {
        if (has_filled_in(&nucleus)) {
            hand_over_to_dense(&nucleus);
            return;
        }
        if (nucleus.listed_rows == 0) {
            begin_stage(&nucleus);
            continue;
        }
        const Pivot pivot = choose_pivot(&nucleus);
        if (pivot.row == NONE)
            run_fail(nucleus.run, CRO_UNSYMMETRIC_FACTOR_FAILED, "the LU factorization overflowed");
        eliminate_pivot(&nucleus, pivot);
    }
}

#include "linalg/lu/row_operation.h"

/* A difference that is this small beside its operands is the rounding error of an exact zero. */
#define CANCELLATION (16 * (Real)EPSILON)

static void add_to_column(Nucleus *nucleus, Int j, Int i) {
    if (nucleus->column_end[j] == nucleus->column_limit[j]) {
        const Int length = 2 * nucleus->column_count[j] + EXTRA_CAPACITY;
        if (length > nucleus->pattern_capacity - nucleus->pattern_used) {
            const int64_t capacity = (int64_t)nucleus->pattern_capacity * 3 / 2 + length;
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
        nucleus->column_limit[j] = nucleus->pattern_used += length;
    }
    nucleus->pattern[nucleus->column_end[j]++] = i;
    nucleus->column_count[j]++;
}

static void reserve_in_row(Nucleus *nucleus, Int i, Int extra) {
    LuLines *rows = &nucleus->rows;
    if (extra > nucleus->row_limit[i] - rows->end[i]) {
        const Int needed = rows->end[i] - rows->start[i] + extra;
        nucleus->row_limit[i] =
            lu_lines_relocate(nucleus->run, rows, i, needed + needed / 2 + EXTRA_CAPACITY);
    }
}

/* The row's last entry takes its place. */
static inline void remove_from_row(Nucleus *nucleus, Int i, Int entry) {
    LuLines *rows = &nucleus->rows;
    const Int last = --rows->end[i];
    rows->index[entry] = rows->index[last];
    rows->value[entry] = rows->value[last];
    if (nucleus->map[i])
        nucleus->map[i]->offset[rows->index[entry]] = entry - rows->start[i];
}

/* In a long column it stays as a zero, since searching for it there would cost too much. */
static void cancel_entry(Nucleus *nucleus, Int i, Int entry) {
    enum { LONG_COLUMN = 500 };
    const Int j = nucleus->rows.index[entry];
    Int k = nucleus->column_start[j];
    nucleus->rows.value[entry] = 0;
    if (nucleus->column_end[j] - k > LONG_COLUMN)
        return;
    while (nucleus->pattern[k] != i)
        k++;
    nucleus->pattern[k] = nucleus->pattern[--nucleus->column_end[j]];
    nucleus->column_count[j]--;
    remove_from_row(nucleus, i, entry);
}

static void subtract_by_scanning(Nucleus *nucleus, Int i, Real multiplier) {
    const Lu *lu = nucleus->elimination->lu;
    const Int first = lu->upper_rows.start[lu->rank], length = lu->upper_rows.used - first;
    const Real *pivot_row = nucleus->pivot_row;
    LuLines *rows = &nucleus->rows;
    Int *seen = nucleus->seen_in_row, shared = 0;
    Real largest = 0;
    for (Int e = rows->end[i] - 1, start = rows->start[i]; e >= start; e--) {
        const Int j = rows->index[e];
        const Real before = rows->value[e], after = before - multiplier * pivot_row[j];
        shared += pivot_row[j] != 0;
        seen[j] = i;
        rows->value[e] = after;
        if (real_abs(after) <= CANCELLATION * real_abs(before) && pivot_row[j] != 0)
            cancel_entry(nucleus, i, e);
        else
            largest = real_max(largest, real_abs(after));
    }
    if (shared < length) {
        reserve_in_row(nucleus, i, length - shared);
        Int end = rows->end[i];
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
    run_work(nucleus->run, 10 + length + 2 * (int64_t)(rows->end[i] - rows->start[i]));
}

/* The bound on the row's entries stands if one is at least half as large. `seen` is such an entry,
 * or a smaller one. */
static Real confirm_largest(const Nucleus *nucleus, Int i, Real bound, Real seen) {
    RowMap *map = nucleus->map[i];
    const LuLines *rows = &nucleus->rows;
    const Int first = rows->start[i], count = rows->end[i] - first;
    Int looked = 0;
    for (; seen < bound / 2 && looked < count; looked++) {
        if (map->cursor >= count)
            map->cursor = 0;
        seen = real_max(seen, real_abs(rows->value[first + map->cursor]));
        map->cursor += seen < bound / 2;
    }
    run_work(nucleus->run, looked);
    return seen < bound / 2 ? seen : bound;
}

static void subtract_by_map(Nucleus *nucleus, Int i, Real multiplier) {
    const Lu *lu = nucleus->elimination->lu;
    const LuLines *upper = &lu->upper_rows;
    const Int first = upper->start[lu->rank], length = upper->used - first;
    RowMap *map = nucleus->map[i];
    LuLines *rows = &nucleus->rows;
    Real largest = 0;
    reserve_in_row(nucleus, i, length);
    for (Int k = first; k < first + length; k++) {
        const Int j = upper->index[k];
        Int e = find_by_map(nucleus, i, j);
        if (e == NONE) {
            e = rows->end[i]++;
            rows->index[e] = j;
            rows->value[e] = 0;
            map->offset[j] = e - rows->start[i];
            add_to_column(nucleus, j, i);
        }
        const Real before = rows->value[e], after = before - multiplier * upper->value[k];
        rows->value[e] = after;
        if (real_abs(after) <= CANCELLATION * real_abs(before))
            cancel_entry(nucleus, i, e);
        else
            largest = real_max(largest, real_abs(after));
    }
    nucleus->row_largest[i] =
        confirm_largest(nucleus, i, real_max(nucleus->row_largest[i], largest), largest);
    run_work(nucleus->run, 10 + 4 * (int64_t)length);
}

Real subtract_pivot_row(Nucleus *nucleus, Int i, Int column, Real pivot) {
    const Lu *lu = nucleus->elimination->lu;
    map_if_long(nucleus, i, lu->upper_rows.used - lu->upper_rows.start[lu->rank]);
    const Int entry = find_in_row(nucleus, i, column);
    const Real multiplier = nucleus->rows.value[entry] / pivot;
    remove_from_row(nucleus, i, entry);
    if (nucleus->map[i])
        subtract_by_map(nucleus, i, multiplier);
    else
        subtract_by_scanning(nucleus, i, multiplier);
    return multiplier;
}

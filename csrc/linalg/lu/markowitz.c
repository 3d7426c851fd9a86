#include "linalg/lu/markowitz.h"

#include "linalg/lu/dense_phase.h"
#include "linalg/lu/front.h"
#include "linalg/lu/pivot_search.h"
#include "linalg/lu/row_operation.h"

static void load_nucleus(Nucleus *nucleus) {
    Elimination *elimination = nucleus->elimination;
    const Sparse *source = &elimination->rows;
    Run *run = nucleus->run;
    const Int height = source->lines, width = source->width;
    LuLines *rows = &nucleus->rows;
    *rows = lu_lines_create(run, height,
                            2 * nucleus->entries + EXTRA_CAPACITY * (int64_t)nucleus->live_rows);
    nucleus->row_limit = NEW(run, Int, height);
    nucleus->row_largest = NEW(run, Real, height);
    elimination->growth_limit = NEW(run, Real, height);
    nucleus->column_start = NEW(run, Int, width);
    nucleus->column_end = NEW(run, Int, width);
    nucleus->column_limit = NEW(run, Int, width);
    nucleus->pattern = NEW(run, Int, 2 * nucleus->entries + EXTRA_CAPACITY * (int64_t)width);
    nucleus->pattern_capacity = 2 * (Int)nucleus->entries + EXTRA_CAPACITY * width;
    nucleus->pivot_row = NEW_ZEROED(run, Real, width);
    nucleus->seen_in_row = NEW(run, Int, width);
    nucleus->map = NEW_ZEROED(run, RowMap *, height);
    nucleus->entries_allowed = FILL_PER_ENTRY * nucleus->entries + FILL_ALWAYS_ALLOWED;
    nucleus->maps_allowed = MAP_PLACES_PER_ENTRY * (nucleus->entries / width + 1);
    nucleus->rows_by_count = buckets_create(run, height, int_max(height, width));
    nucleus->columns_by_count = buckets_create(run, width, int_max(height, width));
    for (Int j = 0; j < width; j++) {
        if (elimination->slot_of_column[j] != NONE)
            nucleus->column_count[j] = 0;
        nucleus->column_start[j] = nucleus->column_end[j] = nucleus->pattern_used;
        if (nucleus->column_count[j] > 0) {
            nucleus->live_columns++;
            nucleus->pattern_used += nucleus->column_count[j] + EXTRA_CAPACITY;
        }
        nucleus->column_limit[j] = nucleus->pattern_used;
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
        nucleus->row_limit[i] = rows->used += EXTRA_CAPACITY;
        nucleus->row_largest[i] = largest;
        elimination->growth_limit[i] = elimination->rule->most_growth * elimination->row_size[i];
    }
    run_work(run, 4 * nucleus->entries);
}

static void eliminate_from_row(Nucleus *nucleus, Int i, Pivot pivot, Real pivot_value) {
    Elimination *elimination = nucleus->elimination;
    const Real multiplier = subtract_pivot_row(nucleus, i, pivot.column, pivot_value);
    lu_lines_append(&elimination->lu->lower_columns, i, multiplier);
    const Real subtracted = real_abs(multiplier) * nucleus->row_largest[pivot.row];
    elimination->row_size[i] = real_max(elimination->row_size[i], subtracted);
    reassess_row(nucleus, i);
}

static void eliminate_pivot(Nucleus *nucleus, Pivot pivot) {
    Elimination *elimination = nucleus->elimination;
    Lu *lu = elimination->lu;
    const LuLines *rows = &nucleus->rows;
    const Real value = rows->value[find_in_row(nucleus, pivot.row, pivot.column)];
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
    run_work(nucleus->run, WORK_OF_PIVOT);
}

/* The larger the remainder, the greater the dense kernels' advantage. */
static bool has_filled_in(const Nucleus *nucleus) {
    const double rows = (double)nucleus->live_rows, area = rows * (double)nucleus->live_columns;
    const double discount = rows <= FULL_SHARE_ORDER ? 1 : 0.5 + 0.5 * FULL_SHARE_ORDER / rows;
    const double share = nucleus->elimination->rule->dense_share;
    return nucleus->live_rows >= SMALLEST_DENSE_ORDER && share <= 1 &&
           (double)nucleus->entries >= discount * share * area;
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
    Panel *entries = &nucleus->elimination->lu->block.factors.entries;
    entries->stride = dense.stride = dense_stride(dense.columns);
    dense.value = RESIZE(run, entries->at, nucleus->live_rows * (int64_t)dense.stride);
    for (Int i = 0; i < source->lines; i++) {
        if (nucleus->row_count[i] == 0)
            continue;
        Real *line = CLEAR(dense.value + dense.rows * dense.stride, dense.columns);
        for (Int e = rows->start[i]; e < rows->end[i]; e++)
            line[place[rows->index[e]]] = rows->value[e];
        dense.row[dense.rows++] = i;
    }
    eliminate_dense(nucleus->elimination, &dense);
}

static void begin_stage(Nucleus *nucleus) {
    const Elimination *elimination = nucleus->elimination;
    const Real tolerance = elimination->rule->rank_tolerance;
    nucleus->stage_limit *= LU_STAGE_FACTOR;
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
                       .grown_row = NONE,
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
        eliminate_in_front(&nucleus);
    }
}

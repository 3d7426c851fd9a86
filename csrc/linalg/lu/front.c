#include "linalg/lu/front.h"

/* The lines that have no entry outside come first. */
typedef struct {
    Int count, closed, *name;
} FrontLines;

typedef struct {
    Nucleus *nucleus;
    FrontLines rows, columns;
    Panel value;
    Int pivots; /* they are moved to the diagonal */
} Front;

static Real *front_row(const Front *front, Int row) {
    return panel_from(front->value, row, 0).at;
}

static Int count_closed(const LuLines *lines, Int line, const Int *count, Int full) {
    Int closed = 0;
    for (Int e = lines->start[line]; e < lines->end[line]; e++)
        closed += count[lines->index[e]] == full;
    return closed;
}

static FrontLines list_front_lines(Run *run, const LuLines *lines, Int line, const Int *count,
                                   Int full) {
    FrontLines listed = {lines->end[line] - lines->start[line], 0, NULL};
    listed.name = NEW(run, Int, listed.count);
    for (Int e = lines->start[line], open = listed.count; e < lines->end[line]; e++)
        listed.name[count[lines->index[e]] == full ? listed.closed++ : --open] = lines->index[e];
    return listed;
}

/* The scattered pivot row is free, and holds 1 + the place of each column of the front. */
static void mark_columns(const Front *front, bool marked) {
    for (Int k = 0; k < front->columns.count; k++)
        front->nucleus->pivot_row[front->columns.name[k]] = marked ? (Real)(k + 1) : 0;
}

/* False if cancellation has left the block less than full, or a row is too long to read. */
static bool gather_front(const Front *front) {
    const Nucleus *nucleus = front->nucleus;
    const LuLines *rows = &nucleus->rows;
    for (Int k = 0; k < front->rows.count; k++) {
        const Int i = front->rows.name[k];
        if (nucleus->row_count[i] == 0 ||
            nucleus->row_count[i] / LONGEST_ROW_IN_FRONTS > front->columns.count)
            return false;
        Real *line = front_row(front, k) - 1; /* the place before it takes the other entries */
        line[0] = 0;
        Int found = 0;
        for (Int e = rows->start[i]; e < rows->end[i]; e++) {
            const Int place = (Int)nucleus->pivot_row[rows->index[e]];
            line[place] = rows->value[e];
            found += place > 0;
        }
        run_work(nucleus->run, nucleus->row_count[i]);
        if (found < front->columns.count)
            return false;
    }
    return true;
}

static void swap_in_front(Real *a, Real *b, Int count, ptrdiff_t stride, Int *a_name, Int *b_name) {
    for (Int k = 0; a != b && k < count; k++) {
        const Real kept = a[k * stride];
        a[k * stride] = b[k * stride];
        b[k * stride] = kept;
    }
    const Int kept = *a_name;
    *a_name = *b_name;
    *b_name = kept;
}

/* Moves the row's best entry to the diagonal, if it passes the tests of any other pivot. */
static bool choose_in_row(Front *front, Int row) {
    Nucleus *nucleus = front->nucleus;
    const Elimination *elimination = nucleus->elimination;
    const Int k = front->pivots, i = front->rows.name[row];
    const Real *line = front_row(front, row);
    const Int column = k + dense_peak(line + k, front->columns.closed - k);
    const Real largest = nucleus->row_largest[i] =
        real_abs(line[k + dense_peak(line + k, front->columns.count - k)]);
    if (!(real_abs(line[column]) >= elimination->rule->threshold * largest) ||
        !row_is_admitted(nucleus, i) ||
        !(largest > elimination->rule->rank_tolerance * elimination->row_size[i]) ||
        largest > elimination->growth_limit[i])
        return false;
    swap_in_front(front_row(front, k), front_row(front, row), front->columns.count, 1,
                  &front->rows.name[k], &front->rows.name[row]);
    swap_in_front(front->value.at + k, front->value.at + column, front->rows.count,
                  front->value.stride, &front->columns.name[k], &front->columns.name[column]);
    return true;
}

static void note_subtraction(const Front *front, Int row, Int k) {
    const Nucleus *nucleus = front->nucleus;
    Real *size = &nucleus->elimination->row_size[front->rows.name[row]];
    *size = real_max(*size, real_abs(front_row(front, row)[k]) *
                                nucleus->row_largest[front->rows.name[k]]);
}

VECTORISED static void eliminate_closed_rows(Front *front) {
    for (Int row = 0; row < front->rows.closed && front->pivots < front->columns.closed; row++) {
        if (!choose_in_row(front, row))
            continue;
        const Int k = front->pivots++;
        const Real *pivot_row = front_row(front, k);
        for (Int other = k + 1; other < front->rows.closed; other++) {
            Real *line = front_row(front, other);
            line[k] /= pivot_row[k];
            subtract_multiple(line + k + 1, line[k], pivot_row + k + 1,
                              front->columns.count - k - 1);
            note_subtraction(front, other, k);
        }
        run_work(front->nucleus->run,
                 (int64_t)(front->rows.closed - k + 8) * front->columns.count / 4);
    }
}

static void update_open_rows(const Front *front) {
    const Int top = front->rows.closed, count = front->rows.count - top, pivots = front->pivots;
    const Panel multipliers = panel_from(front->value, top, 0);
    divide_lines_by_upper(multipliers, count, (DenseFactors){front->value, pivots});
    subtract_product_in_parallel(front->nucleus->run, panel_from(front->value, top, pivots),
                                 multipliers, panel_from(front->value, 0, pivots), count,
                                 front->columns.count - pivots, pivots);
    for (Int row = top; row < front->rows.count; row++)
        for (Int k = 0; k < pivots; k++)
            note_subtraction(front, row, k);
}

static void store_front_pivots(const Front *front) {
    Nucleus *nucleus = front->nucleus;
    Elimination *elimination = nucleus->elimination;
    Lu *lu = elimination->lu;
    for (Int k = 0; k < front->pivots; k++) {
        const Real *line = front_row(front, k);
        const Int i = front->rows.name[k], j = front->columns.name[k];
        lu_lines_reserve(nucleus->run, &lu->upper_rows, front->columns.count);
        lu_lines_reserve(nucleus->run, &lu->lower_columns, front->rows.count);
        elimination->slot_of_column[j] = lu->rank;
        open_pivot(lu, i, elimination->label[j], line[k]);
        for (Int later = k + 1; later < front->columns.count; later++)
            lu_lines_append(&lu->upper_rows, front->columns.name[later], line[later]);
        for (Int later = k + 1; later < front->rows.count; later++)
            lu_lines_append(&lu->lower_columns, front->rows.name[later],
                            front_row(front, later)[k]);
        close_pivot(lu);
        unlist_row(nucleus, i);
        retire_row(nucleus, i);
    }
    for (Int k = 0; k < front->columns.count; k++) {
        const Int j = front->columns.name[k];
        nucleus->column_count[j] = k < front->pivots ? 0 : nucleus->column_count[j] - front->pivots;
        nucleus->live_columns -= nucleus->column_count[j] == 0;
        relist_column(nucleus, j);
    }
}

static void scatter_front_row(const Front *front, Int row) {
    Nucleus *nucleus = front->nucleus;
    LuLines *rows = &nucleus->rows;
    const Int i = front->rows.name[row];
    const Real *line = front_row(front, row) - 1;
    Int end = rows->start[i];
    Real largest = 0;
    for (Int e = rows->start[i], last = rows->end[i]; e < last; e++) {
        const Int j = rows->index[e], place = (Int)nucleus->pivot_row[j];
        const Real choices[2] = {rows->value[e], line[place]}, value = choices[place > 0];
        const bool stays = (place == 0) | (place > front->pivots);
        rows->index[end] = j;
        rows->value[end] = value;
        largest = real_max(largest, real_abs(value) * (Real)stays);
        end += stays;
    }
    rows->end[i] = end;
    for (Int e = rows->start[i]; nucleus->map[i] && e < end; e++)
        nucleus->map[i]->offset[rows->index[e]] = e - rows->start[i];
    nucleus->row_largest[i] = largest;
    run_work(nucleus->run, 2 * (int64_t)nucleus->row_count[i]);
    reassess_row(nucleus, i);
}

void eliminate_in_front(Nucleus *nucleus) {
    Run *run = nucleus->run;
    const Lu *lu = nucleus->elimination->lu;
    const LuLines *lower = &lu->lower_columns, *upper = &lu->upper_rows;
    const Int last = lu->rank - 1, height = lower->end[last] - lower->start[last],
              width = upper->end[last] - upper->start[last];
    if (int_min(height, width) < SMALLEST_FRONT || nucleus->grown_row != NONE ||
        count_closed(lower, last, nucleus->row_count, width) < FEWEST_PIVOTS ||
        count_closed(upper, last, nucleus->column_count, height) < FEWEST_PIVOTS)
        return;
    const Scope scope = scope_open(run);
    Front front = {.nucleus = nucleus};
    front.rows = list_front_lines(run, lower, last, nucleus->row_count, width);
    front.columns = list_front_lines(run, upper, last, nucleus->column_count, height);
    front.value.stride = dense_stride(width + 1);
    front.value.at = NEW(run, Real, height * (int64_t)front.value.stride) + 1;
    mark_columns(&front, true);
    if (gather_front(&front)) {
        eliminate_closed_rows(&front);
        update_open_rows(&front);
        store_front_pivots(&front);
        mark_columns(&front, true);
        for (Int row = front.pivots; row < height; row++)
            scatter_front_row(&front, row);
    }
    mark_columns(&front, false);
    scope_close(run, scope);
}

#include "linalg/lu/dense_phase.h"

enum { FEWEST_ROWS_TO_HALVE = 4 };

/* Pivot k is moved to row and column k. Its exchange of columns reaches each other row late, along
 * with its elimination. */
typedef struct {
    const Elimination *elimination;
    DenseRemainder *dense;
    Int *swapped_with;
    Real limit; /* of the stage */
} DensePhase;

typedef struct {
    Int first, end;
} Range;

static Real *dense_row(const DenseRemainder *dense, Int row) {
    return dense->value + row * dense->stride;
}

static Panel dense_part(const DenseRemainder *dense, Int row, Int column) {
    return (Panel){dense_row(dense, row) + column, dense->stride};
}

static void swap_reals(Real *a, Real *b) {
    const Real kept = *a;
    *a = *b;
    *b = kept;
}

static void swap_ints(Int *a, Int *b) {
    const Int kept = *a;
    *a = *b;
    *b = kept;
}

static void swap_dense_rows(DenseRemainder *dense, Int a, Int b) {
    swap_ints(&dense->row[a], &dense->row[b]);
    for (Int j = 0; a != b && j < dense->columns; j++)
        swap_reals(dense_row(dense, a) + j, dense_row(dense, b) + j);
}

static void swap_columns(const DensePhase *phase, Range rows, Range pivots) {
    for (Int i = rows.first; i < rows.end; i++) {
        Real *line = dense_row(phase->dense, i);
        for (Int k = pivots.first; k < pivots.end; k++)
            swap_reals(line + k, line + phase->swapped_with[k]);
    }
}

static Real least_dense_pivot(const Elimination *elimination, Int i, Real limit) {
    return real_max(limit * staging_size(elimination, i),
                    elimination->rule->rank_tolerance * elimination->row_size[i]);
}

VECTORISED static Int eliminate_few_rows(const DensePhase *phase, Range rows) {
    DenseRemainder *dense = phase->dense;
    Int k = rows.first;
    for (Int untried_end = rows.end; k < untried_end && k < dense->columns;) {
        const Real *pivot_row = dense_row(dense, k);
        const Int j = phase->swapped_with[k] = k + dense_peak(pivot_row + k, dense->columns - k);
        if (!(real_abs(pivot_row[j]) >
              least_dense_pivot(phase->elimination, dense->row[k], phase->limit))) {
            swap_dense_rows(dense, k, --untried_end);
            continue;
        }
        swap_ints(&dense->column[k], &dense->column[j]);
        swap_columns(phase, rows, (Range){k, k + 1});
        for (Int i = k + 1; i < rows.end; i++) {
            Real *line = dense_row(dense, i);
            if (line[k] != 0) {
                line[k] /= pivot_row[k];
                subtract_multiple(line + k + 1, line[k], pivot_row + k + 1, dense->columns - k - 1);
            }
        }
        k++;
    }
    return k;
}

typedef struct {
    const DensePhase *phase;
    Range rows, pivots;
    Int part_rows;
} RowUpdate;

static void find_multipliers_of_part(const void *context, Part part) {
    const RowUpdate *update = context;
    const DenseRemainder *dense = update->phase->dense;
    const Int top = update->rows.first + part.number * update->part_rows,
              first = update->pivots.first;
    const Range rows = {top, int_min(update->rows.end, top + update->part_rows)};
    swap_columns(update->phase, rows, update->pivots);
    divide_lines_by_upper(
        dense_part(dense, top, first), rows.end - top,
        (DenseFactors){dense_part(dense, first, first), update->pivots.end - first});
}

static void update_rows(const DensePhase *phase, Range rows, Range pivots) {
    enum { PART_ROWS = 72, PARTS_BETWEEN_POLLS = 8 };
    const DenseRemainder *dense = phase->dense;
    Run *run = phase->elimination->lu->run;
    const Int depth = pivots.end - pivots.first;
    for (Int top = rows.first; depth > 0 && top < rows.end;
         top += PARTS_BETWEEN_POLLS * PART_ROWS) {
        const Int count = int_min(PARTS_BETWEEN_POLLS * PART_ROWS, rows.end - top);
        const Int parts = 2 * ((count + 2 * PART_ROWS - 1) / (2 * PART_ROWS));
        const RowUpdate update = {phase, {top, top + count}, pivots, (count + parts - 1) / parts};
        run_in_parallel(run, find_multipliers_of_part, &update,
                        (count + update.part_rows - 1) / update.part_rows,
                        (int64_t)count * depth * (depth / 2 + 100) / PRODUCTS_PER_WORK);
        subtract_product_in_parallel(
            run, dense_part(dense, top, pivots.end), dense_part(dense, top, pivots.first),
            dense_part(dense, pivots.first, pivots.end), count, dense->columns - pivots.end, depth);
    }
}

/* Pivots on the rows that reach the stage's limit, and returns where those end. The others come
 * after them, up to date. */
/* NOLINTNEXTLINE(misc-no-recursion): each level halves the rows */
static Int eliminate_rows(const DensePhase *phase, Range rows) {
    const Int count = rows.end - rows.first;
    if (count < FEWEST_ROWS_TO_HALVE || rows.first >= phase->dense->columns) {
        run_work(phase->elimination->lu->run,
                 (int64_t)count * (phase->dense->columns - rows.first));
        return eliminate_few_rows(phase, rows);
    }
    const Int middle = rows.first + (count < 12 ? count / 2 : (count + 6) / 12 * 6);
    const Range early = {rows.first, eliminate_rows(phase, (Range){rows.first, middle})};
    update_rows(phase, (Range){middle, rows.end}, early);
    const Int untried_end = early.end + (rows.end - middle);
    for (Int i = early.end, last = rows.end - 1; i < int_min(middle, untried_end); i++)
        swap_dense_rows(phase->dense, i, last--);
    const Range late = {early.end, eliminate_rows(phase, (Range){early.end, untried_end})};
    swap_columns(phase, early, late);
    update_rows(phase, (Range){untried_end, rows.end}, late);
    return late.end;
}

/* Whether the limit, and not yet the rank tolerance, holds back some row. */
static bool has_dense_stage_left(const Elimination *elimination, const DenseRemainder *dense,
                                 Int rank, Real limit) {
    for (Int i = rank; i < dense->rows && rank < dense->columns; i++)
        if (least_dense_pivot(elimination, dense->row[i], limit) >
            least_dense_pivot(elimination, dense->row[i], 0))
            return true;
    return false;
}

/* Only the multipliers of the dependent rows go into the sparse factors. */
static void store_pivots(Elimination *elimination, const DenseRemainder *dense, Int rank) {
    Lu *lu = elimination->lu;
    lu->block.first = lu->rank;
    lu->block.factors.order = rank;
    Real *pivot = NEW(lu->run, Real, rank);
    for (Int k = 0; k < rank; k++) {
        pivot[k] = dense_row(dense, k)[k];
        lu_lines_reserve(lu->run, &lu->lower_columns, dense->rows - rank);
        elimination->slot_of_column[dense->column[k]] = lu->rank;
        open_pivot(lu, dense->row[k], elimination->label[dense->column[k]], pivot[k]);
        for (Int i = rank; i < dense->rows; i++)
            if (dense_row(dense, i)[k] != 0)
                lu_lines_append(&lu->lower_columns, dense->row[i], dense_row(dense, i)[k]);
        close_pivot(lu);
    }
    for (Int i = 0; i < dense->rows; i++) {
        const Real *line = dense_row(dense, i), limit = elimination->growth_limit[dense->row[i]];
        int grown = i < rank && real_abs(pivot[i]) > limit;
        for (Int k = 0; k < int_min(i, rank); k++)
            grown |= real_abs(line[k] * pivot[k]) > limit;
        elimination->grew_densely |= grown != 0;
    }
    run_work(lu->run, (int64_t)dense->rows * dense->columns / 2);
}

void eliminate_dense(Elimination *elimination, DenseRemainder *dense) {
    Lu *lu = elimination->lu;
    DensePhase phase = {elimination, dense, NEW(lu->run, Int, dense->columns), 1};
    Int rank = 0;
    while (has_dense_stage_left(elimination, dense, rank, phase.limit)) {
        phase.limit *= LU_STAGE_FACTOR;
        const Range pivots = {rank, eliminate_rows(&phase, (Range){rank, dense->rows})};
        swap_columns(&phase, (Range){0, rank}, pivots);
        rank = pivots.end;
    }
    store_pivots(elimination, dense, rank);
    for (Int i = rank; i < dense->rows; i++) {
        const Real left = dense_largest(dense_row(dense, i) + rank, dense->columns - rank);
        lu->discarded = real_max(lu->discarded, left / elimination->row_size[dense->row[i]]);
    }
}

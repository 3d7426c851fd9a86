#include "linalg/lu/dense_phase.h"

#include "linalg/dense.h"

enum { PANEL_PIVOTS = 32 };

typedef struct {
    Int first, end; /* its pivots */
    Int rows_end;   /* the rows up to here are kept up to date pivot by pivot */
    Int swapped_with[PANEL_PIVOTS];
} PivotPanel;

static Real *dense_row(const DenseRemainder *dense, Int row) {
    return dense->value + (ptrdiff_t)row * dense->columns;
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

static void swap_dense_rows(DenseRemainder *dense, Int a, Int b, Int from_column) {
    if (a == b)
        return;
    swap_ints(&dense->row[a], &dense->row[b]);
    for (Int j = from_column; j < dense->columns; j++)
        swap_reals(dense_row(dense, a) + j, dense_row(dense, b) + j);
}

static Real least_dense_pivot(const Elimination *elimination, Int i, Real limit) {
    return real_max(limit * staging_size(elimination, i),
                    elimination->rule->rank_tolerance * elimination->row_size[i]);
}

/* Pivots on the panel's rows that reach the stage's limit; the others end up behind them. */
static void factorize_pivot_panel(const Elimination *elimination, DenseRemainder *dense,
                                  PivotPanel *panel, Real limit) {
    Int untried_end = panel->rows_end;
    while (panel->end < untried_end && panel->end < dense->columns) {
        const Int k = panel->end;
        Real *pivot_row = dense_row(dense, k);
        const Int j = k + dense_peak(pivot_row + k, dense->columns - k);
        if (!(real_abs(pivot_row[j]) > least_dense_pivot(elimination, dense->row[k], limit))) {
            swap_dense_rows(dense, k, --untried_end, panel->first);
            continue;
        }
        panel->swapped_with[k - panel->first] = j;
        swap_ints(&dense->column[k], &dense->column[j]);
        for (Int i = panel->first; i < panel->rows_end; i++)
            swap_reals(dense_row(dense, i) + k, dense_row(dense, i) + j);
        for (Int i = k + 1; i < panel->rows_end; i++) {
            Real *line = dense_row(dense, i);
            if (line[k] != 0) {
                line[k] /= pivot_row[k];
                subtract_multiple(line + k + 1, line[k], pivot_row + k + 1, dense->columns - k - 1);
            }
        }
        panel->end++;
        run_work(elimination->lu->run, (int64_t)(panel->rows_end - k) * (dense->columns - k) / 2);
    }
}

static void update_later_rows(Run *run, DenseRemainder *dense, const PivotPanel *panel) {
    enum { ROWS_AT_ONCE = 64 };
    const Int first = panel->first, end = panel->end, width = dense->columns - end;
    for (Int top = panel->rows_end; top < dense->rows; top += ROWS_AT_ONCE) {
        const Int rows = int_min(ROWS_AT_ONCE, dense->rows - top);
        for (Int i = top; i < top + rows; i++) {
            Real *line = dense_row(dense, i);
            for (Int k = first; k < end; k++)
                swap_reals(line + k, line + panel->swapped_with[k - first]);
            for (Int k = first; k < end; k++) {
                if (line[k] != 0) {
                    line[k] /= dense_row(dense, k)[k];
                    subtract_multiple(line + k + 1, line[k], dense_row(dense, k) + k + 1,
                                      end - k - 1);
                }
            }
        }
        subtract_product((Panel){dense_row(dense, top) + end, dense->columns},
                         (Panel){dense_row(dense, top) + first, dense->columns},
                         (Panel){dense_row(dense, first) + end, dense->columns}, rows, width,
                         end - first);
        run_work(run, (int64_t)rows * (width + PANEL_PIVOTS) * (end - first) / 8);
    }
}

static void store_pivots(Elimination *elimination, const DenseRemainder *dense,
                         const PivotPanel *panel) {
    Lu *lu = elimination->lu;
    for (Int k = panel->first; k < panel->end; k++) {
        const Real *line = dense_row(dense, k);
        lu_lines_reserve(lu->run, &lu->upper_rows, dense->columns - k);
        lu_lines_reserve(lu->run, &lu->lower_columns, dense->rows - k);
        elimination->slot_of_column[dense->column[k]] = lu->rank;
        open_pivot(lu, dense->row[k], elimination->label[dense->column[k]], line[k]);
        for (Int j = k + 1; j < dense->columns; j++)
            if (line[j] != 0)
                lu_lines_append(&lu->upper_rows, dense->column[j], line[j]);
        for (Int i = k; i < dense->rows; i++) {
            const Real multiplier = i > k ? dense_row(dense, i)[k] : 1;
            if (multiplier != 0 && i > k)
                lu_lines_append(&lu->lower_columns, dense->row[i], multiplier);
            if (real_abs(multiplier * line[k]) > elimination->swollen_size[dense->row[i]])
                elimination->swelled_densely = true;
        }
        close_pivot(lu);
    }
}

/* Takes every pivot that reaches the limit, after the first `rank`; returns the new rank. */
static Int eliminate_dense_stage(Elimination *elimination, DenseRemainder *dense, Int rank,
                                 Real limit) {
    Int untried_end = dense->rows;
    while (rank < untried_end && rank < dense->columns) {
        PivotPanel panel = {
            .first = rank, .end = rank, .rows_end = int_min(rank + PANEL_PIVOTS, untried_end)};
        factorize_pivot_panel(elimination, dense, &panel, limit);
        if (panel.end > panel.first)
            update_later_rows(elimination->lu->run, dense, &panel);
        store_pivots(elimination, dense, &panel);
        rank = panel.end;
        for (Int i = panel.rows_end - 1; i >= rank; i--)
            swap_dense_rows(dense, i, --untried_end, rank);
    }
    return rank;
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

void eliminate_dense(Elimination *elimination, DenseRemainder *dense) {
    Lu *lu = elimination->lu;
    Int rank = 0;
    Real limit = 1;
    while (has_dense_stage_left(elimination, dense, rank, limit)) {
        limit *= LU_STAGE_FACTOR;
        rank = eliminate_dense_stage(elimination, dense, rank, limit);
    }
    for (Int i = rank; i < dense->rows; i++) {
        const Real left = dense_largest(dense_row(dense, i) + rank, dense->columns - rank);
        lu->discarded = real_max(lu->discarded, left / elimination->row_size[dense->row[i]]);
    }
}

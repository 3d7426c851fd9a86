#include "linalg/scaling.h"

/* Sets the logarithms of the row factors, then those of the column factors, so that the entries of
 * each have a geometric mean of 1. Returns the largest change of a column's. */
static float balancing_sweep(const Sparse *rows, const float *size, const float *share,
                             float *column_log, float *column_sum) {
    for (Int i = 0; i < rows->lines; i++) {
        float sum = 0;
        FOR_ENTRIES (e, rows, i)
            sum += size[e] + column_log[rows->index[e]];
        const float row_log = -sum / (float)int_max(1, line_length(rows, i));
        FOR_ENTRIES (e, rows, i)
            column_sum[rows->index[e]] += size[e] + row_log;
    }
    float change = 0;
    for (Int j = 0; j < rows->width; j++) {
        const float next = -column_sum[j] * share[j], step = fabsf(next - column_log[j]);
        change = step > change ? step : change;
        column_log[j] = next;
        column_sum[j] = 0;
    }
    return change;
}

static void remove_column_units(Run *run, const Sparse *rows, Real *column_factor) {
    const Int entries = sparse_entries(rows);
    float *size = NEW(run, float, entries), *share = NEW_ZEROED(run, float, rows->width);
    float *column_log = NEW_ZEROED(run, float, rows->width);
    float *column_sum = NEW_ZEROED(run, float, rows->width);
    for (Int e = 0; e < entries; e++) {
        size[e] = (float)rough_log2(rows->value[e]);
        share[rows->index[e]] += 1;
    }
    for (Int j = 0; j < rows->width; j++)
        share[j] = share[j] > 0 ? 1 / share[j] : 0;
    for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
        run_work(run, 2 * (int64_t)entries);
        if (balancing_sweep(rows, size, share, column_log, column_sum) < 1)
            break;
    }
    for (Int j = 0; j < rows->width; j++)
        column_factor[j] = power_of_two(column_log[j]);
}

static Real inverse_power(Real size) {
    return size > 0 ? power_of_two(-rough_log2(size)) : 1;
}

void balance_matrix(Run *run, const Sparse *rows, Real *row_factor, Real *column_factor) {
    const Scope scope = scope_open(run);
    remove_column_units(run, rows, column_factor);
    Real *column_largest = NEW_ZEROED(run, Real, rows->width);
    for (Int i = 0; i < rows->lines; i++) {
        Real largest = 0;
        FOR_ENTRIES (e, rows, i)
            largest = real_max(largest, real_abs(rows->value[e]) * column_factor[rows->index[e]]);
        const Real factor = row_factor[i] = inverse_power(largest);
        FOR_ENTRIES (e, rows, i) {
            const Int j = rows->index[e];
            column_largest[j] = real_max(column_largest[j], real_abs(rows->value[e]) * factor);
        }
    }
    for (Int j = 0; j < rows->width; j++)
        column_factor[j] = inverse_power(column_largest[j]);
    scope_close(run, scope);
}

void equilibrate_symmetric(Run *run, const Sparse *matrix, Real *factor) {
    const Scope scope = scope_open(run);
    Real *largest = NEW(run, Real, matrix->lines);
    for (Int line = 0; line < matrix->lines; line++)
        factor[line] = 1;
    bool changed = true;
    for (int sweep = 0; changed && sweep < EQUILIBRATING_SWEEPS; sweep++) {
        for (Int line = 0; line < matrix->lines; line++) {
            Real size = 0;
            FOR_ENTRIES (e, matrix, line)
                size = real_max(size, real_abs(matrix->value[e]) *
                                          (factor[line] * factor[matrix->index[e]]));
            largest[line] = size;
        }
        changed = false;
        for (Int line = 0; line < matrix->lines; line++) {
            const Real root =
                largest[line] > 0 ? power_of_two(-0.499 * rough_log2(largest[line])) : 1;
            changed |= root != 1;
            factor[line] *= root;
        }
        run_work(run, sparse_entries(matrix));
    }
    scope_close(run, scope);
}

#include "linalg/dense/triangles.h"

/* NOLINTBEGIN(misc-no-recursion): each level halves the order */

enum { SMALLEST_TRIANGLE = 8 };

static DenseFactors first_half(DenseFactors factors) {
    const Int unit =
        factors.order > 6 * SMALLEST_TRIANGLE ? 3 * SMALLEST_TRIANGLE : SMALLEST_TRIANGLE;
    return (DenseFactors){factors.entries, (factors.order / 2 + unit - 1) / unit * unit};
}

static DenseFactors second_half(DenseFactors factors) {
    const Int half = first_half(factors).order;
    return (DenseFactors){panel_from(factors.entries, half, half), factors.order - half};
}

static inline Real factor_entry(DenseFactors factors, Int i, Int j) {
    return factors.entries.at[i * factors.entries.stride + j];
}

/* The lines take turns, so that none waits on its own last division. */
static void divide_lines_by_small_upper(Panel x, Int count, DenseFactors u) {
    enum { AT_ONCE = 16 };
    for (Int top = 0; top < count; top += AT_ONCE) {
        for (Int k = 0; k < u.order; k++) {
            for (Int i = top; i < int_min(count, top + AT_ONCE); i++) {
                Real *line = x.at + i * x.stride, sum = line[k];
                for (Int j = 0; j < k; j++)
                    sum -= line[j] * factor_entry(u, j, k);
                line[k] = sum / factor_entry(u, k, k);
            }
        }
    }
}

void divide_lines_by_upper(Panel x, Int count, DenseFactors factors) {
    if (factors.order <= SMALLEST_TRIANGLE) {
        divide_lines_by_small_upper(x, count, factors);
        return;
    }
    const Int half = first_half(factors).order;
    const Panel rest = panel_from(x, 0, half);
    divide_lines_by_upper(x, count, first_half(factors));
    subtract_product(rest, x, panel_from(factors.entries, 0, half), count, factors.order - half,
                     half);
    divide_lines_by_upper(rest, count, second_half(factors));
}

void divide_lines_by_lower(Panel x, Int count, DenseFactors factors) {
    if (factors.order <= SMALLEST_TRIANGLE) {
        for (Int k = factors.order - 1; k > 0; k--)
            for (Int i = 0; i < count; i++)
                for (Int j = 0; j < k; j++)
                    x.at[i * x.stride + j] -= x.at[i * x.stride + k] * factor_entry(factors, k, j);
        return;
    }
    const Int half = first_half(factors).order;
    const Panel rest = panel_from(x, 0, half);
    divide_lines_by_lower(rest, count, second_half(factors));
    subtract_product(x, rest, panel_from(factors.entries, half, 0), count, half,
                     factors.order - half);
    divide_lines_by_lower(x, count, first_half(factors));
}

VECTORISED static void divide_columns_by_small_lower(Panel x, Int count, DenseFactors l) {
    for (Int k = 1; k < l.order; k++)
        for (Int j = 0; j < k; j++)
            subtract_multiple(x.at + k * x.stride, factor_entry(l, k, j), x.at + j * x.stride,
                              count);
}

VECTORISED static void divide_columns_by_small_upper(Panel x, Int count, DenseFactors u) {
    for (Int k = u.order - 1; k >= 0; k--) {
        Real *line = x.at + k * x.stride;
        const Real inverse = 1 / factor_entry(u, k, k);
        for (Int j = k + 1; j < u.order; j++)
            subtract_multiple(line, factor_entry(u, k, j), x.at + j * x.stride, count);
        for (Int j = 0; j < count; j++)
            line[j] *= inverse;
    }
}

void divide_columns_by_lower(Panel x, Int count, DenseFactors factors) {
    if (factors.order <= SMALLEST_TRIANGLE) {
        divide_columns_by_small_lower(x, count, factors);
        return;
    }
    const Int half = first_half(factors).order;
    const Panel rest = panel_from(x, half, 0);
    divide_columns_by_lower(x, count, first_half(factors));
    subtract_product(rest, panel_from(factors.entries, half, 0), x, factors.order - half, count,
                     half);
    divide_columns_by_lower(rest, count, second_half(factors));
}

void divide_columns_by_upper(Panel x, Int count, DenseFactors factors) {
    if (factors.order <= SMALLEST_TRIANGLE) {
        divide_columns_by_small_upper(x, count, factors);
        return;
    }
    const Int half = first_half(factors).order;
    const Panel rest = panel_from(x, half, 0);
    divide_columns_by_upper(rest, count, second_half(factors));
    subtract_product(x, panel_from(factors.entries, 0, half), rest, half, count,
                     factors.order - half);
    divide_columns_by_upper(x, count, first_half(factors));
}

/* NOLINTEND(misc-no-recursion) */

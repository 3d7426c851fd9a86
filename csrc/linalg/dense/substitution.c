#include "linalg/dense/substitution.h"

enum { LINES_AT_ONCE = 4, SUM_LANES = 4 };

/* The next lines of a solve. A group that runs off the end repeats its last one. */
typedef struct {
    Int count;
    const Real *line[LINES_AT_ONCE];
} LineGroup;

static inline LineGroup group_from(DenseFactors factors, Int first, Int step) {
    LineGroup group = {.count =
                           int_min(LINES_AT_ONCE, step > 0 ? factors.order - first : first + 1)};
    for (Int i = 0; i < LINES_AT_ONCE; i++)
        group.line[i] =
            panel_from(factors.entries, first + step * int_min(i, group.count - 1), 0).at;
    return group;
}

static inline Real solved_entry(const Triangle *triangle, Int k, Real left) {
    const Real x = triangle->inverse_pivot ? left * triangle->inverse_pivot[k] : left;
    return real_abs(x) > triangle->drop_tolerance ? x : 0;
}

/* The range is a whole number of lanes. */
static inline void dot_group(const LineGroup *group, const Real *x, Int low, Int high, Real *dot) {
    const Real *a = group->line[0], *b = group->line[1], *c = group->line[2], *d = group->line[3];
    Real sum[LINES_AT_ONCE][SUM_LANES] = {{0}};
    for (ptrdiff_t k = low; k < high; k += SUM_LANES) {
        NOT_UNROLLED
        for (int lane = 0; lane < SUM_LANES; lane++) {
            sum[0][lane] += a[k + lane] * x[k + lane];
            sum[1][lane] += b[k + lane] * x[k + lane];
            sum[2][lane] += c[k + lane] * x[k + lane];
            sum[3][lane] += d[k + lane] * x[k + lane];
        }
    }
    for (int i = 0; i < LINES_AT_ONCE; i++)
        dot[i] = (sum[i][0] + sum[i][2]) + (sum[i][1] + sum[i][3]);
}

VECTORISED int64_t substitute(const Triangle *triangle, Real *x, Int start) {
    const Int order = triangle->factors.order, step = triangle->inverse_pivot ? -1 : 1;
    for (Int first = start; first >= 0 && first < order; first += step * LINES_AT_ONCE) {
        const LineGroup group = group_from(triangle->factors, first, step);
        Real dot[LINES_AT_ONCE];
        dot_group(&group, x, step > 0 ? start : first + 1, step > 0 ? first : start + 1, dot);
        for (Int i = 0, k = first; i < group.count; i++, k += step) {
            Real left = x[k] - dot[i];
            for (Int j = first; j != k; j += step)
                left -= group.line[i][j] * x[j];
            x[k] = solved_entry(triangle, k, left);
        }
    }
    const int64_t lines = step > 0 ? order - start : start + 1;
    return lines * lines / 2;
}

static inline void subtract_group(Real *restrict x, const LineGroup *group, const Real *factor,
                                  Int low, Int high) {
    const Real *a = group->line[0], *b = group->line[1], *c = group->line[2], *d = group->line[3];
    const Real fa = factor[0], fb = factor[1], fc = factor[2], fd = factor[3];
    for (Int k = low; k < high; k++)
        x[k] -= (fa * a[k] + fb * b[k]) + (fc * c[k] + fd * d[k]);
}

VECTORISED int64_t substitute_transposed(const Triangle *triangle, Real *x, Int start) {
    const Int order = triangle->factors.order, step = triangle->inverse_pivot ? 1 : -1;
    int64_t read = 0;
    for (Int first = start; first >= 0 && first < order; first += step * LINES_AT_ONCE) {
        const LineGroup group = group_from(triangle->factors, first, step);
        const Int low = step > 0 ? first + group.count : 0,
                  high = step > 0 ? order : first + 1 - group.count;
        Real factor[LINES_AT_ONCE] = {0};
        Int non_zeros = 0;
        for (Int i = 0, k = first; i < group.count; i++, k += step) {
            Real left = x[k];
            for (Int earlier = 0; earlier < i; earlier++)
                left -= factor[earlier] * group.line[earlier][k];
            factor[i] = x[k] = solved_entry(triangle, k, left);
            non_zeros += factor[i] != 0;
        }
        if (non_zeros > LINES_AT_ONCE / 2)
            subtract_group(x, &group, factor, low, high);
        else
            for (Int i = 0; i < group.count; i++)
                if (factor[i] != 0)
                    subtract_multiple(x + low, factor[i], group.line[i] + low, high - low);
        read += (int64_t)non_zeros * (high - low);
    }
    return read;
}

#include "verify/residuals.h"

/* A fused multiply-add gives the same exact product as Dekker's way, in a sixth of the steps. */
#if defined(REAL_128)
#elif defined(__x86_64__) && defined(__GNUC__) && defined(__GLIBC__)
#define FUSED __attribute__((target("avx2,fma")))
#define CAN_FUSE (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#elif defined(FP_FAST_FMA)
#define FUSED
#define CAN_FUSE true
#endif

/* The lines of a matrix, each weighted by the value or the multiplier of its entry. */
typedef struct {
    const Sparse *matrix;
    const Wide *weight;
    const bool *fresh;
    bool of_multipliers;
    Int full_length; /* such a line is in order, and so can be vectorised */
} Lines;

static inline void add_term(EquationSum *to, Wide product, Real tail, Real counts) {
    const Wide total = wide_add(widen(to->sum.high), widen(product.high));
    to->sum = (Wide){total.high, to->sum.low + (total.low + (product.low + tail))};
    to->terms += counts * real_abs(product.high);
    to->rounded += real_abs(to->sum.low) + real_abs(product.low) + real_abs(tail);
}

/* A line's weight, and whether its terms count. Multipliers are subtracted. */
typedef struct {
    Real high, low, counts;
} Weight;

static inline Weight weight_of_line(Lines lines, Int k) {
    const Real sign = lines.of_multipliers ? -1 : 1;
    return (Weight){sign * lines.weight[k].high, sign * lines.weight[k].low, !lines.fresh[k]};
}

/* Takes some sums at a time, with each of their parts in an array, so that it vectorises. */
static ALWAYS_INLINE void add_full_lines_by(Wide (*multiply)(Real, Real), EquationSum *sums,
                                            Lines lines) {
    enum { AT_ONCE = 256 };
    const Sparse *matrix = lines.matrix;
    Real high[AT_ONCE], low[AT_ONCE], terms[AT_ONCE], rounded[AT_ONCE];
    for (Int first = 0; first < lines.full_length; first += AT_ONCE) {
        const Int count = int_min(AT_ONCE, lines.full_length - first);
        EquationSum *own = sums + first;
        for (Int e = 0; e < count; e++) {
            high[e] = own[e].sum.high;
            low[e] = own[e].sum.low;
            terms[e] = own[e].terms;
            rounded[e] = own[e].rounded;
        }
        for (Int k = 0; k < matrix->lines; k++) {
            if (lines.weight[k].high == 0 || line_length(matrix, k) != lines.full_length)
                continue;
            const Weight weight = weight_of_line(lines, k);
            const Real *value = matrix->value + matrix->start[k] + first;
            for (Int e = 0; e < count; e++) {
                EquationSum sum = {{high[e], low[e]}, terms[e], rounded[e]};
                add_term(&sum, multiply(value[e], weight.high), value[e] * weight.low,
                         weight.counts);
                high[e] = sum.sum.high;
                low[e] = sum.sum.low;
                terms[e] = sum.terms;
                rounded[e] = sum.rounded;
            }
        }
        for (Int e = 0; e < count; e++)
            own[e] = (EquationSum){{high[e], low[e]}, terms[e], rounded[e]};
    }
}

/* Most weights are zero at a vertex. */
static ALWAYS_INLINE void add_lines_by(Wide (*multiply)(Real, Real), EquationSum *sums,
                                       Lines lines) {
    const Sparse *matrix = lines.matrix;
    bool has_full_lines = false;
    for (Int k = 0; k < matrix->lines; k++) {
        if (lines.weight[k].high == 0)
            continue;
        const Weight weight = weight_of_line(lines, k);
        const Real *restrict value = matrix->value + matrix->start[k];
        const Int *index = matrix->index + matrix->start[k], length = line_length(matrix, k);
        has_full_lines |= length == lines.full_length;
        for (Int e = 0; length != lines.full_length && e < length; e++)
            add_term(&sums[index[e]], multiply(value[e], weight.high), value[e] * weight.low,
                     weight.counts);
    }
    if (has_full_lines)
        add_full_lines_by(multiply, sums, lines);
}

#ifdef FUSED
FUSED static inline Wide fused_product(Real a, Real b) {
    return (Wide){a * b, fma(a, b, -(a * b))};
}

FUSED static void add_fused_lines(EquationSum *sums, Lines lines) {
    add_lines_by(fused_product, sums, lines);
}
#endif

static void add_wide_lines(EquationSum *sums, Lines lines) {
#ifdef FUSED
    if (CAN_FUSE) {
        add_fused_lines(sums, lines);
        return;
    }
#endif
    add_lines_by(exact_product, sums, lines);
}

void sum_equations(const BasicSet *set, const Real *cost, const Wide *value, const Wide *dual,
                   const bool *fresh, EquationSum *sums) {
    const Model *model = set->model;
    const Int n = model->n;
    for (Int j = 0; j < n; j++) {
        const Real own = cost ? cost[j] : 0;
        sums[j] = (EquationSum){widen(own), real_abs(own), 0};
    }
    CLEAR(sums + n, model->m);
    for (Int place = 0; place < set->core_size; place++) {
        const Int k = set->core[place];
        const Wide given = k < n ? dual[k] : value[k];
        if (given.high != 0)
            add_term(&sums[k], widen(-given.high), -given.low, 1);
    }
    add_wide_lines(sums + n, (Lines){&model->columns, value, fresh, false, NONE});
    add_wide_lines(sums, (Lines){&model->rows, dual + n, fresh + n, true, NONE});
    if (is_quadratic(model))
        add_wide_lines(sums, (Lines){&model->hessian, value, fresh, false, n});
    run_work(set->run, 4 * model_size(model));
}

#include "verify/excess.h"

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
    const bool *held, *fresh;
    bool of_multipliers;
    Int full_length; /* such a line is in order, and so can be vectorised */
} Lines;

static inline void add_term(Excess *to, Wide product, Real tail, Real counts) {
    const Wide total = wide_add(widen(to->sum.high), widen(product.high));
    to->sum = (Wide){total.high, to->sum.low + (total.low + (product.low + tail))};
    to->terms += counts * real_abs(product.high);
    to->rounded += real_abs(total.low) + real_abs(product.low) + real_abs(tail);
}

/* A line's weight, and whether its terms count. Multipliers are subtracted. */
typedef struct {
    Real high, low, counts;
} Weight;

static inline Weight weight_of_line(Lines lines, Int k) {
    const Real sign = lines.of_multipliers ? -1 : 1;
    return (Weight){sign * lines.weight[k].high, sign * lines.weight[k].low,
                    !(lines.fresh[k] && lines.held[k] == lines.of_multipliers)};
}

/* Takes some excesses at a time, with each of their parts in an array, so that it vectorises. */
static ALWAYS_INLINE void add_full_lines_by(Wide (*multiply)(Real, Real), Excess *excess,
                                            Lines lines) {
    enum { AT_ONCE = 256 };
    const Sparse *matrix = lines.matrix;
    Real high[AT_ONCE], low[AT_ONCE], terms[AT_ONCE], rounded[AT_ONCE];
    for (Int first = 0; first < lines.full_length; first += AT_ONCE) {
        const Int count = int_min(AT_ONCE, lines.full_length - first);
        Excess *own = excess + first;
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
                Excess sum = {{high[e], low[e]}, terms[e], rounded[e]};
                add_term(&sum, multiply(value[e], weight.high), value[e] * weight.low,
                         weight.counts);
                high[e] = sum.sum.high;
                low[e] = sum.sum.low;
                terms[e] = sum.terms;
                rounded[e] = sum.rounded;
            }
        }
        for (Int e = 0; e < count; e++)
            own[e] = (Excess){{high[e], low[e]}, terms[e], rounded[e]};
    }
}

/* Most weights are zero at a vertex. */
static ALWAYS_INLINE void add_lines_by(Wide (*multiply)(Real, Real), Excess *excess, Lines lines) {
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
            add_term(&excess[index[e]], multiply(value[e], weight.high), value[e] * weight.low,
                     weight.counts);
    }
    if (has_full_lines)
        add_full_lines_by(multiply, excess, lines);
}

#ifdef FUSED
FUSED static inline Wide fused_product(Real a, Real b) {
    return (Wide){a * b, fma(a, b, -(a * b))};
}

FUSED static void add_fused_lines(Excess *excess, Lines lines) {
    add_lines_by(fused_product, excess, lines);
}
#endif

static void add_wide_lines(Excess *excess, Lines lines) {
#ifdef FUSED
    if (CAN_FUSE) {
        add_fused_lines(excess, lines);
        return;
    }
#endif
    add_lines_by(exact_product, excess, lines);
}

void compute_excess(const BasicSet *set, const Real *cost, const Wide *value, const Wide *dual,
                    const bool *fresh, Excess *excess) {
    const Model *model = set->model;
    const bool *held = set->held;
    const Int n = model->n;
    for (Int j = 0; j < n; j++) {
        const Real own = cost ? cost[j] : 0;
        excess[j] = (Excess){widen(own), real_abs(own), 0};
        add_term(&excess[j], widen(-dual[j].high), -dual[j].low, !(fresh[j] & held[j]));
    }
    for (Int k = n; k < set->size; k++)
        excess[k] = (Excess){{-value[k].high, -value[k].low},
                             (fresh[k] & !held[k]) ? 0 : real_abs(value[k].high),
                             real_abs(value[k].low)};
    add_wide_lines(excess + n, (Lines){&model->columns, value, held, fresh, false, NONE});
    add_wide_lines(excess, (Lines){&model->rows, dual + n, held + n, fresh + n, true, NONE});
    if (is_quadratic(model))
        add_wide_lines(excess, (Lines){&model->hessian, value, held, fresh, false, n});
    run_work(set->run, 4 * model_size(model));
}

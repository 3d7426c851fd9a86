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

/* Most weights are zero at a vertex. Multipliers are subtracted. */
static ALWAYS_INLINE void add_lines_by(Wide (*multiply)(Real, Real), Excess *excess, Lines lines) {
    const Sparse *matrix = lines.matrix;
    const Real sign = lines.of_multipliers ? -1 : 1;
    for (Int k = 0; k < matrix->lines; k++) {
        const Real high = sign * lines.weight[k].high, low = sign * lines.weight[k].low;
        if (high == 0)
            continue;
        const Real counts = !(lines.fresh[k] && lines.held[k] == lines.of_multipliers);
        const Real *restrict value = matrix->value + matrix->start[k];
        const Int *index = matrix->index + matrix->start[k], length = line_length(matrix, k);
        if (length == lines.full_length)
            for (Int e = 0; e < length; e++)
                add_term(&excess[e], multiply(value[e], high), value[e] * low, counts);
        else
            for (Int e = 0; e < length; e++)
                add_term(&excess[index[e]], multiply(value[e], high), value[e] * low, counts);
    }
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

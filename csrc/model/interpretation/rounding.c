#include "model/interpretation/rounding.h"

#include "model/interpretation/digits.h"
#include "model/interpretation/interpretation.h"

/* A speck may be wrong by its whole size, and the rest is a margin for chance in a sample. */
#define SPECK_ERROR (LAST_DIGITS / (Real)DATA_EPSILON)

typedef enum { IN_ROWS, IN_HESSIAN, IN_COST, IN_BOUND_OF_VARIABLE, IN_BOUND_OF_ROW } Place;

/* Between 1/2 and 1 in size. */
static inline Real sampled_factor(Sample sample, Place place, Int one, Int other) {
    uint64_t bits = (uint64_t)one * 0x9e3779b97f4a7c15U + (uint64_t)other * 0xc2b2ae3d27d4eb4fU +
                    (uint64_t)sample.number * 8 + (uint64_t)place;
    bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 29) * 0x94d049bb133111ebU;
    const Real size = (Real)(0.5 + (double)(int64_t)(bits >> 12) * 0x1p-53);
    return (bits >> 11 & 1) ? size : -size;
}

/* The caller's own numbers in A or H, by entry of the normalised matrix. */
typedef struct {
    const Real *given;
    const float *speck; /* NULL if there are none */
} Entries;

static Entries entries_in(const Model *model, Place place) {
    const Interpretation *interpretation = model->interpretation;
    const Model *given = interpretation->given;
    const Specks specks = interpretation->specks.count > 0 ? interpretation->specks : (Specks){0};
    return place == IN_ROWS ? (Entries){given->rows.value, specks.in_rows}
                            : (Entries){given->hessian.value, specks.in_hessian};
}

static inline bool is_speck_at(Entries entries, Int e) {
    return entries.speck && entries.speck[e] > 0;
}

static inline Real relative_error(Entries entries, Int e, Sample sample, Real *largest) {
    if (is_speck_at(entries, e))
        return SPECK_ERROR;
    if (!looks_rounded(entries.given[e]))
        return 0;
    if (sample.of_short_decimals && is_cut_short(entries.given[e]))
        return *largest = LINE_TOLERANCE;
    return sample.share;
}

bool matrices_are_uncertain(const Model *model) {
    return model->interpretation->has_rounded_entries || model->interpretation->specks.count > 0;
}

Real add_errors_of_matrices(Run *run, const Normalised *normalised, Sample sample, const Real *x,
                            const Real *y, Real *residual) {
    const Model *model = &normalised->model;
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    const Entries of_rows = entries_in(model, IN_ROWS), of_hessian = entries_in(model, IN_HESSIAN);
    Real largest = sample.share;
    for (Int i = 0; i < model->m; i++) {
        FOR_ENTRIES (e, rows, i) {
            const Int j = rows->index[e];
            const Real share =
                x[j] == 0 && y[i] == 0 ? 0 : relative_error(of_rows, e, sample, &largest);
            if (share == 0)
                continue;
            const Real error = rows->value[e] * (share * sampled_factor(sample, IN_ROWS, i, j));
            residual[model->n + i] += error * x[j];
            residual[j] -= error * y[i];
        }
    }
    for (Int j = 0; is_quadratic(model) && j < model->n; j++) {
        for (Int e = hessian->start[j]; x[j] != 0 && e < hessian->start[j + 1]; e++) {
            const Int other = hessian->index[e];
            const Real factor =
                sampled_factor(sample, IN_HESSIAN, int_min(j, other), int_max(j, other));
            residual[other] += hessian->value[e] *
                               (relative_error(of_hessian, e, sample, &largest) * factor) * x[j];
        }
    }
    run_work(run, 3 * model_size(model));
    return largest;
}

Real error_of_datum(const Scales *scales, DataKind kind, Int k, Real datum, Real share) {
    if (datum == 0 || !real_is_finite(datum))
        return 0;
    if (is_speck_in_vector(scales, kind, k, datum))
        return SPECK_ERROR * real_abs(datum);
    return looks_rounded(datum * unit_of_datum(scales, kind, k)) ? share * real_abs(datum) : 0;
}

void add_errors_of_vectors(const Scales *scales, Sample sample, const bool *held, Real *residual) {
    const Model *model = &scales->normalised->model;
    const Int n = model->n;
    for (Int k = 0; k < n + model->m; k++) {
        const Real of_bound =
            held[k] ? error_of_datum(scales, OF_BOUNDS, k, scales->point->value[k], sample.share)
                    : 0;
        if (k >= n) {
            residual[k] -= of_bound * sampled_factor(sample, IN_BOUND_OF_ROW, k - n, 0);
            continue;
        }
        residual[k] += error_of_datum(scales, OF_COSTS, k, model->cost[k], sample.share) *
                       sampled_factor(sample, IN_COST, k, 0);
        if (of_bound > 0) {
            const Real move = of_bound * sampled_factor(sample, IN_BOUND_OF_VARIABLE, k, 0);
            add_line(residual + n, &model->columns, k, move);
            add_line(residual, &model->hessian, k, move);
        }
    }
}

static inline bool is_rounded_at(Entries entries, Int e) {
    return !is_speck_at(entries, e) && looks_rounded(entries.given[e]);
}

void sum_rounded_terms(const Normalised *normalised, const Point *point, Real *sum) {
    const Model *model = &normalised->model;
    const Sparse *rows = &model->rows, *hessian = &model->hessian;
    const Entries of_rows = entries_in(model, IN_ROWS), of_hessian = entries_in(model, IN_HESSIAN);
    const Int n = model->n;
    CLEAR(sum, n + model->m);
    for (Int k = n; k < n + model->m; k++) {
        FOR_ENTRIES (e, rows, k - n) {
            if (is_rounded_at(of_rows, e)) {
                sum[k] += real_abs(rows->value[e] * point->value[rows->index[e]]);
                sum[rows->index[e]] += real_abs(rows->value[e] * point->dual[k]);
            }
        }
    }
    for (Int j = 0; j < n; j++)
        FOR_ENTRIES (e, hessian, j)
            if (is_rounded_at(of_hessian, e))
                sum[j] += real_abs(hessian->value[e] * point->value[hessian->index[e]]);
}

#include "reduce/multiplier_sum.h"

/* Adds one multiplier's part of A'y + z. */
static inline void add_terms(const Model *model, Int k, Real change, Real *sum) {
    if (k < model->n)
        sum[k] += change;
    else
        FOR_ENTRIES (e, &model->rows, k - model->n)
            sum[model->rows.index[e]] += change * model->rows.value[e];
}

static inline void add_term_sizes(const Model *model, Int k, Real multiplier, Real *size) {
    if (k < model->n)
        size[k] += real_abs(multiplier);
    else
        FOR_ENTRIES (e, &model->rows, k - model->n)
            size[model->rows.index[e]] += real_abs(multiplier * model->rows.value[e]);
}

SumChange find_sum_change(Run *run, const Model *model, const Point *point, const Real *given,
                          Real tolerance, Real sign_tolerance) {
    const Int n = model->n, size = n + model->m;
    SumChange found = {.at = NONE};
    if (memcmp((const void *)given, (const void *)point->dual, (size_t)size * sizeof *given) == 0)
        return found;
    const Scope scope = scope_open(run);
    Real *change = NEW_ZEROED(run, Real, n), *terms = NEW_ZEROED(run, Real, n);
    Real *wrong = NEW_ZEROED(run, Real, n);
    for (Int k = 0; k < size; k++) {
        if (point->dual[k] != given[k])
            add_terms(model, k, point->dual[k] - given[k], change);
        if (given[k] != 0)
            add_term_sizes(model, k, given[k], terms);
        if (point->status[k] * given[k] > 0 && !is_fixed(model, k))
            add_term_sizes(model, k, given[k], wrong);
    }
    const Real scale = 1 + dense_largest(terms, n), wrong_signs = dense_largest(wrong, n);
    const Real allowed = tolerance * scale + real_min(wrong_signs, sign_tolerance * scale);
    for (Int j = 0; found.at == NONE && j < n; j++)
        if (!(real_abs(change[j]) <= allowed) || !real_is_finite(scale))
            found = (SumChange){j, change[j], wrong_signs > allowed};
    scope_close(run, scope);
    return found;
}

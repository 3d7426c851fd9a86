#include "model/certificates.h"

#include "model/settings.h"

/* Entries of a ray below this share (1e-12) of its largest are taken for zero. */
#define RAY_NOISE DATA_EPSILON_TO(0.77)

static Real *without_noise(Run *run, const Real *ray, Int count) {
    Real *clean = dense_copy(run, ray, count);
    const Real noise = RAY_NOISE * dense_largest(ray, count);
    for (Int k = 0; k < count; k++)
        if (real_abs(clean[k]) <= noise)
            clean[k] = 0;
    return clean;
}

/* A line times the ray; zero if its terms cancel. */
static Real rate_along(const Sparse *matrix, Int line, const Real *ray) {
    const Real rate = line_dot(matrix, line, ray);
    return real_abs(rate) <= RANK_TOLERANCE * line_dot_size(matrix, line, ray) ? 0 : rate;
}

/* Bounds are often computed, and then carry the rounding error of the largest that must be met. */
static Real bound_noise(const Model *model) {
    Real largest = 0;
    for (Int k = 0; k < model->n + model->m; k++)
        largest = real_max(largest, real_abs(real_clamp(0, model->lower[k], model->upper[k])));
    return 10 * (Real)DATA_EPSILON * largest;
}

void fail_if_infeasible(Run *run, const Model *model, const Real *y) {
    const Scope scope = scope_open(run);
    const Real *ray = without_noise(run, y, model->m);
    Real least = 0, most = 0, least_size = 0, most_size = 0;
    Int chief = 0;
    const Real noise = bound_noise(model);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real rate = k < model->n ? rate_along(&model->columns, k, ray) : -ray[k - model->n];
        if (rate == 0)
            continue;
        const Real low = rate * (rate > 0 ? model->lower[k] : model->upper[k]);
        const Real high = rate * (rate > 0 ? model->upper[k] : model->lower[k]);
        const Real unit = real_abs(rate) * (model->primal_unit[k] + noise / DEFAULT_TOLERANCE);
        least += low;
        most += high;
        least_size += real_abs(low) + unit;
        most_size += real_abs(high) + unit;
        if (k >= model->n && real_abs(rate) > real_abs(ray[chief]))
            chief = k - model->n;
    }
    if (least > DEFAULT_TOLERANCE * least_size || -most > DEFAULT_TOLERANCE * most_size)
        run_fail(run, CRO_INFEASIBLE,
                 "the problem is infeasible: row %lld conflicts with other rows or bounds",
                 (long long)chief + run->first_index);
    scope_close(run, scope);
}

void fail_if_unbounded(Run *run, const Model *model, const Real *direction) {
    const Scope scope = scope_open(run);
    const Real *ray = without_noise(run, direction, model->n);
    Real slope = 0, size = 0;
    bool endless = true;
    Int chief = 0;
    for (Int k = 0; endless && k < model->n + model->m; k++) {
        const Real rate = k < model->n ? ray[k] : rate_along(&model->rows, k - model->n, ray);
        endless = rate == 0 || !real_is_finite(rate > 0 ? model->upper[k] : model->lower[k]);
        if (k < model->n) {
            endless = endless && rate_along(&model->hessian, k, ray) == 0;
            slope += model->cost[k] * rate;
            size += (model->dual_unit[k] + real_abs(model->cost[k])) * real_abs(rate);
            chief = real_abs(rate) > real_abs(ray[chief]) ? k : chief;
        }
    }
    if (endless && -slope > DEFAULT_TOLERANCE * size)
        run_fail(run, CRO_UNBOUNDED,
                 "the problem is unbounded: the objective falls without end as x[%lld] %s",
                 (long long)chief + run->first_index, ray[chief] > 0 ? "rises" : "falls");
    scope_close(run, scope);
}

#include "model/interpretation/far_bounds.h"

#include "model/units.h"

/* Part of what a vertex means, in every precision. */
#define FAR_FACTOR ((Real)1e6)

static Real size_of_point(const Model *model, const Real *x, bool solved) {
    Real size = 0;
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real value =
            k < model->n ? x[k] : (solved ? line_dot(&model->rows, k - model->n, x) : 0);
        size = real_worst(size, real_abs(real_clamp(value, model->lower[k], model->upper[k])));
    }
    return size;
}

/* How far the objective of a QP typically pulls its variables; 0 if it does not tell. */
static Real size_of_pull(const Model *model) {
    MeanSize mean = {0};
    for (Int j = 0; is_quadratic(model) && j < model->n; j++)
        if (hessian_diagonal(model, j) > 0)
            include_in_mean(&mean, model->cost[j] / hessian_diagonal(model, j));
    return mean.count > 0 ? power_of_two(mean_log(mean)) : 0;
}

/* A point below 1 may be in small units, or near zero by chance. It takes a gap among the bounds to
 * tell the first. */
Real far_limit_at(const Model *model, const Real *x, bool solved) {
    Real size = size_of_point(model, x, solved);
    const Real pull = !solved && size > 0 && size < 1 ? real_min(1, size_of_pull(model)) : 0;
    if (size <=
        ROUNDING_TOLERANCE * pull) /* only bounds that are rounding noise keep it from zero */
        size = pull;
    for (Real largest = size; largest > 0 && largest < 1;) {
        const Real far_limit = FAR_FACTOR * largest, before = largest;
        for (Int k = 0; k < model->n + model->m; k++) {
            largest = real_max(largest, -model->lower[k] <= far_limit ? -model->lower[k] : 0);
            largest = real_max(largest, model->upper[k] <= far_limit ? model->upper[k] : 0);
        }
        if (largest == before)
            return real_min(far_limit, FAR_FACTOR * (1 + size));
    }
    return FAR_FACTOR * (1 + size);
}

Real nearest_far_bound(const Model *model, Real far_limit) {
    Real nearest = UNLIMITED;
    for (Int k = 0; k < model->n + model->m; k++) {
        nearest = -model->lower[k] > far_limit ? real_min(nearest, -model->lower[k]) : nearest;
        nearest = model->upper[k] > far_limit ? real_min(nearest, model->upper[k]) : nearest;
    }
    return nearest;
}

Model without_far_bounds(Run *run, const Model *model, Real far_limit) {
    const Int size = model->n + model->m;
    Model near = *model;
    if (!real_is_finite(nearest_far_bound(model, far_limit)))
        return near;
    near.lower = NEW(run, Real, size);
    near.upper = NEW(run, Real, size);
    for (Int k = 0; k < size; k++) {
        near.lower[k] = -model->lower[k] > far_limit ? -UNLIMITED : model->lower[k];
        near.upper[k] = model->upper[k] > far_limit ? UNLIMITED : model->upper[k];
    }
    return near;
}

Real step_to_far_bound(const Model *model, const Real *ray, Real far_limit) {
    Real step = UNLIMITED;
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real bound = real_abs(ray[k] > 0 ? model->upper[k] : model->lower[k]);
        if (bound > far_limit && bound < step * real_abs(ray[k]))
            step = bound / real_abs(ray[k]);
    }
    return step;
}

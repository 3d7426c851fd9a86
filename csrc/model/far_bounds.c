#include "model/far_bounds.h"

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

/* A point below 1 may be in small units, or near zero by chance. It takes a gap among the bounds to
 * tell the first. */
Real reach_of(const Model *model, const Real *x, bool solved) {
    const Real size = size_of_point(model, x, solved);
    for (Real reached = size; reached > 0 && reached < 1;) {
        const Real reach = FAR_FACTOR * reached, before = reached;
        for (Int k = 0; k < model->n + model->m; k++) {
            reached = real_max(reached, -model->lower[k] <= reach ? -model->lower[k] : 0);
            reached = real_max(reached, model->upper[k] <= reach ? model->upper[k] : 0);
        }
        if (reached == before)
            return real_min(reach, FAR_FACTOR * (1 + size));
    }
    return FAR_FACTOR * (1 + size);
}

Real nearest_far_bound(const Model *model, Real reach) {
    Real nearest = UNLIMITED;
    for (Int k = 0; k < model->n + model->m; k++) {
        nearest = -model->lower[k] > reach ? real_min(nearest, -model->lower[k]) : nearest;
        nearest = model->upper[k] > reach ? real_min(nearest, model->upper[k]) : nearest;
    }
    return nearest;
}

Model without_far_bounds(Run *run, const Model *model, Real reach) {
    const Int size = model->n + model->m;
    Model near = *model;
    if (!real_is_finite(nearest_far_bound(model, reach)))
        return near;
    near.lower = NEW(run, Real, size);
    near.upper = NEW(run, Real, size);
    for (Int k = 0; k < size; k++) {
        near.lower[k] = -model->lower[k] > reach ? -UNLIMITED : model->lower[k];
        near.upper[k] = model->upper[k] > reach ? UNLIMITED : model->upper[k];
    }
    return near;
}

Real step_to_far_bound(const Model *model, const Real *ray, Real reach) {
    Real step = UNLIMITED;
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real bound = real_abs(ray[k] > 0 ? model->upper[k] : model->lower[k]);
        if (bound > reach && bound < step * real_abs(ray[k]))
            step = bound / real_abs(ray[k]);
    }
    return step;
}

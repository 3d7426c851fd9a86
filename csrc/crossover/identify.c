#include "crossover/identify.h"

#include "crossover/dividing_ratio.h"
#include "model/settings.h"

void identify_active_set(const Model *model, Point *point) {
    /* Without multipliers to compare them with, only small gaps can tell. */
    const Real near = dense_largest(point->dual, model->n + model->m) == 0 ? SLIGHT_DISTANCE : 0;
    const Real ratio = find_dividing_ratio(model, point);
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real value = point->value[k], dual = ratio * point->dual[k];
        Status status = INACTIVE;
        if (is_fixed(model, k) || value - model->lower[k] <= real_max(dual, near))
            status = AT_LOWER;
        else if (model->upper[k] - value <= real_max(-dual, near))
            status = AT_UPPER;
        if (status != INACTIVE && !is_fixed(model, k) &&
            real_abs(dual) < model->upper[k] - model->lower[k])
            status = nearer_side(model, k, value);
        point->status[k] = status;
        point->pinned[k] = false;
        point->dual[k] = allowed_dual(model, k, status, point->dual[k]);
        if (status != INACTIVE)
            point->value[k] = active_bound(model, k, status);
    }
}

void hold_variables(const Model *model, Point *point) {
    for (Int k = 0; k < model->n + model->m; k++) {
        point->status[k] = k < model->n ? nearer_side(model, k, point->value[k]) : INACTIVE;
        point->pinned[k] = k < model->n && point->status[k] == INACTIVE;
    }
}

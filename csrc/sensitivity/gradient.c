#include "sensitivity/gradient.h"

Gradient find_gradient(Kept *kept, const Real *in_x) {
    Run *run = &kept->run;
    Kkt *kkt = &kept->kkt;
    const Model *model = &kept->model;
    const Point *point = &kept->point;
    const Real *unit = kept->crossover.normalised.unit;
    Real *weight = NEW_ZEROED(run, Real, kkt->pairs),
         *effect = NEW_ZEROED(run, Real, kkt->unknown_count), largest = 0;
    for (Int j = 0; j < model->n; j++)
        largest = real_max(largest, real_abs(weight[j] = in_x[j] * unit[j]));
    const Real size = largest > 0 ? power_of_two(rough_log2(largest)) : 1, inverse = 1 / size;
    for (Int j = 0; j < model->n; j++)
        weight[j] *= inverse;
    basis_solve_multipliers(&kkt->basis, weight, effect);

    const Real per_objective = 1 / kept->crossover.normalised.objective_unit,
               per_cost = size * kkt->dual_factor * per_objective;
    Gradient gradient = {NEW(run, Real, model->n), weight, NEW(run, Real, kkt->pairs), true};
    for (Int k = 0; k < kkt->pairs; k++) {
        const Status status = point->status[k];
        const Real dual = point->dual[k],
                   of_bound =
                       is_independent(status) ? effect[value_unknown(kkt, k)] * size / unit[k] : 0;
        const bool on_upper = dual < 0 || (dual == 0 && status > 0);
        gradient.lower[k] = on_upper ? 0 : of_bound;
        gradient.upper[k] = on_upper ? of_bound : 0;
        if (k < model->n)
            gradient.cost[k] = 0 - effect[dual_unknown(kkt, k)] * unit[k] * per_cost;
        if (point->pinned[k] || (status != INACTIVE && is_faint(dual * unit[k] * per_objective) &&
                                 !(is_independent(status) && is_fixed(model, k))))
            gradient.smooth = false;
    }
    return gradient;
}

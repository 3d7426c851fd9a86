#include "sensitivity/gradient.h"

/* The equations are symmetric, so the gradient is the rate of the solution for a change of `in_x`
 * in the cost: that of x for the cost, and that of each multiplier for its bound. */
Gradient find_gradient(Kept *kept, const Real *in_x) {
    Run *run = kept->run;
    const Model *model = &kept->model;
    const Point *point = &kept->point;
    const Normalised *normalised = &kept->normalised;
    const Real *unit = normalised->unit, per_objective = 1 / normalised->objective_unit;
    BasicSet set;
    const Rates rates = kept_rates(kept, &set);
    Gradient gradient = {NEW(run, Real, model->n), NEW(run, Real, set.size), NULL, true};
    gradient.upper = NEW(run, Real, set.size);
    for (Int j = 0; j < model->n; j++)
        gradient.cost[j] = in_x[j] * unit[j];
    require_rates(kept, solve_accurately(&set, gradient.cost, &rates.solution, SOLVED_ENOUGH) !=
                            NOT_SOLVED);

    for (Int k = 0; k < set.size; k++) {
        const Status status = point->status[k];
        const Real dual = point->dual[k], rate = literal_rate(&rates, k);
        const Real of_bound = is_independent(status) ? rate / unit[k] : 0;
        const bool on_upper = dual < 0 || (dual == 0 && status > 0);
        gradient.lower[k] = on_upper ? 0 : of_bound;
        gradient.upper[k] = on_upper ? of_bound : 0;
        if (k < model->n)
            gradient.cost[k] = set.held[k] ? 0 : rate * unit[k] * per_objective;
        if (point->pinned[k] ||
            (status != INACTIVE && dual == 0 && !(is_independent(status) && is_fixed(model, k))))
            gradient.smooth = false;
    }
    return gradient;
}

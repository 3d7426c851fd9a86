#include "sensitivity/ranges.h"

static Real noise_in(const Vector *rates) {
    Real largest = 1;
    for (Int e = 0; e < rates->count; e++)
        largest = real_max(largest, real_abs(rates->value[rates->index[e]]));
    return RANK_TOLERANCE * largest;
}

/* Narrows the steps t, down and up, to those for which value - t * rate keeps its bounds. */
static inline void narrow_steps(Interval *steps, Real below, Real above, Real rate) {
    const Real speed = real_abs(rate), rooms[2] = {below, above};
    if (rooms[rate < 0] < steps->high * speed)
        steps->high = real_max(0, rooms[rate < 0]) / speed;
    if (rooms[rate > 0] < -steps->low * speed)
        steps->low = -real_max(0, rooms[rate > 0]) / speed;
}

static Interval allowed_steps(Run *run, const Bounded *bounded, const Vector *rates) {
    const Real noise = noise_in(rates);
    Interval steps = {-UNLIMITED, UNLIMITED};
    for (Int e = 0; e < rates->count; e++) {
        const Int k = rates->index[e];
        if (real_abs(rates->value[k]) > noise)
            narrow_steps(&steps, bounded->value[k] - bounded->lower[k],
                         bounded->upper[k] - bounded->value[k], rates->value[k]);
    }
    run_work(run, 4 * (int64_t)rates->count);
    return steps;
}

static Interval scaled_steps(Interval steps, Real factor) {
    return factor > 0 ? (Interval){factor * steps.low, factor * steps.high}
                      : (Interval){factor * steps.high, factor * steps.low};
}

static Interval steps_of_own_multiplier(const Bounded *duals, Int k) {
    return (Interval){duals->lower[k] - duals->value[k], duals->upper[k] - duals->value[k]};
}

/* To the other unknowns of a QP, a rise in g is the same as a fall in z. */
static Interval cost_steps(Kept *kept, Int j) {
    Tableau *tableau = &kept->crossover.tableau;
    Kkt *kkt = &kept->kkt;
    if (!is_quadratic(&kept->crossover.model))
        return is_held(&kept->point, j)
                   ? steps_of_own_multiplier(&tableau->dual, j)
                   : allowed_steps(&kept->run, &tableau->dual, tableau_row(&tableau->basis, j));
    const Int z = dual_unknown(kkt, j);
    return kkt->held[j]
               ? scaled_steps(steps_of_own_multiplier(&kkt->unknowns, z), 1 / kkt->dual_factor)
               : scaled_steps(
                     allowed_steps(&kept->run, &kkt->unknowns, tableau_column(&kkt->basis, z)),
                     -1 / kkt->dual_factor);
}

static Interval bound_steps(Kept *kept, Int k) {
    Tableau *tableau = &kept->crossover.tableau;
    Kkt *kkt = &kept->kkt;
    return is_quadratic(&kept->crossover.model)
               ? allowed_steps(&kept->run, &kkt->unknowns,
                               tableau_column(&kkt->basis, value_unknown(kkt, k)))
               : allowed_steps(&kept->run, &tableau->primal, tableau_column(&tableau->basis, k));
}

/* The columns of an LP's tableau hold its rows too, so one pass over them serves every range. */
static void sweep_columns(Kept *kept, Interval *of_cost, Interval *of_bound) {
    Tableau *tableau = &kept->crossover.tableau;
    const Bounded *dual = &tableau->dual, *primal = &tableau->primal;
    const Interval any = {-UNLIMITED, UNLIMITED};
    for (Int k = 0; k < tableau->size; k++)
        of_cost[k] = is_held(&kept->point, k) ? steps_of_own_multiplier(dual, k) : any;
    for (Int k = 0; k < tableau->size; k++) {
        if (!is_held(&kept->point, k))
            continue;
        const Vector *column = tableau_column(&tableau->basis, k);
        const Real noise = noise_in(column), below = dual->value[k] - dual->lower[k],
                   above = dual->upper[k] - dual->value[k];
        Interval steps = any;
        for (Int e = 0; e < column->count; e++) {
            const Int j = column->index[e];
            const Real rate = column->value[j];
            if (real_abs(rate) > noise) {
                narrow_steps(&steps, primal->value[j] - primal->lower[j],
                             primal->upper[j] - primal->value[j], rate);
                narrow_steps(&of_cost[j], below, above, rate);
            }
        }
        of_bound[k] = steps;
        run_work(&kept->run, 6 * (int64_t)column->count);
    }
}

static Interval around(Real value, Interval steps, Real unit) {
    return (Interval){value + steps.low * unit, value + steps.high * unit};
}

Ranges find_ranges(Kept *kept, const Selected *selected) {
    Run *run = &kept->run;
    const Model *model = &kept->model;
    const Normalised *normalised = &kept->crossover.normalised;
    const Int size = model->n + model->m;
    const bool sweeps = !is_quadratic(&normalised->model) && selected->count > size / 2;
    Interval *of_cost = NEW(run, Interval, sweeps ? size : 0),
             *of_bound = NEW(run, Interval, sweeps ? size : 0);
    if (sweeps)
        sweep_columns(kept, of_cost, of_bound);
    const Ranges ranges = {NEW(run, Interval, selected->variables),
                           NEW(run, Interval, selected->count),
                           NEW(run, Interval, selected->count)};
    for (Int place = 0; place < selected->count; place++) {
        const Int k = selected->entry[place];
        const Real value = kept->point.value[k], unit = normalised->unit[k];
        const Status status = kept->point.status[k];
        if (k < model->n)
            ranges.cost[place] = around(model->cost[k], sweeps ? of_cost[k] : cost_steps(kept, k),
                                        normalised->objective_unit / unit);
        const Interval own = is_independent(status)
                                 ? around(value, sweeps ? of_bound[k] : bound_steps(kept, k), unit)
                                 : (Interval){value, value};
        ranges.lower[place] = status == AT_LOWER
                                  ? (Interval){own.low, real_min(own.high, model->upper[k])}
                                  : (Interval){-UNLIMITED, value};
        ranges.upper[place] = status == AT_UPPER
                                  ? (Interval){real_max(own.low, model->lower[k]), own.high}
                                  : (Interval){value, UNLIMITED};
        if (is_fixed(model, k))
            ranges.lower[place] = ranges.upper[place] = own;
    }
    return ranges;
}

#include "sensitivity/derivative.h"

#include "crossover/vertex.h"

/* Everything is in the kept units, with the direction scaled to a size near 1. */
typedef struct {
    Kept *kept;
    Run *run;
    const Model *model, *direction;
    Int size;
    Point at;            /* with the result's statuses */
    Real *push;          /* the rate of Hx + g - A'y, and then of Ax, while x and y stand still */
    Real *lower, *upper; /* the rates of the bounds */
    Real step_unit;      /* the caller's rates = ours times this */
    Point rate;
} Change;

static bool holds_lower(const Change *change, Int k) {
    return change->at.status[k] < 0 || is_fixed(change->model, k);
}

static bool holds_upper(const Change *change, Int k) {
    return change->at.status[k] > 0 || is_fixed(change->model, k);
}

/* The rate of the bound that an active constraint leans on. */
static Real leaning_rate(const Change *change, Int k) {
    const Real dual = change->at.dual[k];
    return dual > 0 || (dual == 0 && change->at.status[k] < 0) ? change->lower[k]
                                                               : change->upper[k];
}

/* For the multipliers as they now are. */
static void find_push(const Change *change) {
    const Normalised *normalised = &change->kept->crossover.normalised;
    const Model *direction = change->direction;
    const Int n = direction->n;
    const Real *x = change->kept->point.value, *unit = normalised->unit;
    Real *y = NEW(change->run, Real, direction->m);
    for (Int i = 0; i < direction->m; i++) {
        y[i] = change->at.dual[n + i] * (normalised->objective_unit / unit[n + i]);
        change->push[n + i] = line_dot(&direction->rows, i, x) / unit[n + i] / change->step_unit;
    }
    COPY(change->push, direction->cost, n);
    add_hessian_product(direction, x, change->push, NULL);
    subtract_lines(change->push, &direction->rows, y);
    for (Int j = 0; j < n; j++)
        change->push[j] *= unit[j] / normalised->objective_unit / change->step_unit;
}

static void clear_faint_multipliers(const Change *change) {
    for (Int k = 0; k < change->size; k++)
        if (is_faint(change->at.dual[k]))
            change->at.dual[k] = 0;
}

static Change load_change(Kept *kept, const Model *direction) {
    Run *run = &kept->run;
    const Normalised *normalised = &kept->crossover.normalised;
    const Model *model = &normalised->model;
    const Int size = model->n + model->m;
    Change change = {.kept = kept,
                     .run = run,
                     .model = model,
                     .direction = direction,
                     .size = size,
                     .step_unit = 1};
    change.at = point_create(run, model);
    change.rate = point_create(run, model);
    change.push = NEW(run, Real, size);
    change.lower = NEW(run, Real, size);
    change.upper = NEW(run, Real, size);
    normalise_point(normalised, &kept->point, &change.at);
    clear_faint_multipliers(&change);
    find_push(&change);
    Real largest = dense_largest(change.push, size);
    for (Int k = 0; k < size; k++) {
        change.lower[k] =
            real_is_finite(model->lower[k]) ? direction->lower[k] / normalised->unit[k] : 0;
        change.upper[k] =
            real_is_finite(model->upper[k]) ? direction->upper[k] / normalised->unit[k] : 0;
        largest = real_max(largest, holds_lower(&change, k) ? real_abs(change.lower[k]) : 0);
        largest = real_max(largest, holds_upper(&change, k) ? real_abs(change.upper[k]) : 0);
        if (is_fixed(model, k) && direction->lower[k] > direction->upper[k])
            run_fail(run, CRO_INFEASIBLE,
                     "any step in this direction is infeasible: the bounds of %s %lld would cross",
                     k < model->n ? "variable" : "row",
                     (long long)(k < model->n ? k : k - model->n) + run->first_index);
    }
    if (!real_is_finite(largest))
        run_fail(run, CRO_BAD_INPUT, "the direction is so large that it overflows");
    change.step_unit = largest > 0 ? power_of_two(rough_log2(largest)) : 1;
    for (Int k = 0; k < size; k++) {
        change.push[k] /= change.step_unit;
        change.lower[k] /= change.step_unit;
        change.upper[k] /= change.step_unit;
    }
    return change;
}

static void solve_with_basis(Change *change, Kkt *kkt) {
    Real *rate = NEW_ZEROED(change->run, Real, kkt->unknown_count),
         *offset = dense_copy(change->run, change->push, change->size);
    for (Int k = 0; k < change->size; k++) {
        offset[k] *= k < change->model->n ? kkt->dual_factor : 1;
        if (is_independent(change->at.status[k]))
            rate[value_unknown(kkt, k)] = leaning_rate(change, k);
    }
    basis_solve_values(&kkt->basis, offset, rate);
    for (Int k = 0; k < change->size; k++) {
        change->rate.value[k] = rate[value_unknown(kkt, k)];
        change->rate.dual[k] = rate[dual_unknown(kkt, k)] / kkt->dual_factor;
    }
}

/* The step at which a room that shrinks at a rate is used up. */
static Real step_within(Real step, Real room, Real shrinking, Real noise) {
    return shrinking > noise ? real_min(step, real_max(room, 0) / shrinking) : step;
}

/* The step up to which the rates keep every bound and every sign. */
static Real find_reach(const Change *change) {
    const Model *model = change->model;
    const Allowances noise = allowances_create(change->run, model);
    Model flat = *model; /* whose errors are those of the rates */
    flat.cost = change->push;
    flat.primal_unit = flat.dual_unit = dense_filled(change->run, 1, change->size);
    find_allowances(change->run, &flat, &change->rate, RANK_TOLERANCE / 10, noise);
    Real reach = UNLIMITED;
    for (Int k = 0; k < change->size; k++) {
        const Real value = change->at.value[k], rate = change->rate.value[k];
        const Real dual = change->at.dual[k], dual_rate = change->rate.dual[k];
        const Real falls = change->lower[k] - rate, rises = rate - change->upper[k];
        reach = step_within(reach, value - model->lower[k], falls, noise.primal[k]);
        reach = step_within(reach, model->upper[k] - value, rises, noise.primal[k]);
        /* A multiplier may point only at a bound that the value keeps to. */
        if (!holds_lower(change, k) || falls < -noise.primal[k])
            reach = dual > 0 ? 0 : step_within(reach, -dual, dual_rate, noise.dual[k]);
        if (!holds_upper(change, k) || rises < -noise.primal[k])
            reach = dual < 0 ? 0 : step_within(reach, dual, -dual_rate, noise.dual[k]);
    }
    return reach;
}

/* The model in the rates of x: only the active bounds are left. With `leaning`, those that have a
 * multiplier are equalities. */
static Model cone_of(const Change *change, Real *cost, bool leaning, bool curved) {
    Run *run = change->run;
    Model cone = *change->model;
    cone.cost = cost;
    cone.primal_unit = cone.dual_unit = dense_filled(run, 1, change->size);
    cone.lower = NEW(run, Real, change->size);
    cone.upper = NEW(run, Real, change->size);
    if (!curved)
        cone.hessian.start = NEW_ZEROED(run, Int, cone.n + 1);
    for (Int k = 0; k < change->size; k++) {
        const Real shift = k < cone.n ? 0 : change->push[k];
        cone.lower[k] = holds_lower(change, k) ? change->lower[k] - shift : -UNLIMITED;
        cone.upper[k] = holds_upper(change, k) ? change->upper[k] - shift : UNLIMITED;
        if (leaning && change->at.dual[k] != 0)
            cone.lower[k] = cone.upper[k] = leaning_rate(change, k) - shift;
    }
    return cone;
}

static Point solve_on_cone(const Change *change, const Model *cone, const Point *start) {
    const Settings settings = default_settings();
    const Verdict verdict = find_vertex(change->run, cone, start, &settings);
    if (verdict.status == CRO_INFEASIBLE)
        run_fail(change->run, CRO_INFEASIBLE, "any step in this direction is infeasible");
    if (verdict.status == CRO_UNBOUNDED)
        run_fail(change->run, CRO_NOT_DIFFERENTIABLE,
                 "x jumps in this direction: the solution is tied with others, which any step "
                 "makes better");
    return verdict.point;
}

static void solve_on_cones(Change *change) {
    const Model *model = change->model;
    const bool moves_constraints = dense_largest(change->lower, change->size) +
                                       dense_largest(change->upper, change->size) +
                                       dense_largest(change->push + model->n, model->m) >
                                   0;
    if (moves_constraints && count_dependent(model, &change->at) > 0) {
        Real *gradient = NEW(change->run, Real, model->n);
        for (Int j = 0; j < model->n; j++)
            gradient[j] =
                change->at.dual[j] + line_dot(&model->columns, j, change->at.dual + model->n);
        const Model cone = cone_of(change, gradient, false, false);
        const Point start = {change->rate.value, change->at.dual, change->rate.status,
                             change->rate.pinned};
        change->at.dual = solve_on_cone(change, &cone, &start).dual;
        clear_faint_multipliers(change);
        find_push(change);
    }
    const Model cone = cone_of(change, change->push, true, true);
    change->rate = solve_on_cone(change, &cone, &change->rate);
    for (Int k = model->n; k < change->size; k++)
        change->rate.value[k] += change->push[k];
}

/* A change in A can make dependent constraints independent. Those that the rates keep active must
 * then agree in the second order as well, or no step leaves them all so. */
static void check_second_order(const Change *change) {
    const Model *model = change->model;
    const Real *unit = change->kept->crossover.normalised.unit;
    Real *rate = NEW(change->run, Real, model->n);
    for (Int j = 0; j < model->n; j++)
        rate[j] = change->rate.value[j] * unit[j];
    Model cone = cone_of(change, NEW_ZEROED(change->run, Real, model->n), false, false);
    for (Int k = 0; k < change->size; k++) {
        const Real bound = k < model->n ? 0
                                        : -line_dot(&change->direction->rows, k - model->n, rate) /
                                              unit[k] / change->step_unit;
        const Real noise = DEFAULT_TOLERANCE * (1 + real_abs(change->rate.value[k]));
        const bool leans = change->at.dual[k] != 0 || change->rate.dual[k] != 0;
        cone.lower[k] =
            leans || (holds_lower(change, k) && change->rate.value[k] <= change->lower[k] + noise)
                ? bound
                : -UNLIMITED;
        cone.upper[k] =
            leans || (holds_upper(change, k) && change->rate.value[k] >= change->upper[k] - noise)
                ? bound
                : UNLIMITED;
    }
    const Settings settings = default_settings();
    const Point zero = point_create(change->run, model);
    if (find_vertex(change->run, &cone, &zero, &settings).status != CRO_SUCCESS)
        run_fail(change->run, CRO_NOT_DIFFERENTIABLE,
                 "this change in A makes dependent active constraints independent, so x may jump");
}

static Real objective_rate(const Change *change) {
    const Normalised *normalised = &change->kept->crossover.normalised;
    Real rate = 0;
    for (Int k = 0; k < change->size; k++)
        if (change->at.dual[k] != 0)
            rate += change->at.dual[k] *
                    (leaning_rate(change, k) - (k < change->model->n ? 0 : change->push[k]));
    return objective_value(change->direction, change->kept->point.value) +
           rate * normalised->objective_unit * change->step_unit;
}

Derivative find_derivative(Kept *kept, const Model *direction) {
    const Normalised *normalised = &kept->crossover.normalised;
    Change change = load_change(kept, direction);
    solve_with_basis(&change, &kept->kkt);
    Real reach = find_reach(&change);
    if (reach == 0) {
        solve_on_cones(&change);
        reach = find_reach(&change);
    }
    if (sparse_entries(&direction->rows) > 0 && count_dependent(change.model, &change.at) > 0)
        check_second_order(&change);
    Derivative derivative = {change.rate, change.at.dual, objective_rate(&change),
                             reach / change.step_unit};
    for (Int k = 0; k < change.size; k++) {
        const Real dual_unit = normalised->objective_unit / normalised->unit[k];
        derivative.rate.value[k] =
            change.rate.value[k] * normalised->unit[k] * change.step_unit + 0;
        derivative.rate.dual[k] = change.rate.dual[k] * dual_unit * change.step_unit + 0;
        derivative.start_dual[k] *= dual_unit;
    }
    return derivative;
}

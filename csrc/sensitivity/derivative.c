#include "sensitivity/derivative.h"

#include "crossover/vertex.h"

/* Everything is in the kept units. The rate of a row leaves out what the change in A gives it while
 * x stands still, and so do the rates of its bounds. */
typedef struct {
    Kept *kept;
    Run *run;
    const Model *model, *direction;
    Int size;
    Point at;            /* with the result's statuses */
    Real *push;          /* the rate of Hx + g - A'y while x and y stand still */
    Real *lower, *upper; /* the rates of the bounds */
    Point rate;
} Change;

/* For a sum with terms from the rounded solution, which cannot cancel exactly. */
static Real without_noise(Real sum, Real terms) {
    return real_abs(sum) <= LAST_DIGITS * terms ? 0 : sum;
}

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
    const Normalised *normalised = &change->kept->normalised;
    const Model *direction = change->direction;
    const Int n = direction->n;
    const Real *x = change->kept->point.value, *unit = normalised->unit;
    Real *y = NEW(change->run, Real, direction->m);
    for (Int i = 0; i < direction->m; i++)
        y[i] = change->at.dual[n + i] * (normalised->objective_unit / unit[n + i]);
    for (Int j = 0; j < n; j++) {
        Real curved, pulled;
        const Real sum = direction->cost[j] + hessian_line_product(direction, j, x, &curved) -
                         line_dot_and_size(&direction->columns, j, y, &pulled);
        change->push[j] =
            without_noise(sum, curved + pulled) * (unit[j] / normalised->objective_unit);
    }
}

static Real rate_of_bound(const Change *change, Int k, Status side) {
    const Model *direction = change->direction;
    if (!real_is_finite(active_bound(change->model, k, side)))
        return 0;
    Real terms = 0;
    const Real shift = k < direction->n ? 0
                                        : line_dot_and_size(&direction->rows, k - direction->n,
                                                            change->kept->point.value, &terms);
    return without_noise(active_bound(direction, k, side) - shift, terms) /
           change->kept->normalised.unit[k];
}

static Change load_change(Kept *kept, const Model *direction) {
    Run *run = kept->run;
    const Model *model = &kept->normalised.model;
    const Int size = model->n + model->m;
    Change change = {
        .kept = kept, .run = run, .model = model, .direction = direction, .size = size};
    change.at = point_create(run, model);
    change.rate = point_create(run, model);
    change.push = NEW(run, Real, model->n);
    change.lower = NEW(run, Real, size);
    change.upper = NEW(run, Real, size);
    normalise_point(&kept->normalised, &kept->point, &change.at);
    find_push(&change);
    for (Int k = 0; k < size; k++) {
        change.lower[k] = rate_of_bound(&change, k, AT_LOWER);
        change.upper[k] = rate_of_bound(&change, k, AT_UPPER);
        if (is_fixed(model, k) && direction->lower[k] > direction->upper[k])
            run_fail(run, CRO_INFEASIBLE,
                     "any step in this direction is infeasible: the bounds of %s would cross",
                     name_of_entry(run, model, k).text);
    }
    if (!real_is_finite(dense_largest(change.push, model->n) + dense_largest(change.lower, size) +
                        dense_largest(change.upper, size)))
        run_fail(run, CRO_BAD_INPUT, "the direction is so large that it overflows");
    return change;
}

/* A value that cannot be told from keeping to a bound does so. */
static void solve_with_basis(Change *change) {
    BasicSet set;
    Rates rates = kept_rates(change->kept, &set);
    for (Int k = 0; k < change->size; k++)
        if (set.side[k] != INACTIVE)
            rates.solution.value[k] = widen(leaning_rate(change, k));
    require_rates(change->kept, find_rates(&rates, change->push));
    for (Int k = 0; k < change->size; k++) {
        const Real value = rates.solution.value[k].high;
        change->rate.dual[k] = set.held[k] ? rate_of(&rates, k) : 0;
        change->rate.value[k] = set.held[k]                                ? value
                                : rate_equals(&rates, k, change->lower[k]) ? change->lower[k]
                                : rate_equals(&rates, k, change->upper[k]) ? change->upper[k]
                                                                           : rate_of(&rates, k);
    }
}

/* The step at which a slack that shrinks at a rate is used up. */
static Real step_within(Real step, Real slack, Real shrinking) {
    return shrinking > 0 ? real_min(step, real_max(slack, 0) / shrinking) : step;
}

/* The step up to which the rates keep every bound and every sign. */
static Real find_reach(const Change *change) {
    const Model *model = change->model;
    Real reach = UNLIMITED;
    for (Int k = 0; k < change->size; k++) {
        const Real value = change->at.value[k], rate = change->rate.value[k];
        const Real dual = change->at.dual[k], dual_rate = change->rate.dual[k];
        const Real falls = change->lower[k] - rate, rises = rate - change->upper[k];
        reach = step_within(reach, value - model->lower[k], falls);
        reach = step_within(reach, model->upper[k] - value, rises);
        /* A multiplier may point only at a bound that the value keeps to. */
        if (!holds_lower(change, k) || falls < 0)
            reach = dual > 0 ? 0 : step_within(reach, -dual, dual_rate);
        if (!holds_upper(change, k) || rises < 0)
            reach = dual < 0 ? 0 : step_within(reach, dual, -dual_rate);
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
        cone.lower[k] = holds_lower(change, k) ? change->lower[k] : -UNLIMITED;
        cone.upper[k] = holds_upper(change, k) ? change->upper[k] : UNLIMITED;
        if (leaning && change->at.dual[k] != 0)
            cone.lower[k] = cone.upper[k] = leaning_rate(change, k);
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
    const bool moves_constraints =
        dense_largest(change->lower, change->size) + dense_largest(change->upper, change->size) > 0;
    if (moves_constraints && count_dependent(model, &change->at) > 0) {
        Real *gradient = gradient_at(change->run, model, &change->at);
        const Model cone = cone_of(change, gradient, false, false);
        const Point start = {change->rate.value, change->at.dual, change->rate.status,
                             change->rate.pinned};
        change->at.dual = solve_on_cone(change, &cone, &start).dual;
        find_push(change);
    }
    const Model cone = cone_of(change, change->push, true, true);
    change->rate = solve_on_cone(change, &cone, &change->rate);
}

/* A change in A can make dependent constraints independent. Those that the rates keep active must
 * then agree in the second order as well, or no step leaves them all so. */
static void check_second_order(const Change *change) {
    const Model *model = change->model;
    const Real *unit = change->kept->normalised.unit;
    Real *rate = NEW(change->run, Real, model->n);
    for (Int j = 0; j < model->n; j++)
        rate[j] = change->rate.value[j] * unit[j];
    Model cone = cone_of(change, NEW_ZEROED(change->run, Real, model->n), false, false);
    for (Int k = 0; k < change->size; k++) {
        Real terms = 0;
        const Real sum =
            k < model->n ? 0
                         : line_dot_and_size(&change->direction->rows, k - model->n, rate, &terms);
        const Real bound = -without_noise(sum, terms) / unit[k], value = change->rate.value[k];
        const bool leans = change->at.dual[k] != 0 || change->rate.dual[k] != 0;
        cone.lower[k] =
            leans || (holds_lower(change, k) && value <= change->lower[k]) ? bound : -UNLIMITED;
        cone.upper[k] =
            leans || (holds_upper(change, k) && value >= change->upper[k]) ? bound : UNLIMITED;
    }
    const Settings settings = default_settings();
    const Point zero = point_create(change->run, model);
    if (find_vertex(change->run, &cone, &zero, &settings).status != CRO_SUCCESS)
        run_fail(change->run, CRO_NOT_DIFFERENTIABLE,
                 "this change in A makes dependent active constraints independent, so x may jump");
}

static Real objective_rate(const Change *change) {
    const Normalised *normalised = &change->kept->normalised;
    Real rate = 0;
    for (Int k = 0; k < change->size; k++)
        if (change->at.dual[k] != 0)
            rate += change->at.dual[k] * leaning_rate(change, k);
    return objective_value(change->direction, change->kept->point.value) +
           rate * normalised->objective_unit;
}

Derivative find_derivative(Kept *kept, const Model *direction) {
    const Normalised *normalised = &kept->normalised;
    Change change = load_change(kept, direction);
    solve_with_basis(&change);
    Real reach = find_reach(&change);
    if (reach == 0) {
        solve_on_cones(&change);
        reach = find_reach(&change);
    }
    if (sparse_entries(&direction->rows) > 0 && count_dependent(change.model, &change.at) > 0)
        check_second_order(&change);
    Derivative derivative = {change.rate, change.at.dual, objective_rate(&change), reach};
    for (Int k = 0; k < change.size; k++) {
        const Real dual_unit = normalised->objective_unit / normalised->unit[k];
        derivative.rate.value[k] = change.rate.value[k] * normalised->unit[k] + 0;
        derivative.rate.dual[k] = change.rate.dual[k] * dual_unit + 0;
        derivative.start_dual[k] *= dual_unit;
    }
    return derivative;
}

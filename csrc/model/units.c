#include "model/units.h"

#include "linalg/scaling.h"

/* A size that is typical of the numbers that matter: neither the near-zeros of an approximate point
 * nor a few huge entries should decide it. So it is the square of the mean root, weighted by itself
 * to ignore the zeros. Zero if all are zero. */
typedef struct {
    double roots, fourth_roots;
} Typical;

static inline void include_size(Typical *typical, Real number) {
    const double root = sqrt(fabs((double)number));
    typical->roots += root;
    typical->fourth_roots += sqrt(root);
}

static Real typical_size(Typical typical) {
    return typical.roots > 0
               ? power_of_two(4 * rough_log2((Real)(typical.roots / typical.fourth_roots)))
               : 1;
}

/* A says nothing about the units of one block against another. So those that H acts on get the same
 * mean curvature, and the others the mean cost of those. */
static void align_blocks(Run *run, const Model *model, Real *unit) {
    Int *block = NEW(run, Int, model->n + model->m);
    const Int blocks = find_blocks(model, false, block);
    if (blocks == 1)
        return;
    MeanSize *curvatures = NEW_ZEROED(run, MeanSize, blocks), all_curvatures = {0, 0};
    MeanSize *costs = NEW_ZEROED(run, MeanSize, blocks), all_costs = {0, 0}, curved_costs = {0, 0};
    for (Int j = 0; j < model->n; j++) {
        const Real curvature = hessian_diagonal(model, j) * unit[j] * unit[j],
                   cost = is_fixed(model, j) ? 0 : model->cost[j] * unit[j];
        include_in_mean(&curvatures[block[j]], curvature);
        include_in_mean(&all_curvatures, curvature);
        include_in_mean(&costs[block[j]], cost);
        include_in_mean(&all_costs, cost);
    }
    double *shift = NEW_ZEROED(run, double, blocks);
    for (Int b = 0; b < blocks; b++) {
        if (curvatures[b].count > 0) {
            shift[b] = (mean_log(all_curvatures) - mean_log(curvatures[b])) / 2;
            curved_costs.logs += costs[b].logs + costs[b].count * shift[b];
            curved_costs.count += costs[b].count;
        }
    }
    const double target = mean_log(curved_costs.count > 0 ? curved_costs : all_costs);
    for (Int b = 0; b < blocks; b++)
        if (curvatures[b].count == 0 && costs[b].count > 0)
            shift[b] = target - mean_log(costs[b]);
    for (Int k = 0; k < model->n + model->m; k++)
        if (block[k] != NONE)
            unit[k] *= power_of_two(shift[block[k]]);
}

void balance_units(Run *run, const Model *model, Real *unit) {
    const Scope scope = scope_open(run);
    const Int n = model->n;
    balance_matrix(run, &model->rows, unit + n, unit);
    for (Int k = n; k < n + model->m; k++)
        unit[k] = 1 / unit[k];
    align_blocks(run, model, unit);
    scope_close(run, scope);
}

/* A row counts with the least size that its bounds allow. The switch of a big-M row is M times its
 * unit, and would outweigh all the other values together, so no unit counts as tiny. */
static Real typical_value(const Model *model, const Point *point, const Real *unit) {
    enum { LEAST_UNIT_LOG = -13 }; /* beside the mean of the variables' */
    double logs = 0;
    for (Int j = 0; j < model->n; j++)
        logs += rough_log2(unit[j]);
    const Real least_unit = power_of_two(logs / (double)model->n + LEAST_UNIT_LOG);
    Typical typical = {0, 0};
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real value =
            real_clamp(k < model->n ? point->value[k] : 0, model->lower[k], model->upper[k]);
        include_size(&typical, value / (k < model->n ? real_max(unit[k], least_unit) : unit[k]));
    }
    return typical_size(typical);
}

static Real typical_gradient(const Model *model, const Point *point, const Real *unit) {
    Typical typical = {0, 0};
    for (Int j = 0; j < model->n; j++) {
        const Real size =
            real_abs(model->cost[j]) + real_abs(line_dot(&model->hessian, j, point->value));
        include_size(&typical, size * unit[j]);
    }
    return typical_size(typical);
}

/* Multiplies all the units by one factor, and chooses that of the objective. */
static void choose_scale(Normalised *normalised, const Model *model, const Point *point) {
    Real *unit = normalised->unit;
    const Real factor = typical_value(model, point, unit);
    for (Int k = 0; k < model->n + model->m; k++)
        unit[k] *= factor;
    normalised->objective_unit = typical_gradient(model, point, unit);
}

void normalise_matrices(Normalised *normalised, Run *run, const Model *given) {
    const Int n = given->n;
    const Real *unit = normalised->unit, per_objective = 1 / normalised->objective_unit;
    Model *scaled = &normalised->model;
    Real *factor = NEW(run, Real, n + given->m); /* of each equation */
    for (Int k = 0; k < n + given->m; k++)
        factor[k] = k < n ? unit[k] * per_objective : 1 / unit[k];
    scaled->rows = sparse_scaled(run, &given->rows, factor + n, unit);
    scaled->columns = sparse_scaled(run, &given->columns, unit, factor + n);
    scaled->hessian = sparse_scaled(run, &given->hessian, factor, unit);
    RELEASE(run, factor);
}

static void normalise_vectors(Normalised *normalised, const Model *model, const Point *point,
                              Point *normalised_point) {
    const Int n = model->n;
    const Real *unit = normalised->unit, per_objective = 1 / normalised->objective_unit;
    const Model *scaled = &normalised->model;
    for (Int k = 0; k < n + model->m; k++) {
        const Real inverse = 1 / unit[k];
        scaled->primal_unit[k] = real_min(1, model->primal_unit[k] * inverse);
        normalised_point->value[k] = point->value[k] * inverse;
        normalised_point->dual[k] = point->dual[k] * (unit[k] * per_objective);
    }
    normalise_cost(normalised, model);
    normalise_bounds(normalised, model);
    for (Int j = 0; j < n; j++)
        scaled->dual_unit[j] = real_min(1, model->dual_unit[j] * (unit[j] * per_objective));
    for (Int i = 0; i < model->m; i++)
        normalised_point->value[n + i] = line_dot(&scaled->rows, i, normalised_point->value);
}

/* A variable whose unit is 0 gets the one that makes its largest entry in the known rows about 1,
 * and then such a row likewise. Returns false if those entries do not tell. */
static bool complete_units(const Model *model, Real *unit) {
    const Int n = model->n;
    for (Int k = 0; k < n + model->m; k++) {
        if (unit[k] != 0)
            continue;
        const Sparse *lines = k < n ? &model->columns : &model->rows;
        Real largest = 0;
        FOR_ENTRIES (e, lines, k < n ? k : k - n) {
            const Real other = unit[(k < n ? n : 0) + lines->index[e]],
                       size = real_abs(lines->value[e]);
            largest = real_max(largest, other == 0 ? 0 : k < n ? size / other : size * other);
        }
        if (largest == 0)
            return false;
        unit[k] = power_of_two(k < n ? -rough_log2(largest) : rough_log2(largest));
    }
    return true;
}

void normalise(Normalised *normalised, Run *run, const Model *model, const Point *point,
               Point *normalised_point) {
    normalise_like(normalised, run, model, NULL, point, normalised_point);
}

void normalise_like(Normalised *normalised, Run *run, const Model *model, const Real *known_unit,
                    const Point *point, Point *normalised_point) {
    const Int n = model->n, size = n + model->m;
    normalised->unit = NEW(run, Real, size);
    if (!known_unit || !complete_units(model, COPY(normalised->unit, known_unit, size)))
        balance_units(run, model, normalised->unit);
    choose_scale(normalised, model, point);
    Model *scaled = &normalised->model;
    *scaled = (Model){.n = n, .m = model->m, .interpretation = model->interpretation};
    normalise_matrices(normalised, run, model);
    scaled->cost = NEW(run, Real, n);
    scaled->dual_unit = NEW(run, Real, n);
    scaled->lower = NEW(run, Real, size);
    scaled->upper = NEW(run, Real, size);
    scaled->primal_unit = NEW(run, Real, size);
    *normalised_point = point_allocate(run, model);
    normalise_vectors(normalised, model, point, normalised_point);
}

void normalise_again(Normalised *normalised, const Model *model, const Point *point,
                     Point *normalised_point) {
    const Real *unit = normalised->unit;
    const Sparse *hessian = &model->hessian;
    choose_scale(normalised, model, point);
    for (Int j = 0; is_quadratic(model) && j < model->n; j++) {
        const Real factor = unit[j] / normalised->objective_unit;
        FOR_ENTRIES (e, hessian, j)
            normalised->model.hessian.value[e] =
                hessian->value[e] * (factor * unit[hessian->index[e]]);
    }
    normalise_vectors(normalised, model, point, normalised_point);
    CLEAR(normalised_point->status, model->n + model->m);
    CLEAR(normalised_point->pinned, model->n + model->m);
}

void normalise_cost(Normalised *normalised, const Model *given) {
    Model *scaled = &normalised->model;
    const Real *unit = normalised->unit, per_objective = 1 / normalised->objective_unit;
    for (Int j = 0; j < given->n; j++)
        scaled->cost[j] = given->cost[j] * (unit[j] * per_objective);
}

void normalise_bounds(Normalised *normalised, const Model *given) {
    Model *scaled = &normalised->model;
    for (Int k = 0; k < given->n + given->m; k++) {
        const Real inverse = 1 / normalised->unit[k];
        scaled->lower[k] = given->lower[k] * inverse;
        scaled->upper[k] = given->upper[k] * inverse;
    }
}

void normalise_point(const Normalised *normalised, const Point *from, Point *to) {
    point_assign(to, from, &normalised->model);
    for (Int k = 0; k < normalised->model.n + normalised->model.m; k++) {
        to->value[k] /= normalised->unit[k];
        to->dual[k] *= normalised->unit[k] / normalised->objective_unit;
    }
}

void restore_units(const Normalised *normalised, const Point *from, Point *to) {
    if (to != from)
        point_assign(to, from, &normalised->model);
    for (Int k = 0; k < normalised->model.n + normalised->model.m; k++) {
        to->value[k] *= normalised->unit[k];
        to->dual[k] *= normalised->objective_unit / normalised->unit[k];
    }
}

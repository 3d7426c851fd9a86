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

/* Names each entry's block: the entries that rows connect it with. Returns the number of blocks
 * that hold a variable. */
static Int find_blocks(Run *run, const Model *model, Int *block) {
    const Int n = model->n;
    Int *stack = NEW(run, Int, n + model->m), blocks = 0;
    FILL_WITH_NONE(block, n + model->m);
    for (Int root = 0; root < n; root++) {
        if (block[root] != NONE)
            continue;
        Int top = 0;
        block[stack[top++] = root] = blocks;
        while (top > 0) {
            const Int k = stack[--top], line = k < n ? k : k - n, shift = k < n ? n : 0;
            const Sparse *lines = k < n ? &model->columns : &model->rows;
            FOR_ENTRIES (e, lines, line)
                if (block[lines->index[e] + shift] == NONE)
                    block[stack[top++] = lines->index[e] + shift] = blocks;
        }
        blocks++;
    }
    return blocks;
}

typedef struct {
    double curvature_logs, curvatures, cost_logs, costs;
} BlockSizes;

static Real hessian_diagonal(const Model *model, Int j) {
    FOR_ENTRIES (e, &model->hessian, j)
        if (model->hessian.index[e] == j)
            return model->hessian.value[e];
    return 0;
}

/* A says nothing about the units of one block against another. So those that H acts on get the same
 * mean curvature, and the others the mean cost of those. */
static void align_blocks(Run *run, const Model *model, Real *unit) {
    Int *block = NEW(run, Int, model->n + model->m);
    const Int blocks = find_blocks(run, model, block);
    if (blocks == 1)
        return;
    BlockSizes *sizes = NEW_ZEROED(run, BlockSizes, blocks);
    for (Int j = 0; j < model->n; j++) {
        const Real curvature = hessian_diagonal(model, j) * unit[j] * unit[j],
                   cost = model->cost[j] * unit[j];
        BlockSizes *own = &sizes[block[j]];
        own->curvature_logs += curvature != 0 ? rough_log2(curvature) : 0;
        own->curvatures += curvature != 0;
        own->cost_logs += cost != 0 ? rough_log2(cost) : 0;
        own->costs += cost != 0;
    }
    double *shift = NEW_ZEROED(run, double, blocks), cost_logs = 0, costs = 0;
    for (Int b = 0; b < blocks; b++) {
        if (sizes[b].curvatures > 0) {
            shift[b] = -sizes[b].curvature_logs / sizes[b].curvatures / 2;
            cost_logs += sizes[b].cost_logs + sizes[b].costs * shift[b];
            costs += sizes[b].costs;
        }
    }
    for (Int b = 0; b < blocks; b++)
        if (sizes[b].curvatures == 0 && sizes[b].costs > 0)
            shift[b] = (costs > 0 ? cost_logs / costs : 0) - sizes[b].cost_logs / sizes[b].costs;
    for (Int k = 0; k < model->n + model->m; k++)
        if (block[k] != NONE)
            unit[k] *= power_of_two(shift[block[k]]);
}

static void balance_units(Run *run, const Model *model, Real *unit) {
    const Scope scope = scope_open(run);
    const Int n = model->n;
    balance_matrix(run, &model->rows, unit + n, unit);
    for (Int k = n; k < n + model->m; k++)
        unit[k] = 1 / unit[k];
    align_blocks(run, model, unit);
    scope_close(run, scope);
}

/* A row counts with the least size that its bounds allow. */
static Real typical_value(const Model *model, const Point *point, const Real *unit) {
    Typical typical = {0, 0};
    for (Int k = 0; k < model->n + model->m; k++)
        include_size(&typical, real_clamp(k < model->n ? point->value[k] : 0, model->lower[k],
                                          model->upper[k]) /
                                   unit[k]);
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

void normalise(Normalised *normalised, Run *run, const Model *model, const Point *point,
               Point *normalised_point) {
    const Int n = model->n, size = n + model->m;
    Real *unit = normalised->unit = NEW(run, Real, size), *inverse = NEW(run, Real, size);
    balance_units(run, model, unit);
    const Real value_unit = typical_value(model, point, unit);
    for (Int k = 0; k < size; k++) {
        unit[k] *= value_unit;
        inverse[k] = 1 / unit[k];
    }
    const Real objective_unit = normalised->objective_unit = typical_gradient(model, point, unit);

    Model *scaled = &normalised->model;
    *scaled = (Model){.n = n,
                      .m = model->m,
                      .rows = sparse_scaled(run, &model->rows, inverse + n, unit),
                      .columns = sparse_scaled(run, &model->columns, unit, inverse + n)};
    scaled->cost = NEW(run, Real, n);
    scaled->dual_unit = NEW(run, Real, n);
    scaled->lower = NEW(run, Real, size);
    scaled->upper = NEW(run, Real, size);
    scaled->primal_unit = NEW(run, Real, size);
    *normalised_point = point_create(run, model);
    for (Int k = 0; k < size; k++) {
        scaled->lower[k] = model->lower[k] * inverse[k];
        scaled->upper[k] = model->upper[k] * inverse[k];
        scaled->primal_unit[k] = real_min(1, model->primal_unit[k] * inverse[k]);
        normalised_point->value[k] = point->value[k] * inverse[k];
        normalised_point->dual[k] = point->dual[k] * (unit[k] / objective_unit);
    }
    Real *gradient_factor = inverse;
    for (Int j = 0; j < n; j++) {
        gradient_factor[j] = unit[j] / objective_unit;
        scaled->cost[j] = model->cost[j] * gradient_factor[j];
        scaled->dual_unit[j] = real_min(1, model->dual_unit[j] * gradient_factor[j]);
    }
    scaled->hessian = sparse_scaled(run, &model->hessian, gradient_factor, unit);
    for (Int i = 0; i < model->m; i++)
        normalised_point->value[n + i] = line_dot(&scaled->rows, i, normalised_point->value);
}

void restore_units(const Normalised *normalised, const Point *from, Point *to) {
    point_assign(to, from, &normalised->model);
    for (Int k = 0; k < normalised->model.n + normalised->model.m; k++) {
        to->value[k] *= normalised->unit[k];
        to->dual[k] *= normalised->objective_unit / normalised->unit[k];
    }
}

#include "interior/iterate.h"

static void list_barriers(Interior *interior, bool *included) {
    const Model *model = interior->model;
    for (Int k = 0; k < interior->size; k++) {
        const bool fixed = is_fixed(model, k);
        if (!fixed && real_is_finite(model->lower[k]))
            interior->barrier[interior->count++] =
                (Barrier){.entry = k, .sign = 1, .bound = model->lower[k]};
        if (!fixed && real_is_finite(model->upper[k]))
            interior->barrier[interior->count++] =
                (Barrier){.entry = k, .sign = -1, .bound = model->upper[k]};
        included[k] = takes_part(model, k);
        if (!included[k] && k < model->n)
            interior->point.value[k] = model->lower[k];
        else if (!included[k])
            interior->point.dual[k] = 0;
    }
}

/* The dearer a factorization is beside a solve, the more solves it should serve. */
static int affordable_correctors(const Ldl *ldl) {
    const int64_t solve = 1 + ldl->value_start[ldl->supernodes] + 20 * (int64_t)ldl->size;
    return 1 + (ldl->operations > 100 * solve) + (ldl->operations > 300 * solve) +
           (ldl->operations > 700 * solve);
}

static Direction direction_create(const Interior *interior) {
    Direction direction = {.step = NEW_ZEROED(interior->run, Real, interior->size)};
    direction.of_barrier = NEW_ZEROED(interior->run, BarrierStep, interior->count);
    return direction;
}

void interior_create(Interior *interior, Run *run, const Model *model, const Point *point,
                     Ordering *ordering) {
    const Int size = model->n + model->m;
    *interior = (Interior){
        .run = run, .model = model, .point = point_copy(run, point, model), .size = size};
    interior->barrier = NEW(run, Barrier, 2 * (int64_t)size);
    interior->residual = NEW(run, Real, size);
    interior->diagonal = NEW(run, Real, size);
    interior->rhs = NEW(run, Real, size);
    bool *included = NEW(run, bool, size);
    list_barriers(interior, included);
    equations_create(&interior->equations, run, model, included, ordering);
    interior->correctors = affordable_correctors(&interior->equations.ldl);
    interior->direction = direction_create(interior);
    interior->trial = direction_create(interior);
}

Real assess_point(Interior *interior) {
    const Model *model = interior->model;
    const Int n = model->n;
    Real *value = interior->point.value, *dual = interior->point.dual,
         *residual = interior->residual;
    Real error = 0, gap = 0, paid = 0;
    for (Int k = n; k < interior->size; k++) {
        value[k] = line_dot(&model->rows, k - n, value);
        residual[k] = is_fixed(model, k) ? model->lower[k] - value[k] : -dual[k];
    }
    CLEAR(dual, n);
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        const Int k = barrier->entry;
        barrier->residual = barrier->sign * (value[k] - barrier->bound) - barrier->slack;
        (k < n ? dual : residual)[k] += barrier->sign * barrier->multiplier;
        gap += barrier->slack * barrier->multiplier;
        error = real_worst(error,
                           real_abs(barrier->residual) / (1 + real_abs(value[k]) + barrier->slack));
    }
    for (Int j = 0; j < n; j++) {
        const Real reduced = model->cost[j] + line_dot(&model->hessian, j, value) -
                             line_dot(&model->columns, j, dual + n);
        if (is_fixed(model, j))
            dual[j] = reduced;
        else
            paid += real_abs(model->cost[j] * value[j]);
        residual[j] = dual[j] - reduced;
    }
    Real primal = 0, stationarity = dense_largest(residual, n);
    for (Int k = n; k < interior->size; k++) {
        Real *largest = is_fixed(model, k) ? &primal : &stationarity;
        *largest = real_worst(*largest, real_abs(residual[k]));
    }
    error = real_worst(error, primal / (1 + dense_largest(value, interior->size)));
    error = real_worst(error, stationarity / (1 + dense_largest(dual, interior->size)));
    interior->cost_scale =
        is_quadratic(model) || paid == 0
            ? 1
            : real_clamp(SMALL_COSTS * paid / (Real)interior->size, IDENTIFIABLE_ERROR, 1);
    interior->mean_gap = gap / (Real)int_max(1, interior->count);
    run_work(interior->run,
             2 * (int64_t)sparse_entries(&model->rows) + 20 * (int64_t)interior->size);
    return error;
}

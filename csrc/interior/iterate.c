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

static void cut_into_segments(Interior *interior) {
    const Model *model = interior->model;
    const int64_t work = 2 * model_size(model) + WORK_OF_INTERIOR_ENTRY * (int64_t)interior->size;
    interior->segment = NEW(interior->run, Segment, work / WORK_OF_SEGMENT + 1);
    for (Int k = 0, b = 0; k < interior->size;) {
        Segment segment = {.first = k, .first_barrier = b};
        for (int64_t own = 0; k < interior->size && own < WORK_OF_SEGMENT; k++)
            own += WORK_OF_INTERIOR_ENTRY +
                   (k < model->n ? line_length(&model->columns, k) + line_length(&model->hessian, k)
                                 : line_length(&model->rows, k - model->n));
        while (b < interior->count && interior->barrier[b].entry < k)
            b++;
        segment.rows = int_max(segment.first, int_min(model->n, k));
        segment.end = k;
        segment.end_barrier = b;
        interior->segment[interior->segments++] = segment;
    }
    interior->tally = NEW(interior->run, Tally, interior->segments);
}

typedef struct {
    const Interior *interior;
    SegmentPass *pass;
    const void *context;
} PassTask;

static void pass_over_segment(const void *context, Part part) {
    const PassTask *task = context;
    const Interior *interior = task->interior;
    interior->tally[part.number] =
        task->pass(interior, interior->segment[part.number], task->context);
}

Tally pass_over_entries(const Interior *interior, SegmentPass *pass, const void *context) {
    run_in_parallel(interior->run, pass_over_segment, &(PassTask){interior, pass, context},
                    interior->segments, 3 * (int64_t)interior->size);
    Tally all = interior->tally[0];
    for (const Tally *own = interior->tally + 1; own < interior->tally + interior->segments; own++)
        all = (Tally){all.gap + own->gap,
                      all.paid + own->paid,
                      all.undecided + own->undecided,
                      real_max(all.error, own->error),
                      real_max(all.primal, own->primal),
                      real_max(all.stationarity, own->stationarity),
                      real_max(all.value, own->value),
                      real_max(all.dual, own->dual),
                      real_max(all.slack_fall, own->slack_fall),
                      real_max(all.multiplier_fall, own->multiplier_fall)};
    return all;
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
    cut_into_segments(interior);
    equations_create(&interior->equations, run, model, included, ordering);
    interior->correctors = affordable_correctors(&interior->equations.ldl);
    interior->direction = direction_create(interior);
    interior->trial = direction_create(interior);
}

/* Reads x and y, and sets c, z and the residuals. */
static Tally assess_segment(const Interior *interior, Segment segment, const void *context) {
    (void)context;
    const Model *model = interior->model;
    const Int n = model->n;
    Real *value = interior->point.value, *dual = interior->point.dual,
         *residual = interior->residual;
    Tally tally = {0};
    for (Int k = segment.rows; k < segment.end; k++) {
        value[k] = line_dot(&model->rows, k - n, value);
        residual[k] = is_fixed(model, k) ? model->lower[k] - value[k] : -dual[k];
    }
    CLEAR(dual + segment.first, segment.rows - segment.first);
    for (Int b = segment.first_barrier; b < segment.end_barrier; b++) {
        Barrier *barrier = &interior->barrier[b];
        const Int k = barrier->entry;
        barrier->residual = barrier->sign * (value[k] - barrier->bound) - barrier->slack;
        (k < n ? dual : residual)[k] += barrier->sign * barrier->multiplier;
        tally.gap += barrier->slack * barrier->multiplier;
        tally.error = real_worst(tally.error, real_abs(barrier->residual) /
                                                  (1 + real_abs(value[k]) + barrier->slack));
    }
    for (Int j = segment.first; j < segment.rows; j++) {
        const Real reduced = model->cost[j] + line_dot(&model->hessian, j, value) -
                             line_dot(&model->columns, j, dual + n);
        if (is_fixed(model, j))
            dual[j] = reduced;
        else
            tally.paid += real_abs(model->cost[j] * value[j]);
        residual[j] = dual[j] - reduced;
    }
    tally.stationarity = dense_largest(residual + segment.first, segment.rows - segment.first);
    for (Int k = segment.rows; k < segment.end; k++) {
        Real *largest = is_fixed(model, k) ? &tally.primal : &tally.stationarity;
        *largest = real_worst(*largest, real_abs(residual[k]));
    }
    tally.value = dense_largest(value + segment.first, segment.end - segment.first);
    tally.dual = dense_largest(dual + segment.first, segment.end - segment.first);
    return tally;
}

Real assess_point(Interior *interior) {
    const Tally tally = pass_over_entries(interior, assess_segment, NULL);
    interior->cost_scale =
        is_quadratic(interior->model) || tally.paid == 0
            ? 1
            : real_clamp(SMALL_COSTS * tally.paid / (Real)interior->size, IDENTIFIABLE_ERROR, 1);
    interior->mean_gap = tally.gap / (Real)int_max(1, interior->count);
    interior->largest_residual = real_max(tally.primal, tally.stationarity);
    run_work(interior->run, 2 * (int64_t)sparse_entries(&interior->model->rows));
    return real_worst(real_worst(tally.error, tally.primal / (1 + tally.value)),
                      tally.stationarity / (1 + tally.dual));
}

/* Mehrotra's predictor-corrector method (1992). Each finite bound has a slack of its own, so the
 * point itself need not lie within its bounds. */
#include "crossover/interior_steps.h"

#include "qp/equations.h"

/* Small enough (1e-10) to cost few refinement steps, large enough for any pivot order. */
#define INTERIOR_REGULARIZATION EPSILON_TO(0.62)
/* The steps stop at this relative residual (1e-12). */
#define INTERIOR_TARGET DATA_EPSILON_TO(0.76)
/* And at a gap that much smaller again (1e-7): only its square root separates the slacks from the
 * multipliers, and the last steps are the fastest. */
#define GAP_WEIGHT DATA_EPSILON_TO(0.45)

/* The condition sign * (value[entry] - bound) = slack > 0, with multiplier > 0. */
typedef struct {
    Int entry;
    Real sign, bound, slack, multiplier;
    Real residual, slack_step, multiplier_step;
} Barrier;

typedef struct {
    Run *run;
    const Model *model;
    Point point;
    Int size, count;
    Barrier *barrier;
    Equations equations;
    Real *residual; /* of stationarity, or of an equality */
    Real *stiffness, *diagonal, *rhs, *step;
    Real mean_gap;
} Interior;

static void list_barriers(Interior *interior, bool *included) {
    const Model *model = interior->model;
    for (Int k = 0; k < interior->size; k++) {
        const bool fixed = is_fixed(model, k);
        const Int before = interior->count;
        if (!fixed && real_is_finite(model->lower[k]))
            interior->barrier[interior->count++] =
                (Barrier){.entry = k, .sign = 1, .bound = model->lower[k]};
        if (!fixed && real_is_finite(model->upper[k]))
            interior->barrier[interior->count++] =
                (Barrier){.entry = k, .sign = -1, .bound = model->upper[k]};
        included[k] = k < model->n ? !fixed : fixed || interior->count > before;
        if (!included[k] && k < model->n)
            interior->point.value[k] = model->lower[k];
        else if (!included[k])
            interior->point.dual[k] = 0;
    }
}

/* Puts each pair on the curve slack * multiplier = gap, keeping their difference. */
static void centre_barriers(Interior *interior, Real gap) {
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        const Real slack = barrier->sign * (interior->point.value[barrier->entry] - barrier->bound);
        const Real difference =
            slack - real_max(0, barrier->sign * interior->point.dual[barrier->entry]);
        const Real larger =
            (real_abs(difference) + real_sqrt(difference * difference + 4 * gap)) / 2;
        barrier->slack = difference > 0 ? larger : gap / larger;
        barrier->multiplier = difference > 0 ? gap / larger : larger;
    }
}

/* Computes the residuals and the mean gap, and returns the largest relative residual. */
static Real assess_point(Interior *interior) {
    const Model *model = interior->model;
    const Int n = model->n;
    Real *value = interior->point.value, *dual = interior->point.dual,
         *residual = interior->residual;
    Real error = 0, gap = 0;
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
        residual[j] = dual[j] - reduced;
    }
    const Real primal_scale = 1 + dense_largest(value, interior->size);
    const Real dual_scale = 1 + dense_largest(dual, interior->size);
    for (Int k = 0; k < interior->size; k++)
        error = real_worst(error, real_abs(residual[k]) /
                                      (k >= n && is_fixed(model, k) ? primal_scale : dual_scale));
    interior->mean_gap = gap / (Real)int_max(1, interior->count);
    run_work(interior->run,
             2 * (int64_t)sparse_entries(&model->rows) + 20 * (int64_t)interior->size);
    return error;
}

static void factorize_step(Interior *interior) {
    CLEAR(interior->stiffness, interior->size);
    for (Int b = 0; b < interior->count; b++)
        interior->stiffness[interior->barrier[b].entry] +=
            interior->barrier[b].multiplier / interior->barrier[b].slack;
    for (Int k = 0; k < interior->size; k++) {
        const Real stiffness = interior->stiffness[k];
        interior->diagonal[k] =
            k < interior->model->n || stiffness == 0 ? stiffness : 1 / stiffness;
    }
    equations_factorize(&interior->equations, interior->diagonal, INTERIOR_REGULARIZATION);
}

/* The Newton step towards products of `gap`; a corrector allows for the predictor's second order.
 */
static void find_direction(Interior *interior, Real gap, bool corrector) {
    const Int n = interior->model->n;
    Real *rhs = interior->rhs, *step = interior->step;
    COPY(rhs, interior->residual, interior->size);
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        const Real second_order = corrector ? barrier->slack_step * barrier->multiplier_step : 0;
        barrier->multiplier_step =
            (gap - second_order - barrier->multiplier * barrier->residual) / barrier->slack -
            barrier->multiplier;
        rhs[barrier->entry] += barrier->sign * barrier->multiplier_step;
    }
    for (Int k = 0; k < interior->size; k++)
        step[k] = k >= n && interior->stiffness[k] > 0 ? rhs[k] * interior->diagonal[k] : rhs[k];
    equations_solve(&interior->equations, step, corrector ? 6 : 2,
                    corrector ? (Real)1e-6 : (Real)1e-3);
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        const Int k = barrier->entry;
        const Real change =
            barrier->sign * (k < n ? step[k] : (rhs[k] - step[k]) * interior->diagonal[k]);
        barrier->slack_step = change + barrier->residual;
        barrier->multiplier_step -= barrier->multiplier / barrier->slack * change;
    }
}

typedef struct {
    Real primal, dual;
} StepLengths;

static StepLengths longest_steps(const Interior *interior, Real share) {
    StepLengths length = {1 / share, 1 / share};
    for (Int b = 0; b < interior->count; b++) {
        const Barrier *barrier = &interior->barrier[b];
        if (barrier->slack + length.primal * barrier->slack_step < 0)
            length.primal = -barrier->slack / barrier->slack_step;
        if (barrier->multiplier + length.dual * barrier->multiplier_step < 0)
            length.dual = -barrier->multiplier / barrier->multiplier_step;
    }
    if (is_quadratic(interior->model))
        length.primal = length.dual = real_min(length.primal, length.dual);
    return (StepLengths){share * length.primal, share * length.dual};
}

static void take_interior_step(Interior *interior) {
    run_step(interior->run);
    factorize_step(interior);
    find_direction(interior, 0, false);
    StepLengths length = longest_steps(interior, 1);
    Real predicted = 0;
    for (Int b = 0; b < interior->count; b++) {
        const Barrier *barrier = &interior->barrier[b];
        predicted += (barrier->slack + length.primal * barrier->slack_step) *
                     (barrier->multiplier + length.dual * barrier->multiplier_step);
    }
    const Real shrinks =
        interior->count > 0
            ? real_clamp(predicted / (Real)interior->count / interior->mean_gap, 0, 1)
            : 0;
    find_direction(interior, shrinks * shrinks * shrinks * interior->mean_gap, true);
    length = longest_steps(interior, 1 - real_clamp(shrinks / 10, (Real)1e-4, (Real)0.01));

    for (Int b = 0; b < interior->count; b++) {
        interior->barrier[b].slack += length.primal * interior->barrier[b].slack_step;
        interior->barrier[b].multiplier += length.dual * interior->barrier[b].multiplier_step;
    }
    for (Int e = 0; e < interior->equations.size; e++) {
        const Int k = interior->equations.entry[e];
        if (k < interior->model->n)
            interior->point.value[k] += length.primal * interior->step[k];
        else
            interior->point.dual[k] += length.dual * interior->step[k];
    }
}

/* A gap in proportion to the point's errors leaves room for the steps that remove them. */
static Real starting_gap(Interior *interior) {
    centre_barriers(interior, EPSILON_TO(2));
    assess_point(interior);
    Real squares = dense_dot(interior->residual, interior->residual, interior->size);
    for (Int b = 0; b < interior->count; b++)
        squares += interior->barrier[b].residual * interior->barrier[b].residual;
    return real_max(real_sqrt(squares / (Real)interior->size) * 0.1, 1000 * INTERIOR_TARGET);
}

Real sharpen_point(Run *run, const Model *model, Point *point, bool from_afar) {
    enum {
        MOST_STEPS = 200,
        FAR_PATIENCE = 25,
        NEAR_PATIENCE = 7,
        FINAL_PATIENCE = 3,
        FAR_GAP = 1000
    };
    const Scope scope = scope_open(run);
    const Int size = model->n + model->m;
    run_enter(run, PHASE_INTERIOR);
    Interior interior = {
        .run = run, .model = model, .point = point_copy(run, point, model), .size = size};
    interior.barrier = NEW(run, Barrier, 2 * (int64_t)size);
    interior.residual = NEW(run, Real, size);
    interior.stiffness = NEW(run, Real, size);
    interior.diagonal = NEW(run, Real, size);
    interior.rhs = NEW(run, Real, size);
    interior.step = NEW(run, Real, size);
    bool *included = NEW(run, bool, size);
    list_barriers(&interior, included);
    equations_create(&interior.equations, run, model, included, false);
    centre_barriers(&interior, from_afar ? FAR_GAP : starting_gap(&interior));

    Real best = UNLIMITED, reached = UNLIMITED, milestone = UNLIMITED;
    for (int step = 0, idle = 0; step < MOST_STEPS; step++, idle++) {
        const Real residual = assess_point(&interior);
        const Real progress = real_worst(residual, interior.mean_gap);
        const Real error = progress <= 1000 * INTERIOR_TARGET
                               ? real_max(residual, interior.mean_gap / GAP_WEIGHT)
                               : progress / GAP_WEIGHT;
        if (error < best) {
            best = error;
            reached = progress;
            point_assign(point, &interior.point, model);
        }
        if (error < milestone / 2) {
            milestone = error;
            idle = 0;
        }
        const bool nearly_done = interior.mean_gap < 1000 * INTERIOR_TARGET;
        if (error <= INTERIOR_TARGET || !real_is_finite(error) ||
            idle >= (nearly_done ? FINAL_PATIENCE
                     : from_afar ? FAR_PATIENCE
                                 : NEAR_PATIENCE))
            break;
        take_interior_step(&interior);
    }
    scope_close(run, scope);
    return reached;
}

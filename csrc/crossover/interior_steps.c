/* Mehrotra's predictor-corrector method (1992). Each finite bound has a slack of its own, so the
 * point itself need not lie within its bounds. */
#include "crossover/interior_steps.h"

#include "linalg/dense/product.h"
#include "model/optimality_matrix.h"
#include "model/settings.h"
#include "qp/equations.h"

/* Small enough (1e-10) to cost few refinement steps, large enough for any pivot order. */
#define INTERIOR_REGULARIZATION EPSILON_TO(0.62)
/* The steps stop at this relative residual (1e-12). */
#define INTERIOR_TARGET DATA_EPSILON_TO(0.76)
/* And at a gap that much smaller again (1e-7): in a QP only its square root separates the slacks
 * from the multipliers, and the last steps are the fastest. An LP needs three digits less of both.
 */
#define GAP_WEIGHT DATA_EPSILON_TO(0.45)

/* The condition sign * (value[entry] - bound) = slack > 0, with multiplier > 0. */
typedef struct {
    Int entry;
    Real sign, bound, slack, multiplier;
    Real residual, slack_step, multiplier_step;
    Real target; /* for the product of the two after a step */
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
    int correctors;
    Barrier *kept_barrier; /* these two hold a direction while a better one is tried */
    Real *kept_step;
} Interior;

/* Fixed variables and free rows are left out of the equations. */
static bool takes_part(const Model *model, Int k) {
    return k < model->n ? !is_fixed(model, k)
                        : real_is_finite(model->lower[k]) || real_is_finite(model->upper[k]);
}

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

/* The Newton step towards the barriers' targets. */
static void find_direction(Interior *interior, bool accurately) {
    const Int n = interior->model->n;
    Real *rhs = interior->rhs, *step = interior->step;
    COPY(rhs, interior->residual, interior->size);
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        barrier->multiplier_step =
            (barrier->target - barrier->multiplier * barrier->residual) / barrier->slack -
            barrier->multiplier;
        rhs[barrier->entry] += barrier->sign * barrier->multiplier_step;
    }
    for (Int k = 0; k < interior->size; k++)
        step[k] = k >= n && interior->stiffness[k] > 0 ? rhs[k] * interior->diagonal[k] : rhs[k];
    equations_solve(&interior->equations, step, accurately ? 6 : 1, (Real)1e-4);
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

static Real product_after(const Barrier *barrier, StepLengths length) {
    return (barrier->slack + length.primal * barrier->slack_step) *
           (barrier->multiplier + length.dual * barrier->multiplier_step);
}

/* Gondzio's corrector (1996): aims a longer step at products nearer to `gap`. Returns whether that
 * gained enough to try again. */
static bool lengthen_step(Interior *interior, Real gap) {
    const StepLengths before = longest_steps(interior, 1);
    if (real_min(before.primal, before.dual) > (Real)0.9)
        return false;
    const StepLengths hoped = {real_min(1, before.primal + (Real)0.25),
                               real_min(1, before.dual + (Real)0.25)};
    COPY(interior->kept_barrier, interior->barrier, interior->count);
    COPY(interior->kept_step, interior->step, interior->size);
    for (Int b = 0; b < interior->count; b++) {
        const Real product = product_after(&interior->barrier[b], hoped);
        interior->barrier[b].target +=
            real_max(real_clamp(product, gap / 10, 10 * gap) - product, -10 * gap);
    }
    find_direction(interior, true);
    const StepLengths after = longest_steps(interior, 1);
    const Real gain = after.primal + after.dual - before.primal - before.dual;
    if (!(gain > 0)) {
        COPY(interior->barrier, interior->kept_barrier, interior->count);
        COPY(interior->step, interior->kept_step, interior->size);
    }
    return gain > (Real)0.05;
}

static void take_interior_step(Interior *interior) {
    run_step(interior->run);
    factorize_step(interior);
    for (Int b = 0; b < interior->count; b++)
        interior->barrier[b].target = 0;
    find_direction(interior, false);
    StepLengths length = longest_steps(interior, 1);
    Real predicted = 0;
    for (Int b = 0; b < interior->count; b++)
        predicted += product_after(&interior->barrier[b], length);
    const Real shrinks =
        interior->count > 0
            ? real_clamp(predicted / (Real)interior->count / interior->mean_gap, 0, 1)
            : 0;
    const Real gap = shrinks * shrinks * shrinks * interior->mean_gap;
    for (Int b = 0; b < interior->count; b++)
        interior->barrier[b].target =
            gap - interior->barrier[b].slack_step * interior->barrier[b].multiplier_step;
    find_direction(interior, true);
    for (int corrector = 0; corrector < interior->correctors && lengthen_step(interior, gap);)
        corrector++;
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

/* The nearest x to zero that meets the rows, and the least multipliers that match g. */
static void find_least_squares_point(Interior *interior) {
    const Model *model = interior->model;
    const Int n = model->n;
    Real *value = interior->point.value, *dual = interior->point.dual, *step = interior->step;
    for (Int k = 0; k < interior->size; k++) {
        const Real wanted = real_clamp(0, model->lower[k], model->upper[k]);
        value[k] = k < n ? wanted : line_dot(&model->rows, k - n, value);
        step[k] = wanted - value[k];
        interior->diagonal[k] = k < n || !is_fixed(model, k);
    }
    run_step(interior->run);
    equations_factorize(&interior->equations, interior->diagonal, DOUBTFUL_PIVOT);
    equations_solve(&interior->equations, step, 1, 0);
    for (Int j = 0; j < n; j++)
        value[j] += step[j];
    for (Int k = 0; k < interior->size; k++)
        step[k] = k < n && !is_fixed(model, k)
                      ? -model->cost[k] - line_dot(&model->hessian, k, value)
                      : 0;
    equations_solve(&interior->equations, step, 1, 0);
    for (Int k = 0; k < interior->size; k++) {
        dual[k] = k < n ? -step[k] : step[k];
        if (k >= n)
            value[k] = line_dot(&model->rows, k - n, value);
    }
}

/* As Mehrotra does: all slacks, and all multipliers, are raised by more than any falls short. */
static void start_from_afar(Interior *interior) {
    find_least_squares_point(interior);
    const Real *value = interior->point.value, *dual = interior->point.dual;
    Real primal_lift = 1, dual_lift = 1;
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        barrier->slack = barrier->sign * (value[barrier->entry] - barrier->bound);
        barrier->multiplier = barrier->sign * dual[barrier->entry];
        primal_lift = real_max(primal_lift, -barrier->slack);
        dual_lift = real_max(dual_lift, -barrier->multiplier);
    }
    primal_lift *= 2;
    dual_lift *= 2;
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        barrier->slack += primal_lift;
        /* A bound that is far off would otherwise make up most of the gap. */
        barrier->multiplier = real_min(barrier->multiplier + dual_lift,
                                       10 * primal_lift * dual_lift / barrier->slack);
    }
}

/* The dearer a factorization is beside a solve, the more solves it should serve. */
static int affordable_correctors(const Ldl *ldl) {
    const int64_t solve = 1 + ldl->value_start[ldl->supernodes] + 20 * (int64_t)ldl->size;
    return (ldl->operations > 100 * solve) + (ldl->operations > 300 * solve) +
           (ldl->operations > 700 * solve);
}

int64_t work_of_interior_steps(Run *run, const Model *model) {
    enum { USUAL_STEPS = 20, PASSES_IN_STEP = 40, SOLVES_IN_STEP = 6 };
    const Scope scope = scope_open(run);
    Int *place = NEW(run, Int, model->n + model->m), size = 0;
    for (Int k = 0; k < model->n + model->m; k++)
        place[k] = takes_part(model, k) ? size++ : NONE;
    const Sparse matrix = optimality_matrix(run, model, place, 1, 1, 1);
    const LdlCost cost = ldl_estimate(run, &matrix);
    scope_close(run, scope);
    const double step = cost.operations / PRODUCTS_PER_WORK + SOLVES_IN_STEP * cost.entries +
                        PASSES_IN_STEP * (double)model_size(model);
    return (int64_t)fmin(1e18, USUAL_STEPS * step);
}

Real sharpen_point(Run *run, const Model *model, Point *point, bool from_afar) {
    enum { MOST_STEPS = 200, FAR_PATIENCE = 25, NEAR_PATIENCE = 7, FINAL_PATIENCE = 3 };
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
    interior.step = NEW_ZEROED(run, Real, size);
    bool *included = NEW(run, bool, size);
    list_barriers(&interior, included);
    equations_create(&interior.equations, run, model, included, false);
    interior.correctors = affordable_correctors(&interior.equations.ldl);
    interior.kept_barrier = NEW(run, Barrier, interior.correctors > 0 ? interior.count : 0);
    interior.kept_step = NEW(run, Real, interior.correctors > 0 ? size : 0);
    if (from_afar)
        start_from_afar(&interior);
    else
        centre_barriers(&interior, starting_gap(&interior));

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
        const bool nearly_done = real_min(interior.mean_gap, reached / 10) < 1000 * INTERIOR_TARGET;
        if (error <= INTERIOR_TARGET ||
            (!is_quadratic(model) && progress <= 1000 * INTERIOR_TARGET) ||
            !real_is_finite(error) ||
            idle >= (nearly_done ? FINAL_PATIENCE
                     : from_afar ? FAR_PATIENCE
                                 : NEAR_PATIENCE))
            break;
        take_interior_step(&interior);
    }
    scope_close(run, scope);
    return reached;
}

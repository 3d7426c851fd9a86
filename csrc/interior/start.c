#include "interior/start.h"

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

/* A gap in proportion to the point's errors leaves room for the steps that remove them. */
void start_warm(Interior *interior) {
    centre_barriers(interior, (Real)EPSILON * (Real)EPSILON);
    assess_point(interior);
    Real squares = dense_dot(interior->residual, interior->residual, interior->size);
    for (Int b = 0; b < interior->count; b++)
        squares += interior->barrier[b].residual * interior->barrier[b].residual;
    centre_barriers(interior,
                    real_max(real_sqrt(squares / (Real)interior->size) * 0.1, INTERIOR_TARGET));
}

/* The nearest x to zero that meets the rows, and the least multipliers that match g. */
static void find_least_squares_point(Interior *interior) {
    const Model *model = interior->model;
    const Int n = model->n;
    Real *value = interior->point.value, *dual = interior->point.dual, *step = interior->rhs;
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

void start_cold(Interior *interior) {
    find_least_squares_point(interior);
    const Real *value = interior->point.value, *dual = interior->point.dual;
    Real primal_lift = 0, dual_lift = 0, products = 0, slacks = 0, multipliers = 0;
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        const Int k = barrier->entry;
        barrier->slack = barrier->sign * (value[k] - barrier->bound);
        barrier->multiplier = barrier->sign * dual[k];
        if (real_is_finite(interior->model->upper[k] - interior->model->lower[k]))
            barrier->multiplier = real_max(barrier->multiplier, 0);
        primal_lift = real_max(primal_lift, -barrier->slack);
        dual_lift = real_max(dual_lift, -barrier->multiplier);
    }
    primal_lift = (Real)1.5 * primal_lift + (Real)0.01;
    dual_lift = (Real)1.5 * dual_lift + (Real)0.01;
    /* A bound that is far off would otherwise make up most of the gap. */
    for (Int b = 0; b < interior->count; b++) {
        const Real slack = real_min(interior->barrier[b].slack + primal_lift,
                                    FAR_SLACK * (1 + primal_lift)),
                   multiplier = interior->barrier[b].multiplier + dual_lift;
        products += slack * multiplier;
        slacks += slack;
        multipliers += multiplier;
    }
    primal_lift += products / multipliers / 2;
    dual_lift =
        (dual_lift + products / slacks / 2) * (is_quadratic(interior->model) ? QP_DUAL_LIFT : 1);
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        barrier->slack += primal_lift;
        barrier->multiplier = real_min(barrier->multiplier + dual_lift,
                                       FAR_SLACK * primal_lift * dual_lift / barrier->slack);
    }
}

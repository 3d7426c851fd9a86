#include "interior/start.h"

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
    equations_factorize(&interior->equations, interior->diagonal, SMALL_PIVOT);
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

void start_interior_steps(Interior *interior) {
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

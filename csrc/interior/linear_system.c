#include "interior/linear_system.h"

void factorize_step(Interior *interior) {
    CLEAR(interior->barrier_hessian, interior->size);
    for (Int b = 0; b < interior->count; b++)
        interior->barrier_hessian[interior->barrier[b].entry] +=
            interior->barrier[b].multiplier / interior->barrier[b].slack;
    for (Int k = 0; k < interior->size; k++) {
        const Real barrier_hessian = interior->barrier_hessian[k];
        interior->diagonal[k] =
            k < interior->model->n || barrier_hessian == 0 ? barrier_hessian : 1 / barrier_hessian;
    }
    equations_factorize(&interior->equations, interior->diagonal, INTERIOR_REGULARIZATION);
}

void find_direction(Interior *interior, bool accurately) {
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
        step[k] =
            k >= n && interior->barrier_hessian[k] > 0 ? rhs[k] * interior->diagonal[k] : rhs[k];
    if (accurately && interior->needs_krylov)
        equations_solve(&interior->equations, step, 6, (Real)1e-4);
    else
        equations_solve_roughly(&interior->equations, step);
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        const Int k = barrier->entry;
        const Real change =
            barrier->sign * (k < n ? step[k] : (rhs[k] - step[k]) * interior->diagonal[k]);
        barrier->slack_step = change + barrier->residual;
        barrier->multiplier_step -= barrier->multiplier / barrier->slack * change;
    }
}

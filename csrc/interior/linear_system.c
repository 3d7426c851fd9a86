#include "interior/linear_system.h"

void factorize_step(Interior *interior) {
    Real *diagonal = CLEAR(interior->diagonal, interior->size);
    for (Int b = 0; b < interior->count; b++) {
        Barrier *barrier = &interior->barrier[b];
        barrier->inverse = 1 / barrier->slack;
        diagonal[barrier->entry] += barrier->multiplier * barrier->inverse;
    }
    for (Int k = interior->model->n; k < interior->size; k++)
        diagonal[k] = diagonal[k] == 0 ? 0 : 1 / diagonal[k];
    equations_factorize(&interior->equations, diagonal, INTERIOR_REGULARIZATION);
}

void find_direction(Interior *interior, Direction *direction, bool accurately) {
    const Int n = interior->model->n;
    const Real *diagonal = interior->diagonal;
    Real *rhs = interior->rhs, *step = direction->step;
    for (Int k = n; k < interior->size; k++)
        rhs[k] *= diagonal[k] > 0 ? diagonal[k] : 1;
    if (accurately && interior->needs_krylov)
        equations_solve(&interior->equations, COPY(step, rhs, interior->size), 6, (Real)1e-4);
    else
        equations_solve_roughly(&interior->equations, rhs, step);
    Real slack_fall = 0, multiplier_fall = 0;
    for (Int b = 0; b < interior->count; b++) {
        const Barrier *barrier = &interior->barrier[b];
        BarrierStep *own = &direction->of_barrier[b];
        const Int k = barrier->entry;
        const Real change = barrier->sign * (k < n ? step[k] : rhs[k] - step[k] * diagonal[k]);
        own->slack = change + barrier->residual;
        own->multiplier -= barrier->multiplier * barrier->inverse * change;
        slack_fall = real_max(-own->slack * barrier->inverse, slack_fall);
        multiplier_fall = real_max(-own->multiplier / barrier->multiplier, multiplier_fall);
    }
    direction->longest = (StepLengths){1 / real_max(slack_fall, (Real)EPSILON),
                                       1 / real_max(multiplier_fall, (Real)EPSILON)};
}

#include "interior/linear_system.h"

void end_aim(const Interior *interior, Segment segment) {
    for (Int k = segment.rows; k < segment.end; k++)
        interior->rhs[k] *= interior->diagonal[k] > 0 ? interior->diagonal[k] : 1;
}

static Tally linearise_segment(const Interior *interior, Segment segment, const void *context) {
    (void)context;
    Real *diagonal = interior->diagonal;
    CLEAR(diagonal + segment.first, segment.end - segment.first);
    begin_aim(interior, segment);
    for (Int b = segment.first_barrier; b < segment.end_barrier; b++) {
        Barrier *barrier = &interior->barrier[b];
        barrier->inverse = 1 / barrier->slack;
        diagonal[barrier->entry] += barrier->multiplier * barrier->inverse;
        aim_barrier(interior, &interior->direction, b, 0);
    }
    for (Int j = segment.first; j < segment.rows; j++)
        diagonal[j] = diagonal[j] == 0 ? FREE_REGULARIZATION : diagonal[j];
    for (Int k = segment.rows; k < segment.end; k++)
        diagonal[k] = diagonal[k] == 0 ? 0 : 1 / diagonal[k];
    end_aim(interior, segment);
    return (Tally){0};
}

void factorize_step(Interior *interior) {
    pass_over_entries(interior, linearise_segment, NULL);
    equations_factorize(&interior->equations, interior->diagonal, INTERIOR_REGULARIZATION);
}

static Tally complete_direction(const Interior *interior, Segment segment, const void *context) {
    const Direction *direction = context;
    const Real *diagonal = interior->diagonal, *rhs = interior->rhs, *step = direction->step;
    Real slack_fall = 0, multiplier_fall = 0;
    for (Int b = segment.first_barrier; b < segment.end_barrier; b++) {
        const Barrier *barrier = &interior->barrier[b];
        BarrierStep *own = &direction->of_barrier[b];
        const Int k = barrier->entry;
        const Real change =
            barrier->sign * (k < segment.rows ? step[k] : rhs[k] - step[k] * diagonal[k]);
        own->slack = change + barrier->residual;
        own->multiplier -= barrier->multiplier * barrier->inverse * change;
        slack_fall = real_max(-own->slack * barrier->inverse, slack_fall);
        multiplier_fall = real_max(-own->multiplier / barrier->multiplier, multiplier_fall);
    }
    return (Tally){.slack_fall = slack_fall, .multiplier_fall = multiplier_fall};
}

void find_direction(Interior *interior, Direction *direction, bool accurately) {
    if (accurately && interior->needs_krylov)
        equations_solve(&interior->equations, COPY(direction->step, interior->rhs, interior->size),
                        6, (Real)1e-4);
    else
        equations_solve_roughly(&interior->equations, interior->rhs, direction->step);
    const Tally tally = pass_over_entries(interior, complete_direction, direction);
    direction->longest = (StepLengths){1 / real_max(tally.slack_fall, (Real)EPSILON),
                                       1 / real_max(tally.multiplier_fall, (Real)EPSILON)};
}

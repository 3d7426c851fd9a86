#include "interior/step.h"

#include "interior/linear_system.h"

/* A QP takes two lengths too. What that adds to its dual residual, later steps remove. */
static StepLengths step_lengths(const Direction *direction, Real share) {
    return (StepLengths){real_min(1, share * direction->longest.primal),
                         real_min(1, share * direction->longest.dual)};
}

static Real product_after(const Interior *interior, Int b, StepLengths length) {
    const BarrierStep step = interior->direction.of_barrier[b];
    return (interior->barrier[b].slack + length.primal * step.slack) *
           (interior->barrier[b].multiplier + length.dual * step.multiplier);
}

/* After Colombo and Gondzio (2008). */
static Real hoped_length(Real length) {
    return real_min(1, (Real)1.5 * length + (Real)0.3);
}

/* Aims a longer step at products nearer to `gap`. Returns whether it is worth trying again. */
static bool lengthen_step(Interior *interior, Real gap) {
    const StepLengths before = step_lengths(&interior->direction, 1);
    if (real_min(before.primal, before.dual) > (Real)0.9)
        return false;
    const StepLengths hoped = {hoped_length(before.primal), hoped_length(before.dual)};
    begin_direction(interior);
    for (Int b = 0; b < interior->count; b++) {
        const Barrier *barrier = &interior->barrier[b];
        const BarrierStep step = interior->direction.of_barrier[b];
        const Real product = product_after(interior, b, hoped);
        const Real aimed = barrier->slack * (barrier->multiplier + step.multiplier) +
                           barrier->multiplier * step.slack;
        aim_barrier(interior, &interior->trial, b,
                    aimed + real_max(real_clamp(product, gap / 10, 10 * gap) - product, -10 * gap));
    }
    find_direction(interior, &interior->trial, true);
    const StepLengths after = step_lengths(&interior->trial, 1);
    const Real gain = after.primal + after.dual - before.primal - before.dual;
    if (gain > 0) {
        const Direction better = interior->trial;
        interior->trial = interior->direction;
        interior->direction = better;
    }
    return gain > (Real)0.05;
}

/* Near the end, the affine step takes one of each pair to zero and leaves the other (Tapia's
 * indicator), whatever their units. */
static bool is_undecided(const Barrier *barrier, BarrierStep affine) {
    const bool slack_moves = 4 * real_abs(affine.slack) > barrier->slack,
               multiplier_moves = 4 * real_abs(affine.multiplier) > barrier->multiplier;
    return slack_moves & multiplier_moves;
}

/* Finds the affine direction, and returns the share of the gap that it would leave. */
static Real predict(Interior *interior) {
    begin_direction(interior);
    for (Int b = 0; b < interior->count; b++)
        aim_barrier(interior, &interior->direction, b, 0);
    find_direction(interior, &interior->direction, false);
    const StepLengths length = step_lengths(&interior->direction, 1);
    Real gap = 0;
    interior->undecided = 0;
    for (Int b = 0; b < interior->count; b++) {
        gap += product_after(interior, b, length);
        interior->undecided +=
            is_undecided(&interior->barrier[b], interior->direction.of_barrier[b]);
    }
    return interior->count > 0 ? real_clamp(gap / (Real)interior->count / interior->mean_gap, 0, 1)
                               : 0;
}

/* The second-order term is that of a whole affine step. It is damped if that is cut short. */
static void correct(Interior *interior, Real gap) {
    const BarrierStep *affine = interior->direction.of_barrier;
    const StepLengths damping = step_lengths(&interior->direction, SHORT_AFFINE_STEP);
    const Real weight = real_min(damping.primal, damping.dual);
    begin_direction(interior);
    for (Int b = 0; b < interior->count; b++)
        aim_barrier(interior, &interior->direction, b,
                    gap - weight * affine[b].slack * affine[b].multiplier);
    find_direction(interior, &interior->direction, true);
    for (int corrector = 0; corrector < interior->correctors && lengthen_step(interior, gap);)
        corrector++;
}

void take_interior_step(Interior *interior) {
    run_step(interior->run);
    factorize_step(interior);
    const Real shrinks = predict(interior);
    correct(interior, shrinks * shrinks * shrinks * interior->mean_gap / interior->boldness);
    const Direction *direction = &interior->direction;
    const StepLengths length = step_lengths(direction, 1 - real_max(shrinks / 10, (Real)1e-4));
    /* With uneven lengths a QP's residual says nothing about the accuracy of the solves. */
    const bool uneven = real_abs(length.primal - length.dual) > (Real)0.01;
    interior->shrinking = is_quadratic(interior->model) && uneven
                              ? UNLIMITED
                              : 1 - real_min(length.primal, length.dual);
    for (Int b = 0; b < interior->count; b++) {
        interior->barrier[b].slack += length.primal * direction->of_barrier[b].slack;
        interior->barrier[b].multiplier += length.dual * direction->of_barrier[b].multiplier;
    }
    for (Int e = 0; e < interior->equations.size; e++) {
        const Int k = interior->equations.entry[e];
        if (k < interior->model->n)
            interior->point.value[k] += length.primal * direction->step[k];
        else
            interior->point.dual[k] += length.dual * direction->step[k];
    }
}

#include "interior/step.h"

#include "interior/linear_system.h"

typedef struct {
    Real primal, dual;
} StepLengths;

/* A QP takes two lengths too. What that adds to its dual residual, later steps remove. */
static StepLengths longest_steps(const Interior *interior, Real share) {
    StepLengths length = {1 / share, 1 / share};
    for (Int b = 0; b < interior->count; b++) {
        const Barrier *barrier = &interior->barrier[b];
        if (barrier->slack + length.primal * barrier->slack_step < 0)
            length.primal = -barrier->slack / barrier->slack_step;
        if (barrier->multiplier + length.dual * barrier->multiplier_step < 0)
            length.dual = -barrier->multiplier / barrier->multiplier_step;
    }
    return (StepLengths){share * length.primal, share * length.dual};
}

static Real product_after(const Barrier *barrier, StepLengths length) {
    return (barrier->slack + length.primal * barrier->slack_step) *
           (barrier->multiplier + length.dual * barrier->multiplier_step);
}

/* Aims a longer step at products nearer to `gap`. Returns whether that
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

void take_interior_step(Interior *interior) {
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
    interior->shrinking = 1 - real_min(length.primal, length.dual);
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

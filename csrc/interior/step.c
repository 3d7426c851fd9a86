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

typedef struct {
    Real gap;
    StepLengths length;
} Aim;

/* At products nearer to the gap, after a step of that length. */
static Tally aim_longer_step(const Interior *interior, Segment segment, const void *context) {
    const Aim aim = *(const Aim *)context;
    const Real gap = aim.gap;
    begin_aim(interior, segment);
    for (Int b = segment.first_barrier; b < segment.end_barrier; b++) {
        const Barrier *barrier = &interior->barrier[b];
        const BarrierStep step = interior->direction.of_barrier[b];
        const Real product = product_after(interior, b, aim.length);
        const Real aimed = barrier->slack * (barrier->multiplier + step.multiplier) +
                           barrier->multiplier * step.slack;
        aim_barrier(interior, &interior->trial, b,
                    aimed + real_max(real_clamp(product, gap / 10, 10 * gap) - product, -10 * gap));
    }
    end_aim(interior, segment);
    return (Tally){0};
}

/* Returns whether it is worth trying again. */
static bool lengthen_step(Interior *interior, Real gap) {
    const StepLengths before = step_lengths(&interior->direction, 1);
    if (real_min(before.primal, before.dual) > (Real)0.9)
        return false;
    pass_over_entries(interior, aim_longer_step,
                      &(Aim){gap, {hoped_length(before.primal), hoped_length(before.dual)}});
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

static Tally try_affine_step(const Interior *interior, Segment segment, const void *context) {
    (void)context;
    const StepLengths length = step_lengths(&interior->direction, 1);
    Real gap = 0;
    Int undecided = 0;
    for (Int b = segment.first_barrier; b < segment.end_barrier; b++) {
        gap += product_after(interior, b, length);
        undecided += is_undecided(&interior->barrier[b], interior->direction.of_barrier[b]);
    }
    return (Tally){.gap = gap, .undecided = (Real)undecided};
}

/* Finds the affine direction, and returns the share of the gap that it would leave. */
static Real predict(Interior *interior) {
    find_direction(interior, &interior->direction, false);
    const Tally tally = pass_over_entries(interior, try_affine_step, NULL);
    interior->undecided = (Int)tally.undecided;
    return interior->count > 0
               ? real_clamp(tally.gap / (Real)interior->count / interior->mean_gap, 0, 1)
               : 0;
}

/* The second-order term is that of a whole affine step. It is damped if that is cut short. */
static Tally aim_corrector(const Interior *interior, Segment segment, const void *context) {
    const BarrierStep *affine = interior->direction.of_barrier;
    const StepLengths damping = step_lengths(&interior->direction, SHORT_AFFINE_STEP);
    const Real gap = *(const Real *)context, weight = real_min(damping.primal, damping.dual);
    begin_aim(interior, segment);
    for (Int b = segment.first_barrier; b < segment.end_barrier; b++)
        aim_barrier(interior, &interior->direction, b,
                    gap - weight * affine[b].slack * affine[b].multiplier);
    end_aim(interior, segment);
    return (Tally){0};
}

static void correct(Interior *interior, Real gap) {
    pass_over_entries(interior, aim_corrector, &gap);
    find_direction(interior, &interior->direction, true);
    for (int corrector = 0; corrector < interior->correctors && lengthen_step(interior, gap);)
        corrector++;
}

static Tally move_segment(const Interior *interior, Segment segment, const void *context) {
    const StepLengths length = *(const StepLengths *)context;
    const Direction *direction = &interior->direction;
    for (Int b = segment.first_barrier; b < segment.end_barrier; b++) {
        interior->barrier[b].slack += length.primal * direction->of_barrier[b].slack;
        interior->barrier[b].multiplier += length.dual * direction->of_barrier[b].multiplier;
    }
    for (Int k = segment.first; k < segment.end; k++) {
        const Real step = takes_part(interior->model, k) ? direction->step[k] : 0;
        if (k < segment.rows)
            interior->point.value[k] += length.primal * step;
        else
            interior->point.dual[k] += length.dual * step;
    }
    return (Tally){0};
}

void take_interior_step(Interior *interior) {
    run_step(interior->run);
    factorize_step(interior);
    const Real shrinks = predict(interior);
    correct(interior, shrinks * shrinks * shrinks * interior->mean_gap / interior->boldness);
    const StepLengths length =
        step_lengths(&interior->direction, 1 - real_max(shrinks / 10, (Real)1e-4));
    /* With uneven lengths a QP's residual says nothing about the accuracy of the solves. */
    const bool uneven = real_abs(length.primal - length.dual) > (Real)0.01;
    interior->shrinking = is_quadratic(interior->model) && uneven
                              ? UNLIMITED
                              : 1 - real_min(length.primal, length.dual);
    pass_over_entries(interior, move_segment, &length);
}

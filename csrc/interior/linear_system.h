/* Newton's equations for the barrier problem. With T the multipliers over their slacks:
 *
 *     [ H + T_x   A'    ] [  dx ]
 *     [ A        -1/T_c ] [ -dy ] = rhs */
#ifndef CRO_INTERIOR_LINEAR_SYSTEM_H
#define CRO_INTERIOR_LINEAR_SYSTEM_H

#include "interior/iterate.h"

/* It also aims the affine direction, at products of zero. */
INTERNAL void factorize_step(Interior *interior);

/* A pass aims a direction by three calls: this, aim_barrier for each barrier, and end_aim. */
static inline void begin_aim(const Interior *interior, Segment segment) {
    COPY(interior->rhs + segment.first, interior->residual + segment.first,
         segment.end - segment.first);
}

/* `target` is for the product of its slack and its multiplier after the step. */
static inline void aim_barrier(const Interior *interior, const Direction *direction, Int b,
                               Real target) {
    const Barrier *barrier = &interior->barrier[b];
    const Real step =
        (target - barrier->multiplier * barrier->residual) * barrier->inverse - barrier->multiplier;
    direction->of_barrier[b].multiplier = step;
    interior->rhs[barrier->entry] += barrier->sign * step;
}

INTERNAL void end_aim(const Interior *interior, Segment segment);

/* Of the direction that was aimed last. */
INTERNAL void find_direction(Interior *interior, Direction *direction, bool accurately);

#endif

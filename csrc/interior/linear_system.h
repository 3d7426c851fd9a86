/* Newton's equations for the barrier problem. With T the multipliers over their slacks:
 *
 *     [ H + T_x   A'    ] [  dx ]
 *     [ A        -1/T_c ] [ -dy ] = rhs */
#ifndef CRO_INTERIOR_LINEAR_SYSTEM_H
#define CRO_INTERIOR_LINEAR_SYSTEM_H

#include "interior/iterate.h"

INTERNAL void factorize_step(Interior *interior);

/* A direction takes three calls: this, aim_barrier for each barrier, and find_direction. */
static inline void begin_direction(Interior *interior) {
    COPY(interior->rhs, interior->residual, interior->size);
}

/* `target` is for the product of its slack and its multiplier after the step. */
static inline void aim_barrier(Interior *interior, Direction *direction, Int b, Real target) {
    const Barrier *barrier = &interior->barrier[b];
    const Real step =
        (target - barrier->multiplier * barrier->residual) * barrier->inverse - barrier->multiplier;
    direction->of_barrier[b].multiplier = step;
    interior->rhs[barrier->entry] += barrier->sign * step;
}

INTERNAL void find_direction(Interior *interior, Direction *direction, bool accurately);

#endif

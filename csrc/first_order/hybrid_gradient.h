/* Primal-dual hybrid gradient steps for an LP (Applegate and others, 2021), with Halpern's anchor
 * and reflection (Lu and Yang, 2024). A step costs one product with A and one with A', and needs no
 * factors. From (x, y) the plain step is
 *
 *     x+ = x - T(g - A'y), within its bounds;    y+ = y + S(b - A(2x+ - x)), within its signs,
 *
 * where b stands for the bound that a row presses against. T and S are the inverse sums of the
 * sizes in each column and row (Pock and Chambolle, 2011), one divided and one multiplied by a
 * weight. */
#ifndef CRO_FIRST_ORDER_HYBRID_GRADIENT_H
#define CRO_FIRST_ORDER_HYBRID_GRADIENT_H

#include "model/model.h"

/* What carries over from one call to the next, on the same problem or a part of it. */
typedef struct {
    Real weight;   /* as a multiple of |y| / |x|; 0 until it has been chosen */
    int64_t steps; /* so far */
    Real error;    /* the relative error in the optimality conditions at the last restart */
    Int changes; /* the entries that came onto a bound or left one between the last two restarts */
} Pace;

/* Goes on from the point, to the first restart after `work` has been done. The model must be
 * normalised. The point gets x and y alone; a value that is active is exactly on its bound. */
INTERNAL void take_first_order_steps(Run *run, const Model *model, Point *point, Pace *pace,
                                     int64_t work);

#endif

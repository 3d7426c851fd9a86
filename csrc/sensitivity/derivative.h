/* The one-sided derivative of the solution in a direction of change.
 *
 * One solve gives it if the basis stays optimal. Otherwise it is that of two smaller problems on
 * the active constraints (Ralph and Dempe, 1995): an LP that finds the multipliers which the change
 * calls for, and a QP on the directions that those leave open. */
#ifndef CRO_SENSITIVITY_DERIVATIVE_H
#define CRO_SENSITIVITY_DERIVATIVE_H

#include "sensitivity/kept.h"

typedef struct {
    Point rate;       /* of x and the multipliers */
    Real *start_dual; /* where the multipliers start from; at a degenerate vertex they may jump
                         there */
    Real objective, reach;
} Derivative;

/* `direction` holds the rates of the data. All parts of the vertex must be prepared. */
INTERNAL Derivative find_derivative(Kept *kept, const Model *direction);

#endif

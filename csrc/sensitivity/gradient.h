/* Reverse mode: the gradient in the data of a function of x, from one transposed solve. */
#ifndef CRO_SENSITIVITY_GRADIENT_H
#define CRO_SENSITIVITY_GRADIENT_H

#include "sensitivity/kept.h"

typedef struct {
    Real *cost, *lower, *upper;
    bool smooth;
} Gradient;

/* All parts of the vertex must be prepared. */
INTERNAL Gradient find_gradient(Kept *kept, const Real *in_x);

/* In an entry of H's lower triangle, which stands for its mirror image too. */
static inline Real hessian_gradient(const Gradient *gradient, const Point *point, Int i, Int j) {
    return gradient->cost[i] * point->value[j] + (i == j ? 0 : gradient->cost[j] * point->value[i]);
}

/* In entry j of the row that is entry k of the model. */
static inline Real row_gradient(const Gradient *gradient, const Point *point, Int k, Int j) {
    return 0 - gradient->cost[j] * point->dual[k] -
           (gradient->lower[k] + gradient->upper[k]) * point->value[j];
}

#endif

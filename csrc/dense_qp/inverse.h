/* The matrices of a small QP whose H is safely positive definite, in the dense form that its steps
 * want. With a_k the gradient of entry k, the *response* to its multiplier is H^-1 a_k, so that
 *
 *     x = -H^-1 g + the sum over the active entries of multiplier times response.
 *
 * Nothing here is scaled, since a change of units by powers of two changes no rounding in it. */
#ifndef CRO_DENSE_QP_INVERSE_H
#define CRO_DENSE_QP_INVERSE_H

#include "model/model.h"

typedef struct {
    Int n, m;
    Real *responses;    /* a line for each entry; those of the variables are H^-1 itself */
    bool *has_response; /* by row: it is found when it is first wanted */
    Real *columns;      /* A', with its zeros */
    /* These bring numbers into one unit, the root of the objective's: x_j times weight[j], and for
     * entry k its multiplier times length[k], or its value over that. */
    Real *weight, *length;
    Real condition; /* of H with a unit diagonal, about */
} Inverse;

/* Whether dense arrays would hold few more numbers than the sparse ones, and H could be definite.
 */
INTERNAL bool suits_dense_algebra(const Model *model);

/* Only allocates. */
INTERNAL Inverse inverse_create(Run *run, const Model *model);
/* Returns false if H is not safely definite. */
INTERNAL bool invert_hessian(Inverse *inverse, Run *run, const Model *model);

INTERNAL const Real *response_of(const Inverse *inverse, const Model *model, Int k);

/* sum += each of `count` lines of `width` numbers, times its factor. `which` lists the lines, or is
 * NULL for the first ones. */
INTERNAL void add_dense_lines(Real *sum, const Real *lines, Int width, const Int *which,
                              const Real *factor, Int count);

/* a_k'x */
static inline Real value_of_entry(const Model *model, Int k, const Real *x) {
    return k < model->n ? x[k] : line_dot(&model->rows, k - model->n, x);
}

#endif

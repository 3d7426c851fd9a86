/* The exchanges of a batch of sparse pushes, in product form.
 *
 * A push has its vector of the tableau at hand, so an exchange costs only a copy of that. A later
 * vector from the old factors is brought up to date by multiples of the copies that it meets. */
#ifndef CRO_BASIS_PRODUCT_FORM_H
#define CRO_BASIS_PRODUCT_FORM_H

#include "base/sparse.h"
#include "basis/tuning.h"

typedef struct {
    Run *run;
    Sparse vectors; /* by exchange, over its pivot; empty for one that was not kept */
    Int capacity;
    Int *exchange_of; /* by variable: the exchange with its pivot there, or NONE */
    Int *due;         /* the variables at which a vector has met exchanges still to be applied */
    int64_t work;     /* of applying them, so far */
} ProductForm;

INTERNAL ProductForm product_form_create(Run *run, Int variables, Int most_exchanges);

/* The variable `pushed`, whose own rate is `own_rate`, changes places with `other`. */
INTERNAL void product_form_add(ProductForm *form, const Vector *rates, Int pushed, Real own_rate,
                               Int other);

/* Returns false, and leaves a vector of no use, if that would take more than `allowed` work or an
 * exchange that was not kept. */
INTERNAL bool product_form_apply(ProductForm *form, Vector *rates, Real drop_tolerance,
                                 int64_t allowed);

#endif

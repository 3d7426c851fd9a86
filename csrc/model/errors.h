/* How far a point is from optimal. Each error is relative to its own datum, a bound or an entry of
 * g, plus a unit, plus TERM_SHARE of the terms that should add up to that datum. */
#ifndef CRO_MODEL_ERRORS_H
#define CRO_MODEL_ERRORS_H

#include "model/model.h"

typedef struct {
    Real size;
    Int at; /* the entry where it is largest */
} Error;

typedef struct {
    Error primal;          /* outside a bound */
    Error off_bound;       /* active, but not on its bound */
    Error dual;            /* Hx + g - A'y - z */
    Error complementarity; /* a multiplier that points at a bound which is not reached */
} Errors;

/* The sum of the sizes of the terms in value k, and in (Hx - A'y - z)_j. */
INTERNAL Real value_terms(const Model *model, const Real *x, Int k);
INTERNAL Real gradient_terms(const Model *model, const Point *point, Int j);
/* By entry: Hx + g - A'y - z and Ax, and those two sums of sizes for all of them at once. */
INTERNAL void find_equation_sums(const Model *model, const Point *point, Real *sum, Real *terms);
/* What an error in value k against `datum`, or in the stationarity of x_j, is relative to. */
INTERNAL Real primal_size(const Model *model, const Real *x, Int k, Real datum);
INTERNAL Real dual_size(const Model *model, const Point *point, Int j);

/* Uses x, not the stored c. */
INTERNAL Errors measure_errors(Run *run, const Model *model, const Point *point);
INTERNAL Real worst_error(const Errors *errors);

/* The largest of the primal residual, dual residual and gap relative to the largest terms anywhere,
 * as solvers report them. */
INTERNAL Real normwise_error(const Model *model, const Point *point);

#endif

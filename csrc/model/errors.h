/* How far a point is from optimal. Every error is relative to the size of its own terms. */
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

/* What an error in value k, or in the stationarity of x_j, is relative to. */
INTERNAL Real primal_size(const Model *model, const Real *x, Int k);
INTERNAL Real dual_size(const Model *model, const Point *point, Int j);

/* Uses x, not the stored c. */
INTERNAL Errors measure_errors(Run *run, const Model *model, const Point *point);
INTERNAL Real worst_error(const Errors *errors);

/* The largest of the primal residual, dual residual and gap relative to the largest terms anywhere,
 * as solvers report them. */
INTERNAL Real normwise_error(const Model *model, const Point *point);

/* How far each value and each multiplier can be moved without changing any error by more than 1. */
INTERNAL void find_sensitivities(const Model *model, const Point *point, Real *primal, Real *dual);
/* Fills size[n + i] for each row, from the sizes of the columns in size[0..n). */
INTERNAL void spread_dual_sizes(const Sparse *rows, Real *size);

#endif

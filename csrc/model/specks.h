/* Specks: entries of A and H that look like the rounding errors of zeros, as cos(pi/2) is.
 *
 * This is the one place that decides it. The methods work on a model without them, so they steer
 * neither scaling, rank nor convexity. Verdicts are checked on the caller's data, and a speck that
 * turns out to matter is taken at its word. */
#ifndef CRO_MODEL_SPECKS_H
#define CRO_MODEL_SPECKS_H

#include "model/model.h"

typedef struct {
    bool *in_rows, *in_hessian; /* by entry of those matrices */
    Int count;
} Specks;

/* A quick test on the caller's A or H, for the model's flag of the same name. */
INTERNAL bool may_have_specks(const rpc_ *entries, Int count);

/* For a bound or a cost. */
INTERNAL bool is_speck_beside(Real datum, Real size);

INTERNAL Specks find_specks(Run *run, const Model *given);
/* The largest share that one of them has of its row or its variable; 0 if there are none. */
INTERNAL Real largest_speck(Run *run, const Specks *specks, const Model *given);
/* Shares with `model` whatever it can. */
INTERNAL Model without_specks(Run *run, const Model *model, const Specks *specks);

/* These take specks at their word, and return whether there were any such: those whose terms at the
 * point are not far below the tolerance, in both natural units and the model's or, if `strictly`,
 * in either; those that spoil a ray, which has been completed on `model`; and all. */
INTERNAL bool admit_specks_at(Run *run, Specks *specks, const Model *model, const Point *point,
                              Real tolerance, bool strictly);
INTERNAL bool admit_specks_on(Specks *specks, const Model *model, const Real *ray, bool conflict);
INTERNAL bool admit_all_specks(Specks *specks);

/* The same specks of A, but of H only those that no semi-definite matrix could have. */
INTERNAL Specks specks_beyond_diagonal(Run *run, const Specks *specks, const Model *model);

#endif

/* Specks: numbers that look like the rounding errors of zeros, as cos(pi/2) is.
 *
 * An entry of A or H is compared only with numbers of its own block. The one exception is an entry
 * that no semi-definite H could have, since the alternative to forgiving it is a refusal. */
#ifndef CRO_MODEL_INTERPRETATION_SPECKS_H
#define CRO_MODEL_INTERPRETATION_SPECKS_H

#include "model/verdict.h"

typedef struct {
    /* By entry of those matrices: the share that a speck has of its neighbours, and 0 for any other
     * entry. */
    float *in_rows, *in_hessian;
    Int count;
} Specks;

/* The test that all specks pass: the number is a rounding error beside both of the sizes. */
INTERNAL bool is_speck(Real number, Real one_size, Real other_size);

/* A quick test on the caller's A or H, for the model's flag of the same name. */
INTERNAL bool may_have_specks(const rpc_ *entries, Int count);

INTERNAL Specks find_specks(Run *run, const Model *given);
/* Shares with `given` whatever it can. */
INTERNAL Model without_specks(Run *run, const Model *given, const Specks *specks);

/* A speck has a term in two equations. Its weight at a point is the larger of their shares of the
 * sizes of those. */
typedef struct {
    const Real *x, *y;
    const Real *size; /* of each equation, by entry */
    Real allowed;     /* the most that a speck may weigh */
    Int too_heavy;
    Adjustment heaviest;
} Weighing;

/* With `admit`, those that are too heavy are taken at their word from now on. */
INTERNAL void weigh_specks(Specks *specks, const Model *given, Weighing *weighing, bool admit);

/* The same specks of A, but of H only those that no semi-definite matrix could have. */
INTERNAL Specks specks_beyond_diagonal(Run *run, const Specks *specks, const Model *given);

INTERNAL Adjustment largest_speck(const Specks *specks, const Model *given);
/* The largest of those in H that are too large for their diagonal entries to make up for. */
INTERNAL Adjustment largest_indefinite_speck(Run *run, const Specks *specks, const Model *given);

#endif

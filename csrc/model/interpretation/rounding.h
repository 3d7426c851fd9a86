/* Samples of the errors that the caller's numbers may have. The verifier solves for their effect,
 * and a sign or a rate that they explain is a tie.
 *
 * A number that looks rounded is changed by a given share of itself, and a speck by several times
 * its whole size. Each gets a sign and a factor between 1/2 and 1 from its own position and the
 * number of the sample, so every call sees the same samples.
 *
 * `normalised` must have its specks in place. Residuals are indexed like the entries: that of
 * Hx + g - A'y - z for a variable, and that of Ax - c for a row. */
#ifndef CRO_MODEL_INTERPRETATION_ROUNDING_H
#define CRO_MODEL_INTERPRETATION_ROUNDING_H

#include "model/interpretation/scales.h"

typedef struct {
    int number;
    Real share;
    bool of_short_decimals; /* entries that were cut to eight to eleven digits change by
                               LINE_TOLERANCE */
} Sample;

/* Whether any sample changes A or H. */
INTERNAL bool matrices_are_uncertain(const Model *model);

/* Adds what the changes of A and H do to the residuals at (x, y). Returns the largest share that it
 * gave an entry other than a speck. */
INTERNAL Real add_errors_of_matrices(Run *run, const Normalised *normalised, Sample sample,
                                     const Real *x, const Real *y, Real *residual);
/* The same for the costs, and the bounds of the entries that are `held`. */
INTERNAL void add_errors_of_vectors(const Scales *scales, Sample sample, const bool *held,
                                    Real *residual);
/* The most that a sample changes a bound of entry k, or its cost. */
INTERNAL Real error_of_datum(const Scales *scales, DataKind kind, Int k, Real datum, Real share);

/* For each residual, the sum of the sizes of its terms whose entry of A or H looks rounded. */
INTERNAL void sum_rounded_terms(const Normalised *normalised, const Point *point, Real *sum);

#endif

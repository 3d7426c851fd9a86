/* What a caller can adjust, and the tolerances that more than one module uses. Values in the
 * comments are those for double. */
#ifndef CRO_MODEL_SETTINGS_H
#define CRO_MODEL_SETTINGS_H

#include "base/types.h"

/* The relative error allowed in a result: 1e-9. That leaves almost seven digits to conditioning,
 * which float cannot spare. */
#define DEFAULT_TOLERANCE                                                                          \
    real_min((Real)(1e-9 * (DATA_EPSILON / DBL_EPSILON)), DATA_EPSILON_TO(0.57))

/* Terms that cancel excuse an error of this share of the tolerance (1e-3, so 1e-12 of their size):
 * their own rounding, in files that hold twelve digits, and no more. */
#define TERM_SHARE real_max((Real)1e-3, 16 * (Real)DATA_EPSILON / DEFAULT_TOLERANCE)

/* A row that elimination shrinks to this share (1e-10) is a combination of others. Rounding, even
 * amplified, stays below it; the differences that models intend stay above it. */
#define RANK_TOLERANCE DATA_EPSILON_TO(0.64)

/* What arithmetic on the data leaves wrong in its last digits (7e-15), with room for the chance in
 * an estimate of what that causes. */
#define LAST_DIGITS (32 * (Real)DATA_EPSILON)

/* An entry of A or H that looks rounded may be off by this share (1e-11), as in a file of twelve
 * digits. */
#define ENTRY_TOLERANCE real_max(DATA_EPSILON_TO(0.7), LAST_DIGITS)

/* An equilibrated matrix with a singular value below this (1e-11) does not count as independent. */
#define SINGULAR_TOLERANCE DATA_EPSILON_TO(0.7)

/* A rate of change below this share (1e-9) of the largest one may be noise, and is never a pivot.
 */
#define PIVOT_TOLERANCE DATA_EPSILON_TO(0.575)

/* A pivot below this (2e-6) is avoided where there is a choice, and trusted only on fresh factors.
 */
#define DOUBTFUL_PIVOT real_max(EPSILON_TO(0.365), 10 * PIVOT_TOLERANCE)

/* A relative distance below this (3e-13) from a bound, or from zero, is rounding error. */
#define ROUNDING_TOLERANCE real_min(DATA_EPSILON_TO(0.8), DEFAULT_TOLERANCE / 1000)

typedef struct {
    Real tolerance;                      /* that a verdict must meet */
    bool from_scratch;                   /* the start says nothing about the solution */
    const struct Model *with_far_bounds; /* the model before they were left out; may be NULL */
    Int max_updates;                     /* between factorizations */
    /* These two can only make the LU stricter than it would be. */
    Real pivot_threshold, rank_tolerance;
    double dense_share;
    /* Refinement of the optimality equations stops after this many rounds, or at this error. */
    Int refinements;
    Real acceptable_error;
} Settings;

static inline Settings default_settings(void) {
    return (Settings){.tolerance = DEFAULT_TOLERANCE,
                      .max_updates = INT_LARGEST,
                      .dense_share = 0.4,
                      .refinements = 3,
                      .acceptable_error = (Real)EPSILON / 16};
}

/* A looser tolerance accepts more, but the methods aim as high as ever. */
static inline Real working_tolerance(const Settings *settings) {
    return real_min(settings->tolerance, DEFAULT_TOLERANCE);
}

#endif

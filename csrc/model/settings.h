/* What a caller can adjust. */
#ifndef CRO_MODEL_SETTINGS_H
#define CRO_MODEL_SETTINGS_H

#include "base/tolerances.h"

typedef struct {
    Real tolerance;    /* that a verdict must meet */
    bool from_scratch; /* the start says nothing about the solution */
    bool without_presolve;
    Int max_updates; /* between factorizations */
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

/* The two-pass ratio test of Harris (1973), for values and multipliers alike. */
#ifndef CRO_BASIS_RATIO_TEST_H
#define CRO_BASIS_RATIO_TEST_H

#include "base/sparse.h"

/* Numbers that should stay within bounds, each give or take its tolerance. */
typedef struct {
    Real *value, *lower, *upper, *tolerance;
} Bounded;

/* A move from `value` to value - step * direction * rates, for a step from 0 to `limit`. */
typedef struct {
    const Vector *rates;
    Real direction, limit;
    Real least_pivot; /* smaller rates are ignored */
    /* Never stand still: use up a little of the tolerance instead. The objective then improves at
     * every pivot, which rules out cycling (Gill, Murray, Saunders and Wright, 1989). */
    bool must_advance;
} Move;

typedef struct {
    Int variable; /* NONE if the whole move is possible */
    Real step;
    bool at_upper;
} Blocker;

/* For a rate of fall. It does not branch on the sign, which could not be predicted. */
static inline Real slack_at_rate(const Bounded *bounded, Int k, Real rate) {
    const Real value = bounded->value[k];
    const Real slacks[2] = {value - bounded->lower[k], bounded->upper[k] - value};
    return slacks[rate < 0];
}

/* Of the variables that block within the tolerances, takes the one with the largest rate. */
INTERNAL Blocker ratio_test(const Bounded *bounded, const Move *move);
/* For a variable with no bound of its own: sets the move's direction to the one that is blocked
 * sooner. Small pivots are taken only if there is no other. */
INTERNAL Blocker ratio_test_both_ways(const Bounded *bounded, Move *move);
/* For a move that nothing blocks: whether not even a small rate would, unless it is noise. */
INTERNAL bool is_endless(const Bounded *bounded, Move move);
/* value -= step * rates */
INTERNAL void advance(Real *value, const Vector *rates, Real step);

/* Positive below the lower bound, negative above the upper, and zero within tolerance. */
static inline Real shortfall(const Bounded *bounded, Int k) {
    const Real value = bounded->value[k];
    const Real missing = real_clamp(value, bounded->lower[k], bounded->upper[k]) - value;
    return real_abs(missing) > bounded->tolerance[k] ? missing : 0;
}

INTERNAL bool any_shortfall(const Bounded *bounded, Int size);

#endif

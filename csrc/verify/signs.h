/* A basic solution, and the one test of its signs.
 *
 * A free entry's value must keep its bounds, and a held one's multiplier its sign. The distance
 * from that limit is the entry's slack. It is positive, negative, or within its uncertainty: the
 * error of the arithmetic, plus whatever the interpretation has forgiven. */
#ifndef CRO_VERIFY_SIGNS_H
#define CRO_VERIFY_SIGNS_H

#include "model/interpretation/forgiveness.h"
#include "verify/solution.h"

typedef struct {
    BasicSet set;
    WideSolution solution;
    /* The nearest limit: the side of the bound or, for a pinned entry, of the one that its
     * multiplier denies. */
    Status *side;
    Real *slack, *uncertainty;
    Shift *shift; /* NULL until a ray may be forgiven */
} Signs;

static inline Shift shift_of(const Signs *signs, Int k) {
    return signs->shift ? signs->shift[k] : (Shift){0};
}

/* An equality that has been widened is one no longer. */
static inline bool stays_fixed(const Signs *signs, Int k) {
    const Shift shift = shift_of(signs, k);
    return is_fixed(signs->set.model, k) && shift.below == 0 && shift.above == 0;
}

static inline Real shifted_multiplier(const Signs *signs, Int k) {
    const Wide dual = signs->solution.dual[k];
    return (dual.high - shift_of(signs, k).cost) + dual.low;
}

/* Negative if the value is beyond the bound. */
static inline Real distance_to_bound(const Signs *signs, Int k, Status side) {
    const Wide value = signs->solution.value[k];
    const Shift shift = shift_of(signs, k);
    return side * ((active_bound(signs->set.model, k, side) - value.high) - value.low) +
           (side < 0 ? shift.below : shift.above);
}

static inline Real slack_on_side(const Signs *signs, Int k, Status side) {
    if (!signs->set.held[k])
        return distance_to_bound(signs, k, side);
    return stays_fixed(signs, k) ? UNLIMITED : -side * shifted_multiplier(signs, k);
}

static inline bool is_violated(const Signs *signs, Int k) {
    return !(signs->slack[k] >= -signs->uncertainty[k]);
}

/* The set must have been created. The unknowns are zero. */
INTERNAL void signs_create(Signs *signs);

/* Solves for the set as it stands, from the unknowns as they are, and finds the slacks. */
INTERNAL Depth solve_for_signs(Signs *signs, Depth wanted);
/* Sets the uncertainties with no ties. */
INTERNAL void forget_ties(Signs *signs);
INTERNAL Int count_violations(const Signs *signs);

/* Without statuses, and with zeros for the numbers that are lost in their errors. */
INTERNAL Point known_point(const Signs *signs);

#endif

/* What the judge of a basic set works on, and the one test of a sign.
 *
 * A free entry's value must keep its bounds, and a held one's multiplier its sign. The distance
 * from that limit is the entry's room. It is positive, negative, or within its doubt, which is the
 * error of the arithmetic unless rounding in the data is being forgiven. */
#ifndef CRO_VERIFY_JUDGEMENT_H
#define CRO_VERIFY_JUDGEMENT_H

#include "model/verdict.h"
#include "verify/rounded_data.h"

/* The change of the problem that forgiveness has made in one entry. */
typedef struct {
    Real below, above; /* its bounds have moved outwards by these */
    Real cost;         /* its multiplier is measured from this */
    Real excused;      /* its room may be that far below zero, until it changes sides */
} Shift;

typedef struct {
    Status side; /* of the bound, or for a pinned entry of the one that its multiplier denies */
    Real room;
} Limit;

typedef struct {
    Run *run;
    const Normalised *normalised;
    const Model *model; /* that one's */
    const Settings *settings;
    Verdict *verdict;
    BasicSet set;
    WideSolution solution;
    Real enough; /* the share of its terms to which each equation is solved; 0 for all it can be */
    Limit *limit;
    Real *doubt;
    Shift *shift; /* NULL until there is a pivot */
    Real trust;   /* the relative change of rounded data that the doubts allow for; at first 0 */
    bool with_vectors; /* g and the bounds count among that data, and not only A and H */
    Real *effect;      /* on each room, of a change of 1; set only with some trust */
    Real adjusted;     /* the largest relative change that the shift stands for */
} Judgement;

static inline Shift shift_of(const Judgement *judgement, Int k) {
    return judgement->shift ? judgement->shift[k] : (Shift){0};
}

/* An equality that has been widened is one no longer. */
static inline bool stays_fixed(const Judgement *judgement, Int k) {
    const Shift shift = shift_of(judgement, k);
    return is_fixed(judgement->model, k) && shift.below == 0 && shift.above == 0;
}

static inline Real room_on_side(const Judgement *judgement, Int k, Status side) {
    const Shift shift = shift_of(judgement, k);
    if (judgement->set.held[k]) {
        const Wide dual = judgement->solution.dual[k];
        return stays_fixed(judgement, k) ? UNLIMITED
                                         : -side * ((dual.high - shift.cost) + dual.low);
    }
    const Wide value = judgement->solution.value[k];
    return side * ((active_bound(judgement->model, k, side) - value.high) - value.low) +
           (side < 0 ? shift.below : shift.above);
}

static inline bool is_violated(const Judgement *judgement, Int k) {
    return !(judgement->limit[k].room >= -judgement->doubt[k]);
}

/* Solves for the basic set as it stands, from the unknowns as they are, and sets the doubts.
 * Returns the number of violated entries, or NONE if there is no finite solution. */
INTERNAL Int solve_and_count(Judgement *judgement);
/* The same from zero, where a solution that the arithmetic can reach exactly is not missed. */
INTERNAL Int solve_afresh(Judgement *judgement);
/* The same for the solution as it is. */
INTERNAL Int count_violations(Judgement *judgement);
/* Raises the trust, from the last digits of rounded data towards ENTRY_TOLERANCE. */
INTERNAL void doubt_more_digits(Judgement *judgement);

/* Without statuses. */
INTERNAL Point rounded_solution(const Judgement *judgement);
/* Records what a refusal would say. */
INTERNAL void note_trouble(const Judgement *judgement, Int entry, Doubt doubt);

#endif

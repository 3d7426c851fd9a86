/* The rates at which a basic solution changes. Each is refined as the solution is, and counts as
 * zero if it is within its error, or if the rounding of A and H explains it. */
#ifndef CRO_VERIFY_RATES_H
#define CRO_VERIFY_RATES_H

#include "verify/solution.h"

typedef struct {
    BasicSet *set;
    WideSolution solution;
    Real *explained; /* the change in each rate that samples of the data's errors make */
    bool of_line;    /* a pin moves, so that short decimals may be off in their last digit */
    Real share;      /* the largest relative error in those samples, but for specks */
} Rates;

/* All zero. */
INTERNAL Rates rates_create(BasicSet *set);

/* For the rates of the given numbers that are in the solution, and that of the cost, which may be
 * NULL. Returns false if there is no finite answer. */
INTERNAL bool find_rates(Rates *rates, const Real *cost);
/* The same for a change in the given number of one entry alone. */
INTERNAL bool find_rates_of_entry(Rates *rates, Int k, Real change);

static inline bool rate_equals(const Rates *rates, Int k, Real number) {
    const Wide rate = *unknown_of(rates->set, &rates->solution, k);
    return real_abs((rate.high - number) + rate.low) <=
           rates->solution.error[k] + rates->explained[k];
}

/* Of entry k's unknown. */
static inline Real rate_of(const Rates *rates, Int k) {
    return rate_equals(rates, k, 0) ? 0 : unknown_of(rates->set, &rates->solution, k)->high;
}

/* The same with the data taken at its word. */
static inline Real literal_rate(const Rates *rates, Int k) {
    const Real rate = unknown_of(rates->set, &rates->solution, k)->high;
    return real_abs(rate) > rates->solution.error[k] ? rate : 0;
}

#endif

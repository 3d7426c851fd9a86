/* The rates at which a basic solution changes. Each is refined as the solution is, and counts as
 * zero if it is within its error, or if the rounding of A and H explains it. */
#ifndef CRO_VERIFY_RATES_H
#define CRO_VERIFY_RATES_H

#include "verify/rounded_data.h"

typedef struct {
    const Normalised *normalised;
    BasicSet *set;
    WideSolution solution;
    Real *effect;
    Real trust; /* the share of the effect that explains a rate */
} Rates;

/* All zero. */
INTERNAL Rates rates_create(const Normalised *normalised, BasicSet *set);

/* For the rates of the given numbers that are in the solution, and that of the cost, which may be
 * NULL. Returns false if there is no finite answer. */
INTERNAL bool find_rates(const Rates *rates, const Real *cost);
/* The same for a change in the given number of one entry alone. */
INTERNAL bool find_rates_of_entry(const Rates *rates, Int k, Real change);

static inline bool rate_equals(const Rates *rates, Int k, Real number) {
    const Wide rate = *unknown_of(rates->set, &rates->solution, k);
    return real_abs((rate.high - number) + rate.low) <=
           rates->solution.error[k] + rates->trust * rates->effect[k];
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

#include "verify/rates.h"

Rates rates_create(const Normalised *normalised, BasicSet *set) {
    Rates rates = {normalised, set, solution_create(set), NULL, ENTRY_TOLERANCE};
    rates.effect = NEW(set->run, Real, set->size);
    return rates;
}

bool find_rates(const Rates *rates, const Real *cost) {
    if (!solve_accurately(rates->set, cost, &rates->solution, 0))
        return false;
    find_effect_on_rates(rates->normalised, rates->set, cost, &rates->solution, rates->effect);
    return true;
}

bool find_rates_of_entry(const Rates *rates, Int k, Real change) {
    solution_clear(rates->set, &rates->solution);
    (rates->set->held[k] ? rates->solution.value : rates->solution.dual)[k] = widen(change);
    return find_rates(rates, NULL);
}

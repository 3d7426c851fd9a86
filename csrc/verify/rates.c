#include "verify/rates.h"

#include "model/interpretation/rounding.h"

Rates rates_create(BasicSet *set) {
    Rates rates = {.set = set, .solution = solution_create(set)};
    rates.explained = NEW(set->run, Real, set->size);
    return rates;
}

/* A rate can be the product of several roundings. So the change that a sample makes is followed to
 * the third order: each term is the response to the sample's errors times the term before. */
static void explain_by_sample(Rates *rates, Sample sample) {
    enum { ORDERS = 3 };
    const BasicSet *set = rates->set;
    const Int n = set->model->n;
    const Scope scope = scope_open(set->run);
    Real *x_and_y = NEW(set->run, Real, set->size), *term = NEW(set->run, Real, set->size);
    Real *total = NEW_ZEROED(set->run, Real, set->size);
    for (Int k = 0; k < set->size; k++)
        x_and_y[k] = (k < n ? rates->solution.value : rates->solution.dual)[k].high;
    for (int order = 0; order < ORDERS; order++) {
        CLEAR(term, set->size);
        rates->share =
            add_errors_of_matrices(set->run, &set->whole, sample, x_and_y, x_and_y + n, term);
        basic_set_respond(set, term);
        for (Int k = 0; k < set->size; k++) {
            total[k] -= term[k];
            x_and_y[k] = is_in_core(set, k) ? -term[k] : 0;
        }
    }
    for (Int k = 0; k < set->size; k++)
        rates->explained[k] = real_worst(rates->explained[k], real_abs(total[k]));
    scope_close(set->run, scope);
}

bool find_rates(Rates *rates, const Real *cost) {
    enum { SAMPLES_FOR_RATES = 2 };
    if (solve_accurately(rates->set, cost, &rates->solution, SOLVED_FULLY) == NOT_SOLVED)
        return false;
    CLEAR(rates->explained, rates->set->size);
    for (int number = 0; matrices_are_uncertain(rates->set->model) && number < SAMPLES_FOR_RATES;
         number++)
        explain_by_sample(rates, (Sample){number, ENTRY_TOLERANCE, rates->of_line});
    return true;
}

bool find_rates_of_entry(Rates *rates, Int k, Real change) {
    solution_clear(rates->set, &rates->solution);
    (rates->set->held[k] ? rates->solution.value : rates->solution.dual)[k] = widen(change);
    return find_rates(rates, NULL);
}

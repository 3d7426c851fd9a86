#include "basis/violations.h"

Violations violations_create(Run *run, const Bounded *bounded, Int size) {
    Violations violations = {.bounded = bounded};
    violations.variable = NEW(run, Int, size);
    violations.listed = NEW_ZEROED(run, bool, size);
    violations.weight = dense_filled(run, 1, size);
    violations_scan(&violations, size);
    Real largest = 0;
    for (Int place = 0; place < violations.count; place++)
        largest = real_max(largest, real_abs(shortfall(bounded, violations.variable[place])));
    violations.magnification = largest > 0 ? real_clamp(1 / largest, 1, 1 / (Real)DBL_MIN) : 1;
    return violations;
}

void violations_scan(Violations *violations, Int size) {
    for (Int k = 0; k < size; k++)
        violations_note(violations, k);
}

void violations_update(Violations *violations, const Vector *moved) {
    for (Int e = 0; e < moved->count; e++)
        violations_note(violations, moved->index[e]);
}

Int violations_worst(Run *run, Violations *violations) {
    const Int window = int_max(SMALLEST_WINDOW, violations->count / WINDOWS);
    Int worst = NONE, place = violations->count > window ? violations->next : 0, looked = 0;
    Real best = 0;
    for (Int seen = 0; seen < int_min(window, violations->count); looked++) {
        if (place >= violations->count)
            place = 0;
        const Int k = violations->variable[place];
        const Real missing = shortfall(violations->bounded, k) * violations->magnification;
        if (missing == 0) {
            violations->listed[k] = false;
            violations->variable[place] = violations->variable[--violations->count];
            continue;
        }
        if (worst == NONE || missing * missing > best * violations->weight[k]) {
            best = missing * missing / violations->weight[k];
            worst = k;
        }
        place++;
        seen++;
    }
    violations->next = place;
    run->remaining = (double)violations->count;
    run_work(run, 5 * (int64_t)looked);
    return worst;
}

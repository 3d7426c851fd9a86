#include "crossover/ratio_test.h"

#include "crossover/settings.h"

static inline Real room_towards(const Bounded *bounded, Int k, bool upwards) {
    return upwards ? bounded->upper[k] - bounded->value[k] : bounded->value[k] - bounded->lower[k];
}

Blocker ratio_test(const Bounded *bounded, const Move *move) {
    const Vector *rates = move->rates;
    Real longest = move->limit;
    bool blocked = false;
    for (Int e = 0; e < rates->count; e++) {
        const Int k = rates->index[e];
        const Real rate = move->direction * rates->value[k], speed = real_abs(rate);
        const Real room = room_towards(bounded, k, rate < 0);
        if (room < longest * speed && speed > move->least_pivot) {
            /* One that is already outside keeps a tenth of its tolerance. */
            const Real tolerance = bounded->tolerance[k];
            const Real allowed = real_max(room + tolerance, tolerance / 10);
            if (allowed < longest * speed) {
                longest = allowed / speed;
                blocked = true;
            }
        }
    }
    Blocker blocker = {NONE, move->limit, false};
    Real fastest = move->least_pivot;
    const Real reach = longest * (1 + 4 * (Real)EPSILON);
    for (Int e = 0; blocked && e < rates->count; e++) {
        const Int k = rates->index[e];
        const Real rate = move->direction * rates->value[k], speed = real_abs(rate);
        if (speed > fastest && room_towards(bounded, k, rate < 0) <= reach * speed) {
            const Real least = move->must_advance ? bounded->tolerance[k] / 100 : 0;
            const Real step = real_max(room_towards(bounded, k, rate < 0), least) / speed;
            blocker = (Blocker){k, real_min(step, longest), rate < 0};
            fastest = speed;
        }
    }
    return blocker;
}

Blocker ratio_test_both_ways(const Bounded *bounded, Move *move) {
    const Int peak = vector_peak(move->rates);
    const Real largest = peak == NONE ? 1 : real_max(1, real_abs(move->rates->value[peak]));
    Blocker down = {NONE, UNLIMITED, false};
    move->limit = UNLIMITED;
    for (int attempt = 0; attempt < 2 && down.variable == NONE; attempt++) {
        move->least_pivot = largest * (attempt == 0 ? DOUBTFUL_PIVOT : PIVOT_TOLERANCE);
        move->direction = 1;
        const Blocker up = ratio_test(bounded, move);
        move->direction = -1;
        down = ratio_test(bounded, move);
        if (up.step < down.step) {
            move->direction = 1;
            return up;
        }
    }
    return down;
}

void advance(Real *value, const Vector *rates, Real step) {
    if (step != 0)
        for (Int e = 0; e < rates->count; e++)
            value[rates->index[e]] -= step * rates->value[rates->index[e]];
}

bool any_shortfall(const Bounded *bounded, Int size) {
    for (Int k = 0; k < size; k++)
        if (shortfall(bounded, k) != 0)
            return true;
    return false;
}

Violations violations_create(Run *run, const Bounded *bounded, Int size) {
    Violations violations = {.bounded = bounded};
    violations.variable = NEW(run, Int, size);
    violations.listed = NEW_ZEROED(run, bool, size);
    violations.weight = dense_filled(run, 1, size);
    violations_scan(&violations, size);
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
    enum { SMALLEST_WINDOW = 2000, WINDOWS = 32 };
    const Int window = int_max(SMALLEST_WINDOW, violations->count / WINDOWS);
    Int worst = NONE, place = violations->count > window ? violations->next : 0, looked = 0;
    Real best = 0;
    for (Int seen = 0; seen < int_min(window, violations->count); looked++) {
        if (place >= violations->count)
            place = 0;
        const Int k = violations->variable[place];
        const Real missing = shortfall(violations->bounded, k);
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
    run_work(run, 5 * (int64_t)looked);
    return worst;
}

#include "basis/ratio_test.h"

#include "model/settings.h"

/* For a rate of fall. It does not branch on the sign, which could not be predicted. */
static inline Real room_at_rate(const Bounded *bounded, Int k, Real rate) {
    const Real value = bounded->value[k];
    const Real rooms[2] = {value - bounded->lower[k], bounded->upper[k] - value};
    return rooms[rate < 0];
}

Blocker ratio_test(const Bounded *bounded, const Move *move) {
    const Vector *rates = move->rates;
    Real longest = move->limit;
    bool blocked = false;
    for (Int e = 0; e < rates->count; e++) {
        const Int k = rates->index[e];
        const Real rate = move->direction * rates->value[k], speed = real_abs(rate);
        const Real room = room_at_rate(bounded, k, rate);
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
        if (speed > fastest && room_at_rate(bounded, k, rate) <= reach * speed) {
            const Real least = move->must_advance ? bounded->tolerance[k] / 100 : 0;
            const Real step = real_max(room_at_rate(bounded, k, rate), least) / speed;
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

#include "basis/ratio_test.h"

#include "model/settings.h"

/* The first pass also notes where the second must look. If there are too many such places, that
 * looks at all. */
enum { MOST_CANDIDATES = 1024 };

typedef struct {
    Real longest;
    bool blocked;
    Int count, variable[MOST_CANDIDATES];
} Candidates;

#define ROUNDED_UP (1 + 4 * (Real)EPSILON)

static void find_longest_step(const Bounded *given, const Move *move, Candidates *found) {
    const Bounded bounded = *given;
    const Vector rates = *move->rates;
    const Real direction = move->direction, least_pivot = move->least_pivot;
    Real longest = move->limit, rounded_up = longest * ROUNDED_UP;
    Int count = 0;

    for (Int e = 0; e < rates.count; e++) {
        const Int k = rates.index[e];
        const Real rate = direction * rates.value[k], speed = real_abs(rate);
        const Real slack = slack_at_rate(&bounded, k, rate);
        if (!(slack <= rounded_up * speed && speed > least_pivot))
            continue;
        found->variable[count++ % MOST_CANDIDATES] = k;
        /* One that is already outside keeps a tenth of its tolerance. */
        const Real allowed = real_max(slack + bounded.tolerance[k], bounded.tolerance[k] / 10);
        if (allowed < longest * speed) {
            longest = allowed / speed;
            rounded_up = longest * ROUNDED_UP;
        }
    }
    found->count = count;
    found->blocked = longest < move->limit;
    found->longest = longest;
}

Blocker ratio_test(const Bounded *bounded, const Move *move) {
    Candidates found;
    find_longest_step(bounded, move, &found);
    const bool listed = found.count <= MOST_CANDIDATES;
    const Int *variable = listed ? found.variable : move->rates->index,
              count = listed ? found.count : move->rates->count;
    Blocker blocker = {NONE, move->limit, false};
    Real fastest = move->least_pivot;
    for (Int e = 0; found.blocked && e < count; e++) {
        const Int k = variable[e];
        const Real rate = move->direction * move->rates->value[k], speed = real_abs(rate);
        if (speed > fastest &&
            slack_at_rate(bounded, k, rate) <= found.longest * ROUNDED_UP * speed) {
            const Real least = move->must_advance ? bounded->tolerance[k] / 100 : 0;
            const Real step = real_max(slack_at_rate(bounded, k, rate), least) / speed;
            blocker = (Blocker){k, real_min(step, found.longest), rate < 0};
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
        move->least_pivot = largest * (attempt == 0 ? SMALL_PIVOT : PIVOT_TOLERANCE);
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

bool is_endless(const Bounded *bounded, Move move) {
    const Int peak = vector_peak(move.rates);
    const Real largest = peak == NONE ? 1 : real_max(1, real_abs(move.rates->value[peak]));
    move.least_pivot = ROUNDING_TOLERANCE * largest;
    return ratio_test(bounded, &move).variable == NONE;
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

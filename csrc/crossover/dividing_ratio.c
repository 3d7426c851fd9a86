#include "crossover/dividing_ratio.h"

/* Bin k starts at the ratio 2^(BITS_IN_BIN (k - MIDDLE_BIN)). */
enum { BITS_IN_BIN = 2, MIDDLE_BIN = 32, RATIO_BINS = 2 * MIDDLE_BIN, BINS_AROUND = 2 };

static void tally_ratios(const Model *model, const Point *point, Int *tally) {
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real dual = point->dual[k], value = point->value[k];
        const Real gap = dual > 0 ? value - model->lower[k] : model->upper[k] - value;
        const double bin = MIDDLE_BIN + (rough_log2(gap) - rough_log2(dual)) / BITS_IN_BIN;
        if (gap > 0 && dual != 0 && bin >= 0 && bin < RATIO_BINS && !is_fixed(model, k))
            tally[(int)bin]++;
    }
}

/* How many ratios lie near the start of a bin. A few are added, so that chance makes no valley. */
static int64_t crowd_at(const Int *tally, int bin) {
    enum { BY_CHANCE = 4 };
    int64_t crowd = BY_CHANCE;
    for (int k = bin - BINS_AROUND; k < bin + BINS_AROUND; k++)
        crowd += tally[k];
    return crowd;
}

/* Beyond a valley, unlike a tail, the crowd grows at least as large as it is at 1. */
static bool has_heap_beyond(const Int *tally, int bin) {
    const int step = bin < MIDDLE_BIN ? -1 : 1;
    for (; bin >= BINS_AROUND && bin <= RATIO_BINS - BINS_AROUND; bin += step)
        if (crowd_at(tally, bin) >= crowd_at(tally, MIDDLE_BIN))
            return true;
    return false;
}

Real find_dividing_ratio(const Model *model, const Point *point) {
    enum { FARTHEST_BIN = 16, LEAST_DEPTH = 4 };
    if (is_quadratic(model))
        return 1;
    Int tally[RATIO_BINS] = {0};
    tally_ratios(model, point, tally);
    int best = 0;
    int64_t least = crowd_at(tally, MIDDLE_BIN) / LEAST_DEPTH;
    for (int distance = 1; distance <= FARTHEST_BIN; distance++) {
        for (int offset = -distance; offset <= distance; offset += 2 * distance) {
            const int64_t crowd = crowd_at(tally, MIDDLE_BIN + offset);
            if (crowd < least && has_heap_beyond(tally, MIDDLE_BIN + offset)) {
                least = crowd;
                best = offset;
            }
        }
    }
    return power_of_two(BITS_IN_BIN * best);
}

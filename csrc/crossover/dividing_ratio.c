#include "crossover/dividing_ratio.h"

/* Bin k starts at the ratio 2^(BITS_IN_BIN (k - MIDDLE_BIN)). */
enum { BITS_IN_BIN = 2, MIDDLE_BIN = 32, RATIO_BINS = 2 * MIDDLE_BIN, BINS_AROUND = 2 };

static void fill_histogram(const Model *model, const Point *point, Int *histogram) {
    for (Int k = 0; k < model->n + model->m; k++) {
        const Real dual = point->dual[k], value = point->value[k];
        const Real gap = dual > 0 ? value - model->lower[k] : model->upper[k] - value;
        const double bin = MIDDLE_BIN + (rough_log2(gap) - rough_log2(dual)) / BITS_IN_BIN;
        if (gap > 0 && dual != 0 && bin >= 0 && bin < RATIO_BINS && !is_fixed(model, k))
            histogram[(int)bin]++;
    }
}

/* How many ratios lie near the start of a bin. A few are added, so that chance makes no minimum. */
static int64_t count_near(const Int *histogram, int bin) {
    enum { BY_CHANCE = 4 };
    int64_t count = BY_CHANCE;
    for (int k = bin - BINS_AROUND; k < bin + BINS_AROUND; k++)
        count += histogram[k];
    return count;
}

/* Between two modes, unlike in a tail, the count grows again to what it is at 1. */
static bool has_mode_beyond(const Int *histogram, int bin) {
    const int step = bin < MIDDLE_BIN ? -1 : 1;
    for (; bin >= BINS_AROUND && bin <= RATIO_BINS - BINS_AROUND; bin += step)
        if (count_near(histogram, bin) >= count_near(histogram, MIDDLE_BIN))
            return true;
    return false;
}

Real find_dividing_ratio(const Model *model, const Point *point) {
    enum { FARTHEST_BIN = 16, LEAST_DEPTH = 4 };
    if (is_quadratic(model))
        return 1;
    Int histogram[RATIO_BINS] = {0};
    fill_histogram(model, point, histogram);
    int best = 0;
    int64_t least = count_near(histogram, MIDDLE_BIN) / LEAST_DEPTH;
    for (int distance = 1; distance <= FARTHEST_BIN; distance++) {
        for (int offset = -distance; offset <= distance; offset += 2 * distance) {
            const int64_t count = count_near(histogram, MIDDLE_BIN + offset);
            if (count < least && has_mode_beyond(histogram, MIDDLE_BIN + offset)) {
                least = count;
                best = offset;
            }
        }
    }
    return power_of_two(BITS_IN_BIN * best);
}

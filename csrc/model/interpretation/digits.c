#include "model/interpretation/digits.h"

bool is_cut_short(Real datum) {
    enum { FEWEST_DIGITS = 8, MOST_DIGITS = 11, LONG_RUN = 4 };
    const double size = fabs((double)datum);
    const double shifted = size * pow(10, MOST_DIGITS - 1 - floor(log10(size)));
    if (!(shifted < 1e12 && fabs(shifted - round(shifted)) <= 4 * DBL_EPSILON * shifted))
        return false;
    int digits = 0, run = 0;
    for (int64_t rest = (int64_t)round(shifted), last = -1; rest > 0;
         last = rest % 10, rest /= 10) {
        const int64_t digit = rest % 10;
        digits += digits > 0 || digit != 0;
        run = digits > 0 && (digit == 0 || digit == 9) ? 1 + (digit == last ? run : 0) : 0;
        if (run >= LONG_RUN)
            return false;
    }
    return digits >= FEWEST_DIGITS;
}

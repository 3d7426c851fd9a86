/* Which of the caller's numbers may have been rounded. Only those are ever taken to mean anything
 * but what they say. */
#ifndef CRO_MODEL_INTERPRETATION_DIGITS_H
#define CRO_MODEL_INTERPRETATION_DIGITS_H

#include "base/types.h"

/* Rounding leaves the last nine bits zero only once in 512 times. */
enum { TRAILING_ZERO_BITS = 9 };

/* No power of two changes this. */
static inline bool has_many_bits(Real datum) {
    const Real spread =
        datum * ((Real)(1 << TRAILING_ZERO_BITS) * (Real)DATA_EPSILON / (Real)EPSILON + 1);
    return spread - (spread - datum) != datum && real_is_finite(spread);
}

/* And so small that the caller's type holds its neighbours too. */
static inline bool is_whole(Real datum) {
    const Real size = real_abs(datum), no_fraction = 1 / (Real)DATA_EPSILON;
    return size >= no_fraction ? size < 2 * no_fraction
                               : (rpc_)(size + no_fraction) - no_fraction == size;
}

static inline bool looks_rounded(Real datum) {
    return has_many_bits(datum) && !is_whole(datum);
}

/* Whether it is a decimal of eight to eleven digits, as in a file with narrow fields. One with a
 * long run of zeros or nines, such as 1.00000001, was meant as it is written. */
INTERNAL bool is_cut_short(Real datum);

#endif

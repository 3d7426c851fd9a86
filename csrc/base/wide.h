/* Doubled precision: a number as the sum of two Reals. It rests on error-free transformations
 * alone, so the accuracy, the speed and the bits are the same on every platform, which is not true
 * of long double. */
#ifndef CRO_BASE_WIDE_H
#define CRO_BASE_WIDE_H

#include "base/types.h"

typedef struct {
    Real high, low;
} Wide;

/* Knuth's two-sum finds what the addition of the high parts loses. */
static inline Wide wide_add(Wide a, Wide b) {
    const Real total = a.high + b.high, added = total - a.high;
    const Real lost = (a.high - (total - added)) + (b.high - added);
    return (Wide){total, a.low + (lost + b.low)};
}

/* The number rounded to half of its bits, so that products of such parts and their rests are exact.
 */
static inline Real leading_bits(Real a) {
#ifdef REAL_128
    const Real spread = a * ((Real)0x1p57 + 1); /* Veltkamp's split */
    return spread - (spread - a);
#else
    uint64_t bits;
    memcpy(&bits, &a, sizeof bits);
    bits = (bits + ((uint64_t)1 << 26)) & ~(uint64_t)0 << 27;
    memcpy(&a, &bits, sizeof a);
    return a;
#endif
}

/* Dekker's product. */
static inline Wide exact_product(Real a, Real b) {
    const Real a_high = leading_bits(a), b_high = leading_bits(b), product = a * b;
    const Real a_low = a - a_high, b_low = b - b_high;
    return (Wide){product,
                  a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low};
}

/* For a sum with about 78 bits: the leading part of the product is exact, and the rest is small
 * enough to round. Quadruple precision has bits enough without. */
static inline Wide wide_add_product(Wide sum, Real a, Real b) {
#ifdef REAL_128
    return (Wide){sum.high + a * b, sum.low};
#else
    const double a_high = leading_bits(a), b_high = leading_bits(b);
    return wide_add(sum, (Wide){a_high * b_high, a_high * (b - b_high) + (a - a_high) * b});
#endif
}

/* For a sum with all the bits. It costs a third more. */
static inline Wide wide_add_exact_product(Wide sum, Real a, Real b) {
    return wide_add(sum, exact_product(a, b));
}

static inline Wide widen(Real a) {
    return (Wide){a, 0};
}

static inline Real narrow(Wide sum) {
    return sum.high + sum.low;
}

/* The same number, with `high` as its rounded value. The operations below need and keep that. */
static inline Wide renormalise(Wide a) {
    return wide_add(widen(a.high), widen(a.low));
}

static inline Wide wide_subtract(Wide a, Wide b) {
    return renormalise(wide_add(a, (Wide){-b.high, -b.low}));
}

static inline Wide wide_multiply(Wide a, Wide b) {
    const Wide product = exact_product(a.high, b.high);
    return renormalise((Wide){product.high, product.low + (a.high * b.low + a.low * b.high)});
}

static inline Wide wide_divide(Wide a, Wide b) {
    const Real first = a.high / b.high;
    const Wide left = wide_subtract(a, wide_multiply(b, widen(first)));
    return renormalise((Wide){first, left.high / b.high});
}

#endif

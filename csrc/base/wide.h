/* Sums of products with about 78 bits, for residuals. They use error-free transformations of
 * doubles alone, so the accuracy, the speed and the bits are the same on every platform, which is
 * not true of long double. The quadruple-precision builds have bits enough without. */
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

#ifdef REAL_128

static inline Wide wide_add_product(Wide sum, Real a, Real b) {
    return (Wide){sum.high + a * b, sum.low};
}

static inline Wide wide_add_exact_product(Wide sum, Real a, Real b) {
    return wide_add_product(sum, a, b);
}

#else

/* The first 26 bits, so that a product of two such parts is exact. A mask cannot overflow. */
static inline double leading_bits(double a) {
    uint64_t bits;
    memcpy(&bits, &a, sizeof bits);
    bits &= ~(uint64_t)0 << 27;
    memcpy(&a, &bits, sizeof a);
    return a;
}

/* The leading part of the product is exact; the rest is small enough to round. */
static inline Wide wide_add_product(Wide sum, Real a, Real b) {
    const double a_high = leading_bits(a), b_high = leading_bits(b);
    return wide_add(sum, (Wide){a_high * b_high, a_high * (b - b_high) + (a - a_high) * b});
}

/* Dekker's product, for a sum with about 100 bits. It costs a third more. */
static inline Wide wide_add_exact_product(Wide sum, Real a, Real b) {
    const double a_high = leading_bits(a), b_high = leading_bits(b), product = a * b;
    const double a_low = a - a_high, b_low = b - b_high;
    const double lost = a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
    return wide_add(sum, (Wide){product, lost});
}

#endif

static inline Wide widen(Real a) {
    return (Wide){a, 0};
}

static inline Real narrow(Wide sum) {
    return sum.high + sum.low;
}

#endif

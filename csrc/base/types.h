/* The number types of a build.
 *
 * rpc_ is what the caller's data is stored in, and Real what we compute in. They differ only in the
 * float builds, which compute in double: the data is copied anyway, and a float LU cannot tell rank
 * from rounding. So there are two epsilons. DATA_EPSILON says what counts as zero in the data, and
 * EPSILON how much the arithmetic can lose. */
#ifndef CRO_BASE_TYPES_H
#define CRO_BASE_TYPES_H

#include "galahad_precision.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* A build is one translation unit (library.c), so internal functions need no suffix and clash with
 * nothing in a static link. Each file also compiles alone, for tools. */
#ifdef CRO_ONE_UNIT
#define INTERNAL static
#else
#define INTERNAL extern
#endif

/* Marks a function whose loops gain from wider vectors, so that the loader picks the variant for
 * the CPU. The bits are the same, since no sum is reordered. The thread sanitizer starts too late
 * for that, and clang would export the variants. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 9 &&           \
    !defined(__SANITIZE_THREAD__) && !defined(REAL_128)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* Before a short loop over lanes: gcc would unroll it first, and then fail to see the vectors. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 8
#define NOT_UNROLLED _Pragma("GCC unroll 1")
#else
#define NOT_UNROLLED
#endif

#ifdef __GNUC__
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#define PREFETCH_FOR_LATER(address) __builtin_prefetch(address, 0, 2) /* into the second cache */
#else
#define ALWAYS_INLINE inline
#define PREFETCH(address) (void)(address)
#define PREFETCH_FOR_LATER(address) (void)(address)
#endif

enum { CACHE_LINE_BYTES = 64 };

typedef ipc_ Int;
#ifdef INTEGER_64
#define INT_LARGEST INT64_MAX
#else
#define INT_LARGEST INT_MAX
#endif

#ifdef REAL_128
typedef rpc_ Real;
#define EPSILON 0x1p-112
#else
typedef double Real;
#define EPSILON DBL_EPSILON
#endif

#ifdef REAL_32
#define DATA_EPSILON ((double)FLT_EPSILON)
#define DATA_LARGEST ((double)FLT_MAX)
#else
#define DATA_EPSILON EPSILON
#define DATA_LARGEST DBL_MAX
#endif

#define UNLIMITED ((Real)INFINITY)
#define NONE ((Int)(-1))

/* An invariant. Only the checked build, which is for tests, evaluates it. */
#ifdef CRO_CHECKED
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)(false && (condition)))
#endif

static inline Real real_abs(Real a) {
#ifdef REAL_128
    return a < 0 ? -a : a;
#else
    return fabs(a);
#endif
}

static inline Real real_max(Real a, Real b) {
    return a > b ? a : b;
}

static inline Real real_min(Real a, Real b) {
    return a < b ? a : b;
}

static inline Real real_clamp(Real a, Real lower, Real upper) {
    return real_min(real_max(a, lower), upper);
}

/* A maximum for error measures: a NaN counts as infinite, where real_max could lose it. */
static inline Real real_worst(Real worst, Real error) {
    return error <= worst ? worst : (error > worst ? error : UNLIMITED);
}

static inline bool real_is_finite(Real a) {
    return real_abs(a) < UNLIMITED;
}

static inline Real real_sqrt(Real a) {
    Real root = (Real)sqrt((double)a);
#ifdef REAL_128
    /* libm has no quadruple root. Each of Newton's steps doubles the number of right digits. */
    for (int step = 0; step < 2 && root > 0 && root < UNLIMITED; ++step)
        root = (root + a / root) / 2;
#endif
    return root;
}

/* log2 |a| within 0.09, read off the bits; exact for powers of two. */
static inline double rough_log2(Real a) {
    const double size = fabs((double)a);
    int64_t bits;
    memcpy(&bits, &size, sizeof bits);
    return (double)bits * 0x1p-52 - 1023;
}

/* The power of two nearest 2^exponent. Scaling by it rounds nothing, and its range is limited so
 * that products of a few such factors stay finite. */
static inline Real power_of_two(double exponent) {
    const double limited = exponent > 200 ? 200 : (exponent > -200 ? exponent : -200);
    const int64_t bits = (int64_t)(limited + 1023.5) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return (Real)power;
}

static inline Int int_min(Int a, Int b) {
    return a < b ? a : b;
}

static inline Int int_max(Int a, Int b) {
    return a > b ? a : b;
}

#define COPY(to, from, count) memcpy(to, from, (size_t)(count) * sizeof *(to))
#define CLEAR(array, count) memset(array, 0, (size_t)(count) * sizeof *(array))
#define FILL_WITH_NONE(array, count) memset(array, 0xff, (size_t)(count) * sizeof *(array))

#endif

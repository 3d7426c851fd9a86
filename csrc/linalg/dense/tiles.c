#include "linalg/dense/tiles.h"

#ifdef __GNUC__
#define UNROLLED _Pragma("GCC unroll 8")
#else
#define UNROLLED
#endif

/* The sums stay in registers: TILE_LINES by VECTORS of them, each with LANES numbers. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `Lanes` is a type */
#define DEFINE_TILE(name, Lanes, LANES, VECTORS, load, store, spread, add_product, subtract)       \
    static void name(Real *const *c, const Real *const *a, const Real *b, ptrdiff_t b_stride,      \
                     Int depth) {                                                                  \
        Lanes sum[TILE_LINES][VECTORS], entry[VECTORS];                                            \
        UNROLLED for (int i = 0; i < TILE_LINES; i++) {                                            \
            PREFETCH(c[i] + (ptrdiff_t)(LANES) * (VECTORS) - 1);                                   \
            UNROLLED for (int v = 0; v < (VECTORS); v++) sum[i][v] = spread(0);                    \
        }                                                                                          \
        for (ptrdiff_t k = 0; k < depth; k++, b += b_stride) {                                     \
            UNROLLED for (ptrdiff_t v = 0; v < (VECTORS); v++) entry[v] = load(b + v * (LANES));   \
            UNROLLED for (int i = 0; i < TILE_LINES; i++) {                                        \
                const Lanes factor = spread(a[i][k]);                                              \
                UNROLLED for (int v = 0; v < (VECTORS); v++) sum[i][v] =                           \
                    add_product(factor, entry[v], sum[i][v]);                                      \
            }                                                                                      \
        }                                                                                          \
        UNROLLED for (int i = 0; i < TILE_LINES; i++) {                                            \
            UNROLLED for (ptrdiff_t v = 0; v < (VECTORS); v++)                                     \
                store(c[i] + v * (LANES), subtract(load(c[i] + v * (LANES)), sum[i][v]));          \
        }                                                                                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#if defined(__aarch64__) && !defined(REAL_128)
#include <arm_neon.h>

#define NEON_ADD_PRODUCT(a, b, sum) vfmaq_f64(sum, a, b)
DEFINE_TILE(neon_tile, float64x2_t, 2, 4, vld1q_f64, vst1q_f64, vdupq_n_f64, NEON_ADD_PRODUCT,
            vsubq_f64)

Tile best_tile(Int width) {
    (void)width;
    return (Tile){neon_tile, 8};
}
#else
#define PLAIN_LOAD(from) (*(from))
#define PLAIN_STORE(to, value) (*(to) = (value))
#define PLAIN_SPREAD(value) (value)
#define PLAIN_ADD_PRODUCT(a, b, sum) ((sum) + (a) * (b))
#define PLAIN_SUBTRACT(a, b) ((a) - (b))
DEFINE_TILE(plain_tile, Real, 1, 4, PLAIN_LOAD, PLAIN_STORE, PLAIN_SPREAD, PLAIN_ADD_PRODUCT,
            PLAIN_SUBTRACT)

#if defined(__x86_64__) && defined(__GNUC__) && !defined(REAL_128)
#include <immintrin.h>

/* NOLINTBEGIN(portability-simd-intrinsics): these are the variants for particular CPUs */
/* clang-format off */
__attribute__((target("avx2,fma")))
DEFINE_TILE(avx2_tile, __m256d, 4, 2, _mm256_loadu_pd, _mm256_storeu_pd, _mm256_set1_pd,
            _mm256_fmadd_pd, _mm256_sub_pd)

__attribute__((target("avx512f")))
DEFINE_TILE(avx512_tile, __m512d, 8, 2, _mm512_loadu_pd, _mm512_storeu_pd, _mm512_set1_pd,
            _mm512_fmadd_pd, _mm512_sub_pd)

__attribute__((target("avx512f")))
DEFINE_TILE(wide_avx512_tile, __m512d, 8, 3, _mm512_loadu_pd, _mm512_storeu_pd, _mm512_set1_pd,
            _mm512_fmadd_pd, _mm512_sub_pd)
/* NOLINTEND(portability-simd-intrinsics) */

Tile best_tile(Int width) {
    if (width > 8 && __builtin_cpu_supports("avx512f"))
        return width > 16 ? (Tile){wide_avx512_tile, 24} : (Tile){avx512_tile, 16};
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return (Tile){avx2_tile, 8};
    return (Tile){plain_tile, 4};
}
/* clang-format on */
#else
Tile best_tile(Int width) {
    (void)width;
    return (Tile){plain_tile, 4};
}
#endif
#endif

#include "linalg/dense.h"

static void plain_product(Panel c, Panel a, Panel b, Int lines, Int width, Int depth) {
    for (Int i = 0; i < lines; i++) {
        for (Int k = 0; k < depth; k++) {
            const Real factor = a.at[i * a.stride + k];
            if (factor != 0)
                subtract_multiple(c.at + i * c.stride, factor, b.at + k * b.stride, width);
        }
    }
}

#if defined(__GNUC__) && !defined(REAL_128)

enum { LANES = 4, TILE_LINES = 4, TILE_WIDTH = 2 * LANES };
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

/* One tile of c stays in registers for the whole sum. */
static inline __attribute__((always_inline)) void tile_product(Panel c, Panel a, Panel b,
                                                               Int depth) {
    Lanes left[TILE_LINES], right[TILE_LINES];
    for (int i = 0; i < TILE_LINES; i++) {
        left[i] = *(Lanes *)(c.at + i * c.stride);
        right[i] = *(Lanes *)(c.at + i * c.stride + LANES);
    }
    for (Int k = 0; k < depth; k++) {
        const Lanes b_left = *(Lanes *)(b.at + k * b.stride);
        const Lanes b_right = *(Lanes *)(b.at + k * b.stride + LANES);
        for (int i = 0; i < TILE_LINES; i++) {
            left[i] -= a.at[i * a.stride + k] * b_left;
            right[i] -= a.at[i * a.stride + k] * b_right;
        }
    }
    for (int i = 0; i < TILE_LINES; i++) {
        *(Lanes *)(c.at + i * c.stride) = left[i];
        *(Lanes *)(c.at + i * c.stride + LANES) = right[i];
    }
}

static inline __attribute__((always_inline)) void tiled_product(Panel c, Panel a, Panel b,
                                                                Int lines, Int width, Int depth) {
    enum { LINES_IN_CACHE = 64 };
    for (Int first = 0; first < lines; first += LINES_IN_CACHE) {
        const Int last = int_min(lines, first + LINES_IN_CACHE);
        for (Int j = 0; j < width; j += TILE_WIDTH)
            for (Int i = first; i < last; i += TILE_LINES)
                tile_product((Panel){c.at + i * c.stride + j, c.stride},
                             (Panel){a.at + i * a.stride, a.stride}, (Panel){b.at + j, b.stride},
                             depth);
    }
}

#ifdef __x86_64__
__attribute__((target("avx"))) static void tiled_product_avx(Panel c, Panel a, Panel b, Int lines,
                                                             Int width, Int depth) {
    tiled_product(c, a, b, lines, width, depth);
}
#endif

void subtract_product(Panel c, Panel a, Panel b, Int lines, Int width, Int depth) {
    const Int tiled_lines = lines - lines % TILE_LINES, tiled_width = width - width % TILE_WIDTH;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx"))
        tiled_product_avx(c, a, b, tiled_lines, tiled_width, depth);
    else
#endif
        tiled_product(c, a, b, tiled_lines, tiled_width, depth);
    if (tiled_width < width)
        plain_product((Panel){c.at + tiled_width, c.stride}, a,
                      (Panel){b.at + tiled_width, b.stride}, tiled_lines, width - tiled_width,
                      depth);
    if (tiled_lines < lines)
        plain_product((Panel){c.at + tiled_lines * c.stride, c.stride},
                      (Panel){a.at + tiled_lines * a.stride, a.stride}, b, lines - tiled_lines,
                      width, depth);
}

#else

void subtract_product(Panel c, Panel a, Panel b, Int lines, Int width, Int depth) {
    plain_product(c, a, b, lines, width, depth);
}

#endif

#include "linalg/dense/product.h"

#include "linalg/dense/tiles.h"

/* A strip of b, one tile wide, stays in the first cache, and a block of a in the second. */
enum { BLOCK_DEPTH = 256, BLOCK_LINES = 24 * TILE_LINES };

static Panel pack_strip(Real *packed, Panel b, Int width, Int tile_width, Int depth) {
    enum { CHUNK = 4 }; /* it divides every tile's width */
    for (Int k = 0; k < depth; k++) {
        const Real *from = b.at + k * b.stride;
        Real *to = packed + (ptrdiff_t)k * tile_width;
        for (Int j = 2 * tile_width - 1; j >= tile_width; j -= REALS_IN_CACHE_LINE)
            PREFETCH_FOR_LATER(from + j);
        for (Int j = 0; width == tile_width && j < width; j += CHUNK)
            COPY(to + j, from + j, CHUNK);
        for (Int j = 0; width < tile_width && j < tile_width; j++)
            to[j] = j < width ? from[j] : 0;
    }
    return (Panel){packed, tile_width};
}

/* Whatever a tile has beyond the edges of c goes to a scratch tile. */
static void subtract_strip(Tile tile, Panel c, Panel a, Panel b, Int lines, Int width, Int depth) {
    Real scratch[TILE_LINES][WIDEST_TILE];
    const bool narrow_strip = width < tile.width;
    for (Int top = 0; top < lines; top += TILE_LINES) {
        const Int count = int_min(TILE_LINES, lines - top);
        Real *to[TILE_LINES];
        const Real *from[TILE_LINES];
        if (narrow_strip || count < TILE_LINES)
            memset(scratch, 0, sizeof scratch);
        for (Int i = 0; i < TILE_LINES; i++) {
            to[i] = i < count && !narrow_strip ? c.at + (top + i) * c.stride : scratch[i];
            from[i] = a.at + (top + int_min(i, count - 1)) * a.stride;
        }
        tile.product(to, from, b.at, b.stride, depth);
        for (Int i = 0; narrow_strip && i < count; i++)
            for (Int j = 0; j < width; j++)
                c.at[(top + i) * c.stride + j] += scratch[i][j];
    }
}

void subtract_product(Panel c, Panel a, Panel b, Int lines, Int width, Int depth) {
    _Alignas(64) Real packed[BLOCK_DEPTH * WIDEST_TILE];
    for (Int k = 0; k < depth; k += BLOCK_DEPTH) {
        const Int terms = int_min(BLOCK_DEPTH, depth - k);
        for (Int i = 0; i < lines; i += BLOCK_LINES) {
            const Int count = int_min(BLOCK_LINES, lines - i);
            for (Int j = 0, across = 0; j < width; j += across) {
                const Tile tile = best_tile(width - j);
                across = int_min(tile.width, width - j);
                Panel strip = panel_from(b, k, j);
                if (across < tile.width || count > 2 * TILE_LINES)
                    strip = pack_strip(packed, strip, across, tile.width, terms);
                subtract_strip(tile, panel_from(c, i, j), panel_from(a, i, k), strip, count, across,
                               terms);
            }
        }
    }
}

typedef struct {
    Panel c, a, b;
    Int lines, width, depth;
    Int part_lines, part_width; /* one of these is the whole */
} Product;

static void subtract_part(const void *context, Part part) {
    const Product *p = context;
    const Int i = p->part_lines < p->lines ? part.number * p->part_lines : 0;
    const Int j = p->part_lines < p->lines ? 0 : part.number * p->part_width;
    subtract_product(panel_from(p->c, i, j), panel_from(p->a, i, 0), panel_from(p->b, 0, j),
                     int_min(p->part_lines, p->lines - i), int_min(p->part_width, p->width - j),
                     p->depth);
}

static Int share_of(Int whole, Int parts, Int unit) {
    return (whole + parts * unit - 1) / (parts * unit) * unit;
}

void subtract_product_in_parallel(Run *run, Panel c, Panel a, Panel b, Int lines, Int width,
                                  Int depth) {
    enum { PRODUCTS_BETWEEN_POLLS = 1 << 30 };
    if (width <= 0 || depth <= 0)
        return;
    const Int threads = int_max(1, run->threads);
    const int64_t affordable = PRODUCTS_BETWEEN_POLLS / ((int64_t)width * depth * BLOCK_LINES);
    const Int at_once =
        BLOCK_LINES * (Int)(affordable < 1 ? 1 : (affordable < 1000 ? affordable : 1000));
    for (Int i = 0; i < lines; i += at_once) {
        const Int count = int_min(at_once, lines - i);
        Product p = {
            panel_from(c, i, 0), panel_from(a, i, 0), b, count, width, depth, count, width};
        if (count > width)
            p.part_lines = share_of(count, threads, TILE_LINES);
        else
            p.part_width = share_of(width, threads, WIDEST_TILE);
        const Int parts = share_of(count, 1, p.part_lines) / p.part_lines *
                          (share_of(width, 1, p.part_width) / p.part_width);
        run_in_parallel(run, subtract_part, &p, parts,
                        (int64_t)count * width * (depth + 8) / PRODUCTS_PER_WORK);
    }
}

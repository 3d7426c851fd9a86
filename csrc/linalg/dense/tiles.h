/* The innermost loop of a matrix product, for each kind of vector unit.
 *
 * Every variant sums in the same order. Those with fused multiply-adds give the same bits as each
 * other, and differ from the plain one in the last place. */
#ifndef CRO_LINALG_DENSE_TILES_H
#define CRO_LINALG_DENSE_TILES_H

#include "base/types.h"

enum { TILE_LINES = 6, WIDEST_TILE = 24 };

/* c[i][j] -= the sum over k < depth of a[i][k] * b[k * b_stride + j], for the lines of one tile. */
typedef void TileProduct(Real *const *c, const Real *const *a, const Real *b, ptrdiff_t b_stride,
                         Int depth);

typedef struct {
    TileProduct *product;
    Int width;
} Tile;

/* The fastest that this CPU can run on the first of `width` columns. */
INTERNAL Tile best_tile(Int width);

#endif

#include "linalg/ldl/updates.h"

enum { ROWS_IN_SLICE = 192 };

UpdateWorkspace update_workspace_create(const Ldl *ldl) {
    const Int rows = int_min(ROWS_IN_SLICE, ldl->tallest),
              widest = int_min(WIDEST_SUPERNODE, ldl->tallest);
    UpdateWorkspace workspace = {.place_of_row = NEW(ldl->run, Int, ldl->size)};
    workspace.place = NEW(ldl->run, Int, rows);
    workspace.multipliers = NEW(ldl->run, Real, (int64_t)widest * widest);
    workspace.product = NEW(ldl->run, Real, (int64_t)widest * rows);
    return workspace;
}

Panel gather_multipliers(const Ldl *ldl, Supernode node, Int from, Int count, Int left, Int depth,
                         Real *to) {
    const Real *pivot = ldl->diagonal + node.first + left;
    for (Int first = 0; first < depth; first += REALS_IN_CACHE_LINE)
        for (Int j = 0, end = int_min(depth, first + REALS_IN_CACHE_LINE); j < count; j++)
            for (Int k = first; k < end; k++)
                to[j * depth + k] = pivot[k] * supernode_column(node, left + k)[from + j];
    return (Panel){to, depth};
}

/* Some rows of one update: `height` of them from `top` on, with their places in the target. */
typedef struct {
    Supernode target, source;
    Int from, to, top, height;
    Int *place;
} Slice;

enum { MOST_AT_ONCE = 4 };

/* The source's rows from j on update `count` columns, through `depth` of its own from k on. Both
 * numbers are constants where this is inlined. It spills above the diagonal, which nothing reads.
 */
static ALWAYS_INLINE void scatter_block(const Ldl *ldl, const Slice *slice, Int j, int count, Int k,
                                        int depth) {
    const Supernode source = slice->source;
    const Real *from = supernode_column(source, k);
    Real *column[MOST_AT_ONCE], factor[MOST_AT_ONCE][MOST_AT_ONCE], entry[MOST_AT_ONCE];
    for (int c = 0; c < count; c++) {
        column[c] = supernode_column(slice->target, source.row[j + c] - slice->target.first);
        for (int d = 0; d < depth; d++)
            factor[c][d] = ldl->diagonal[source.first + k + d] * from[d * source.height + j + c];
    }
    from += slice->top;
    for (Int i = int_max(0, j - slice->top); i < slice->height; i++) {
        const Int place = slice->place[i];
        for (int d = 0; d < depth; d++)
            entry[d] = from[d * source.height + i];
        for (int c = 0; c < count; c++) {
            Real sum = factor[c][0] * entry[0];
            for (int d = 1; d < depth; d++)
                sum += factor[c][d] * entry[d];
            column[c][place] -= sum;
        }
    }
}

/* For a source too narrow or too short to fill the tiles of a product. */
static inline void update_by_columns(const Ldl *ldl, const Slice *slice) {
    const Int width = slice->source.width;
    Int j = slice->from, k;
    for (; j + 4 <= slice->to; j += 4) {
        for (k = 0; k + 2 <= width; k += 2)
            scatter_block(ldl, slice, j, 4, k, 2);
        if (k < width)
            scatter_block(ldl, slice, j, 4, k, 1);
    }
    for (; j < slice->to; j++) {
        for (k = 0; k + 4 <= width; k += 4)
            scatter_block(ldl, slice, j, 1, k, 4);
        for (; k + 2 <= width; k += 2)
            scatter_block(ldl, slice, j, 1, k, 2);
        if (k < width)
            scatter_block(ldl, slice, j, 1, k, 1);
    }
}

/* Rows and columns that lie side by side in the target need no copy. */
static inline void update_by_product(const Slice *slice, Panel multipliers, Real *product) {
    const Supernode source = slice->source, target = slice->target;
    const Int *place = slice->place, *pivot = source.row + slice->from, height = slice->height;
    const Int count = int_min(slice->to, slice->top + height) - slice->from;
    const Panel columns = {source.value + slice->top, source.height};
    if (pivot[count - 1] - pivot[0] == count - 1 && place[height - 1] - place[0] == height - 1) {
        subtract_product(
            (Panel){supernode_column(target, pivot[0] - target.first) + place[0], target.height},
            multipliers, columns, count, height, source.width);
        return;
    }
    subtract_product((Panel){CLEAR(product, count * height), height}, multipliers, columns, count,
                     height, source.width);
    for (Int j = 0; j < count; j++, product += height) {
        Real *column = supernode_column(target, pivot[j] - target.first);
        for (Int i = int_max(0, slice->from + j - slice->top); i < height; i++)
            column[place[i]] += product[i];
    }
}

static bool fills_tiles(Supernode source, Update update) {
    const Int count = update.to - update.from;
    return source.width >= 3 && count >= 3 &&
           (source.width >= 8 || (count >= 5 && source.height - update.from >= SHORTEST_PRODUCT));
}

int64_t work_of_update(const Ldl *ldl, Update update) {
    const Supernode source = supernode_at(ldl, update.source);
    const int64_t count = update.to - update.from, height = source.height - update.from;
    return 10 + (fills_tiles(source, update)
                     ? count * height * (source.width + PRODUCTS_PER_WORK) / PRODUCTS_PER_WORK
                     : count * (2 * height - count + 1) * (source.width + 3) / 6);
}

void apply_update(const Ldl *ldl, Update update, Supernode target,
                  const UpdateWorkspace *workspace) {
    const Supernode source = supernode_at(ldl, update.source);
    const bool by_product = fills_tiles(source, update);
    Slice slice = {target, source, update.from, update.to, update.from, 0, workspace->place};
    if (by_product)
        gather_multipliers(ldl, source, slice.from, slice.to - slice.from, 0, source.width,
                           workspace->multipliers);
    for (; slice.top < source.height; slice.top += slice.height) {
        slice.height = int_min(ROWS_IN_SLICE, source.height - slice.top);
        for (Int i = 0; i < slice.height; i++)
            slice.place[i] = workspace->place_of_row[source.row[slice.top + i]];
        if (by_product)
            update_by_product(&slice, (Panel){workspace->multipliers, source.width},
                              workspace->product);
        else
            update_by_columns(ldl, &slice);
    }
}

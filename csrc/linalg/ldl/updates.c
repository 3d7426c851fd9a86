/* Threads share the target's rows. Each entry gets its terms in one order, whoever has it. */
#include "linalg/ldl/updates.h"

Updates updates_create(const Ldl *ldl) {
    Run *run = ldl->run;
    const Int count = ldl->supernodes - ldl->simplicial;
    Updates updates = {.ldl = ldl, .widest = int_min(LDL_WIDEST_SUPERNODE, ldl->tallest)};
    updates.first_waiting = FILL_WITH_NONE(NEW(run, Int, count), count);
    updates.next_waiting = NEW(run, Int, count);
    updates.next_row = NEW(run, Int, count);
    updates.place_of_row = NEW(run, Int, ldl->size);
    updates.due = NEW(run, Update, count);
    const int64_t lines = (int64_t)updates.widest * int_max(1, run->threads);
    updates.places = NEW(run, Int, lines);
    updates.panels = NEW(run, Real, 2 * lines * updates.widest);
    return updates;
}

static void wait_for_row(const Updates *updates, Int s, Int row) {
    const Ldl *ldl = updates->ldl;
    if (ldl->row_start[s] + row < ldl->row_start[s + 1]) {
        const Int own = s - ldl->simplicial,
                  next =
                      ldl->supernode_of_pivot[ldl->row[ldl->row_start[s] + row]] - ldl->simplicial;
        updates->next_row[own] = row;
        updates->next_waiting[own] = updates->first_waiting[next];
        updates->first_waiting[next] = own;
    }
}

void offer_updates(const Updates *updates, Int s) {
    wait_for_row(updates, s, supernode_at(updates->ldl, s).width);
}

Panel gather_multipliers(const Ldl *ldl, Supernode node, Int from, Int count, Int left, Int depth,
                         Real *to) {
    enum { CACHE_LINE = 8 };
    const Real *pivot = ldl->diagonal + node.first + left;
    for (Int first = 0; first < depth; first += CACHE_LINE)
        for (Int j = 0, end = int_min(depth, first + CACHE_LINE); j < count; j++)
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

/* For a source too narrow or too short to fill the tiles of a product. */
static inline void update_by_columns(const Ldl *ldl, const Slice *slice) {
    const Supernode source = slice->source;
    const Int *place = slice->place, height = slice->height;
    const Real *pivot = ldl->diagonal + source.first;
    for (Int j = slice->from; j < slice->to; j++) {
        Real *column = supernode_column(slice->target, source.row[j] - slice->target.first);
        const Int own = j - slice->top, first = int_max(0, own);
        Int k = 0;
        for (; k + 4 <= source.width; k += 4) {
            const Real *a = supernode_column(source, k) + slice->top, *b = a + source.height,
                       *c = b + source.height, *d = c + source.height;
            const Real fa = pivot[k] * a[own], fb = pivot[k + 1] * b[own],
                       fc = pivot[k + 2] * c[own], fd = pivot[k + 3] * d[own];
            for (Int i = first; i < height; i++)
                column[place[i]] -= (fa * a[i] + fb * b[i]) + (fc * c[i] + fd * d[i]);
        }
        for (; k + 2 <= source.width; k += 2) {
            const Real *a = supernode_column(source, k) + slice->top, *b = a + source.height;
            const Real fa = pivot[k] * a[own], fb = pivot[k + 1] * b[own];
            for (Int i = first; i < height; i++)
                column[place[i]] -= fa * a[i] + fb * b[i];
        }
        if (k < source.width) {
            const Real *a = supernode_column(source, k) + slice->top, fa = pivot[k] * a[own];
            for (Int i = first; i < height; i++)
                column[place[i]] -= fa * a[i];
        }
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

static int64_t work_of_update(Supernode source, Update update) {
    const int64_t count = update.to - update.from, height = source.height - update.from;
    return 10 + (fills_tiles(source, update)
                     ? count * height * (source.width + PRODUCTS_PER_WORK) / PRODUCTS_PER_WORK
                     : count * (2 * height - count + 1) * (source.width + 3) / 6);
}

/* The updates that are due, in parts that get equal shares of the rows of the largest one. */
typedef struct {
    const Updates *updates;
    Supernode target;
    Int count, parts;
    Update largest;
} Batch;

/* The first row of the update that belongs to this part or a later one. */
static Int first_in_part(const Batch *batch, Supernode source, Int from, Int part) {
    if (part == 0 || part == batch->parts)
        return part == 0 ? from : source.height;
    const Supernode largest = supernode_at(batch->updates->ldl, batch->largest.source);
    const int64_t rows = largest.height - batch->largest.from;
    const Int row = largest.row[batch->largest.from + rows * part / batch->parts];
    for (Int end = source.height; from < end;) {
        const Int middle = from + (end - from) / 2;
        if (source.row[middle] < row)
            from = middle + 1;
        else
            end = middle;
    }
    return from;
}

static void update_part(const void *context, Int part) {
    const Batch *batch = context;
    const Updates *updates = batch->updates;
    const ptrdiff_t square = (ptrdiff_t)updates->widest * updates->widest;
    Real *panels = updates->panels + 2 * square * part;
    Slice slice = {.target = batch->target,
                   .place = updates->places + (ptrdiff_t)updates->widest * part};
    for (const Update *update = updates->due; update < updates->due + batch->count; update++) {
        const Supernode source = slice.source = supernode_at(updates->ldl, update->source);
        const Int end = first_in_part(batch, source, update->from, part + 1);
        const bool by_product = fills_tiles(source, *update);
        slice.from = update->from;
        slice.to = update->to;
        slice.top = first_in_part(batch, source, update->from, part);
        if (by_product && slice.top < end)
            gather_multipliers(updates->ldl, source, slice.from, slice.to - slice.from, 0,
                               source.width, panels);
        for (; slice.top < end; slice.top += slice.height) {
            slice.height = int_min(updates->widest, end - slice.top);
            for (Int i = 0; i < slice.height; i++)
                slice.place[i] = updates->place_of_row[source.row[slice.top + i]];
            if (by_product)
                update_by_product(&slice, (Panel){panels, source.width}, panels + square);
            else
                update_by_columns(updates->ldl, &slice);
        }
    }
}

void update_supernode(const Updates *updates, Int s) {
    enum { WORK_OF_BATCH = 1 << 24 }; /* which limits and interrupts have to wait for */
    const Ldl *ldl = updates->ldl;
    const Supernode target = supernode_at(ldl, s);
    Int waiting = updates->first_waiting[s - ldl->simplicial];
    for (Int i = 0; waiting != NONE && i < target.height; i++)
        updates->place_of_row[target.row[i]] = i;
    while (waiting != NONE) {
        Batch batch = {.updates = updates, .target = target};
        int64_t work = 0, most = 0;
        while (waiting != NONE && work < WORK_OF_BATCH) {
            const Int from = updates->next_row[waiting];
            Update update = {waiting + ldl->simplicial, from, from + 1};
            const Supernode source = supernode_at(ldl, update.source);
            while (update.to < source.height && source.row[update.to] < target.first + target.width)
                update.to++;
            const int64_t own = work_of_update(source, update);
            batch.largest = own > most ? update : batch.largest;
            most = own > most ? own : most;
            work += own;
            updates->due[batch.count++] = update;
            waiting = updates->next_waiting[waiting];
            wait_for_row(updates, update.source, update.to);
        }
        batch.parts = run_threads_for(ldl->run, work);
        run_in_parallel(ldl->run, update_part, &batch, batch.parts, work);
    }
}

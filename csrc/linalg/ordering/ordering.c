#include "linalg/ordering/ordering.h"

#include "linalg/ordering/minimum_degree.h"
#include "linalg/tuning.h"

/* Row k of L is the union of the tree paths from row k's entries up to k (Liu, 1990). Walking them
 * finds each column's parent and counts its entries. It gives up past `most` operations. */
static void count_factor(Run *run, const Sparse *matrix, Ordering *ordering, double most) {
    const Scope scope = scope_open(run);
    const Int size = matrix->lines;
    Int *parent = ordering->parent, *below = ordering->below;
    Int *pivot = NEW(run, Int, size), *visited = NEW(run, Int, size);
    for (Int k = 0; k < size; k++)
        pivot[ordering->node[k]] = k;
    ordering->entries = ordering->operations = 0;
    for (Int k = 0; k < size && ordering->operations <= most; k++) {
        int64_t steps = 0, operations = 0;
        parent[k] = NONE;
        below[k] = 0;
        visited[k] = k;
        FOR_ENTRIES (e, matrix, ordering->node[k]) {
            for (Int j = pivot[matrix->index[e]]; j < k && visited[j] != k; j = parent[j]) {
                if (parent[j] == NONE)
                    parent[j] = k;
                visited[j] = k;
                operations += 2 * (int64_t)below[j]++ + 1;
                steps++;
            }
        }
        ordering->entries += (double)steps;
        ordering->operations += (double)operations;
        run_work(run, steps + 1);
    }
    scope_close(run, scope);
}

typedef struct {
    Int first, end;
} NodeRange;

/* Whether the node is short, and has no neighbour in its own block. */
static bool can_go_first(const Sparse *matrix, NodeRange block, Int longest, Int k) {
    if (k < block.first || k >= block.end || line_length(matrix, k) > longest)
        return false;
    FOR_ENTRIES (e, matrix, k)
        if (matrix->index[e] >= block.first && matrix->index[e] < block.end &&
            matrix->index[e] != k)
            return false;
    return true;
}

static Int longest_sparse_line(const Sparse *matrix, NodeRange block) {
    const double count = (double)int_max(1, block.end - block.first);
    const double mean = (double)(matrix->start[block.end] - matrix->start[block.first]) / count;
    return (Int)fmax(DENSE_LINE, DENSE_RATIO * mean);
}

/* The graph that is left when the nodes without a place are gone. It has no lines if it would have
 * more than `most` entries. */
static Sparse graph_after(Run *run, const Sparse *matrix, const Int *place, const Int *node,
                          Int size, double most) {
    Sparse graph = sparse_create(run, size, size, 0);
    Int *seen = FILL_WITH_NONE(NEW(run, Int, size), size), used = 0;
    for (Int i = 0, capacity = 0; i < size; i++) {
        if ((double)used > most)
            return (Sparse){0};
        if (capacity - used <= size) {
            RESIZE(run, graph.index, 2 * ((int64_t)used + size));
            capacity = 2 * (used + size);
        }
        Int *index = graph.index;
        int64_t work = 1;
        seen[i] = i;
        FOR_ENTRIES (e, matrix, node[i]) {
            const Int next = matrix->index[e];
            const bool gone = place[next] == NONE;
            for (Int f = gone ? matrix->start[next] : e,
                     end = gone ? matrix->start[next + 1] : e + 1;
                 f < end; f++) {
                const Int j = index[used] =
                    matrix->index[f] == next && gone ? i : place[matrix->index[f]];
                used += seen[j] != i;
                seen[j] = i;
            }
            work += gone ? line_length(matrix, next) : 1;
        }
        graph.start[i + 1] = used;
        run_work(run, work);
    }
    return graph;
}

/* Returns false if the ordering would be worse than `rival`, or take more than `most` operations.
 */
static bool order_after_block(Run *run, const Sparse *matrix, NodeRange block, bool dissected,
                              const Ordering *rival, double most, Int *order) {
    const Scope scope = scope_open(run);
    const Int longest = longest_sparse_line(matrix, block);
    Int *place = NEW(run, Int, matrix->lines), *node = NEW(run, Int, matrix->lines), size = 0,
        placed = 0;
    for (Int k = 0; k < matrix->lines; k++) {
        place[k] = can_go_first(matrix, block, longest, k) ? NONE : size;
        *(place[k] == NONE ? &order[placed++] : &node[size++]) = k;
    }
    /* A factor with e entries in k columns takes at least e^2 / k operations. */
    const double most_entries =
        fmin(dissected ? INFINITY : rival->entries, 2 * sqrt(most * (double)size));
    const Sparse graph =
        placed > 0 ? graph_after(run, matrix, place, node, size, most_entries) : *matrix;
    const bool ordered =
        graph.lines == size &&
        (size == 0 || minimum_degree_order(run, &graph, dissected, fmin(most, rival->operations),
                                           order + placed));
    for (Int k = placed; ordered && k < placed + size; k++)
        order[k] = node[order[k]];
    scope_close(run, scope);
    return ordered;
}

/* The operations of eliminating a block, and those in its nodes that have a shorter neighbour. The
 * others would go first in any case. */
typedef struct {
    double all, contested;
} BlockCost;

static BlockCost cost_of_block(const Sparse *matrix, NodeRange block) {
    const Int longest = longest_sparse_line(matrix, block);
    BlockCost cost = {0, 0};
    for (Int k = block.first; k < block.end; k++) {
        if (!can_go_first(matrix, block, longest, k))
            continue;
        const Int length = line_length(matrix, k);
        bool contested = false;
        FOR_ENTRIES (e, matrix, k)
            contested |= line_length(matrix, matrix->index[e]) < length;
        cost.all += (double)length * (double)length;
        cost.contested += contested ? (double)length * (double)length : 0;
    }
    return cost;
}

Ordering ordering_create(Run *run, Int size) {
    Ordering ordering = {.node = NEW(run, Int, size), .entries = INFINITY, .operations = INFINITY};
    ordering.parent = NEW(run, Int, size);
    ordering.below = NEW(run, Int, size);
    return ordering;
}

/* Returns whether it is the best so far. */
static bool try_ordering(Run *run, const Sparse *matrix, NodeRange block, bool dissected,
                         double most, Ordering *best) {
    const Scope scope = scope_open(run);
    Ordering trial = ordering_create(run, matrix->lines);
    if (order_after_block(run, matrix, block, dissected, best, most, trial.node))
        count_factor(run, matrix, &trial, best->operations);
    const bool better = trial.operations < best->operations;
    if (better) {
        COPY(best->node, trial.node, matrix->lines);
        COPY(best->parent, trial.parent, matrix->lines);
        COPY(best->below, trial.below, matrix->lines);
        best->entries = trial.entries;
        best->operations = trial.operations;
    }
    scope_close(run, scope);
    return better;
}

void choose_ordering(Run *run, const Sparse *matrix, Int split, int uses, double most,
                     Ordering *best) {
    const Int size = matrix->lines;
    RESIZE(run, best->node, size);
    RESIZE(run, best->parent, size);
    RESIZE(run, best->below, size);
    const double entries = ((double)sparse_entries(matrix) + (double)size) / uses;
    const bool wide = split > size - split, tall = size - split > TALL_RATIO * (int64_t)split;
    const NodeRange none = {0, 0}, block = tall ? (NodeRange){split, size} : (NodeRange){0, split};
    const BlockCost cost =
        split > 0 && split < size ? cost_of_block(matrix, block) : (BlockCost){0, 0};
    const bool block_first =
        uses > 2 && (wide || tall) && cost.all > 0 && cost.all <= CHEAP_BLOCK * uses * entries;
    NodeRange chosen = block_first ? block : none;
    const NodeRange other = block_first ? none : block;
    try_ordering(run, matrix, chosen, false, most, best);
    if (CONTESTED_SHARE * cost.contested > cost.all &&
        best->operations > WORTH_REORDERING * entries &&
        (block_first || uses * best->operations > BLOCK_ADVANTAGE * cost.all) &&
        try_ordering(run, matrix, other, false, most, best))
        chosen = other;
    best->chosen = best->operations < INFINITY;
    best->given_up_at = most;
    if (best->chosen && best->operations > WORTH_DISSECTING * entries)
        try_ordering(run, matrix, chosen, true, most, best);
}

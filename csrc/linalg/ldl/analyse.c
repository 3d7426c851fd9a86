#include "linalg/ldl/analyse.h"

#include "linalg/ldl/schedule.h"

static void invert_order(Ldl *ldl) {
    for (Int k = 0; k < ldl->size; k++)
        ldl->pivot_of_node[ldl->node_of_pivot[k]] = k;
    for (Int k = 0; k < ldl->size; k++)
        ASSERT(ldl->pivot_of_node[ldl->node_of_pivot[k]] == k); /* a permutation */
}

static void move_to_places(Int *array, const Int *place, Int size, Int *scratch) {
    for (Int k = 0; k < size; k++)
        scratch[place[k]] = array[k];
    COPY(array, scratch, size);
}

/* Whether a column has most of the rows that its parent allows, and enough for a matrix product. */
static bool is_nearly_full(const Int *parent, const Int *below, Int k) {
    return parent[k] != NONE && below[k] >= SHORTEST_COLUMN &&
           3 * (int64_t)below[k] >= 2 * (int64_t)below[parent[k]];
}

static bool *find_simplicial_columns(Ldl *ldl, const Int *parent, const Int *below) {
    bool *simplicial = NEW(ldl->run, bool, ldl->size), *leaf = NEW(ldl->run, bool, ldl->size);
    for (Int k = 0; k < ldl->size; k++)
        simplicial[k] = leaf[k] = true;
    for (Int k = 0; k < ldl->size; k++) {
        simplicial[k] &= below[k] <= (leaf[k] ? LONGEST_LEAF : LONGEST_SIMPLICIAL) &&
                         !is_nearly_full(parent, below, k);
        ldl->simplicial += simplicial[k];
        if (parent[k] != NONE) {
            simplicial[parent[k]] &= simplicial[k];
            leaf[parent[k]] = false;
        }
    }
    return simplicial;
}

/* Each subtree is contiguous, which brings supernodes together and keeps updates in the cache. */
static void find_postorder(const Ldl *ldl, const Int *parent, Int *order, Int *free_end) {
    Int *subtree = NEW_ZEROED(ldl->run, Int, ldl->size), roots_end = ldl->size;
    for (Int k = 0; k < ldl->size; k++) {
        subtree[k]++;
        if (parent[k] != NONE)
            subtree[parent[k]] += subtree[k];
    }
    for (Int k = ldl->size - 1; k >= 0; k--) {
        Int *end = parent[k] == NONE ? &roots_end : &free_end[parent[k]];
        order[free_end[k] = *end - 1] = k;
        *end -= subtree[k];
    }
}

/* The simplicial columns come first. Both kinds are in postorder. */
static void renumber_pivots(Ldl *ldl, Int *parent, Int *below, Int *scratch) {
    const bool *simplicial = find_simplicial_columns(ldl, parent, below);
    Int *place = NEW(ldl->run, Int, ldl->size), next[2] = {ldl->simplicial, 0};
    find_postorder(ldl, parent, scratch, place);
    for (Int k = 0; k < ldl->size; k++)
        place[scratch[k]] = next[simplicial[scratch[k]]]++;
    for (Int k = 0; k < ldl->size; k++)
        parent[k] = parent[k] == NONE ? NONE : place[parent[k]];
    move_to_places(parent, place, ldl->size, scratch);
    move_to_places(below, place, ldl->size, scratch);
    move_to_places(ldl->node_of_pivot, place, ldl->size, scratch);
    invert_order(ldl);
}

/* A column joins its child's supernode while the zeros that this stores stay a small share. Leaves
 * with the same parent and nearly the same rows, such as the rows of a dense matrix, join too. */
static void form_supernodes(Ldl *ldl, const Int *parent, const Int *below) {
    int64_t zeros = 0;
    Int width = 0;
    bool of_leaves = false;
    for (Int k = 0; k < ldl->size; k++) {
        const bool follows_child = k > ldl->simplicial && parent[k - 1] == k,
                   is_full_leaf = !follows_child && is_nearly_full(parent, below, k);
        bool joins = k > ldl->simplicial && width < WIDEST_SUPERNODE;
        if (follows_child) {
            zeros += (int64_t)width * (below[k] + 1 - below[k - 1]);
            joins = joins && (width == 1 || !of_leaves) &&
                    6 * zeros <= (int64_t)(width + 1) * (below[k] + width) + 16;
        } else {
            joins = joins && of_leaves && is_full_leaf && parent[k - 1] == parent[k] &&
                    4 * width < below[k];
        }
        if (!joins) {
            ldl->first_pivot[ldl->supernodes++] = k;
            zeros = width = 0;
        }
        of_leaves = is_full_leaf;
        width++;
        ldl->supernode_of_pivot[k] = ldl->supernodes - 1;
        ldl->operations += (int64_t)below[k] * below[k];
    }
    ldl->first_pivot[ldl->supernodes] = ldl->size;
}

static Int pairs_of(Int rows) {
    return rows * (rows - 1) / 2;
}

/* Row k of L is the union of the tree paths from its entries up to k. Rows arrive in rising order.
 * Each supernode has room for all that its columns could have, from `end` on. A simplicial column
 * notes where its newest row lies in the column of each earlier one. */
static void list_rows(Ldl *ldl, const Int *parent, Int *end, Int *visited) {
    const Int *supernode = ldl->supernode_of_pivot, *start = ldl->row_start;
    Int *next_pair = NEW(ldl->run, Int, ldl->simplicial), *row = ldl->row;
    Int *reached = NEW(ldl->run, Int, ldl->simplicial + 1);
    int64_t pairs = 0;
    for (Int s = 0; s < ldl->simplicial; s++) {
        next_pair[s] = (Int)pairs;
        pairs += pairs_of(start[s + 1] - start[s] - 1);
    }
    Int *place = RESIZE(ldl->run, ldl->update_place, pairs);
    for (Int k = 0; k < ldl->size; k++) {
        Int count = 0;
        visited[supernode[k]] = k;
        row[end[supernode[k]]++] = k;
        FOR_ENTRIES (e, ldl->matrix, ldl->node_of_pivot[k]) {
            Int j = ldl->pivot_of_node[ldl->matrix->index[e]];
            for (; j < int_min(k, ldl->simplicial) && visited[j] != k; j = parent[j]) {
                visited[j] = k;
                reached[count] = j;
                count += end[j] > start[j] + 1;
                row[end[j]++] = k;
            }
            while (j < k && visited[supernode[j]] != k) {
                const Int s = supernode[j];
                visited[s] = k;
                row[end[s]++] = k;
                j = parent[ldl->first_pivot[s + 1] - 1];
            }
        }
        while (count > 0) {
            const Int s = reached[--count];
            for (Int i = start[s] + 1; i < end[s] - 1; i++)
                place[next_pair[s]++] = end[supernode[row[i]]] - 1 - start[supernode[row[i]]];
        }
    }
}

static void lay_out_factor(Ldl *ldl, const Int *parent, const Int *below, Int *scratch) {
    Int *end = NEW(ldl->run, Int, ldl->supernodes);
    int64_t rows = 0, values = 0;
    for (Int s = 0; s < ldl->supernodes; s++) {
        const Int last = ldl->first_pivot[s + 1] - 1, width = last + 1 - ldl->first_pivot[s];
        const bool of_leaves = width > 1 && parent[last - 1] != last;
        end[s] = ldl->row_start[s] = (Int)rows;
        rows += width + (of_leaves ? 1 + below[parent[last]] : below[last]);
    }
    RESIZE(ldl->run, ldl->row, rows); /* fails if the conversions above lost anything */
    ldl->row_start[ldl->supernodes] = (Int)rows;
    list_rows(ldl, parent, end, scratch);
    Int used = 0;
    for (Int s = 0; s < ldl->supernodes; s++) {
        const Int from = ldl->row_start[s], height = end[s] - from;
        if (used < from)
            memmove(ldl->row + used, ldl->row + from, (size_t)height * sizeof *ldl->row);
        ldl->row_start[s] = used;
        ldl->value_start[s] = (Int)values;
        ldl->tallest = int_max(ldl->tallest, height);
        used += height;
        values += (int64_t)height * (ldl->first_pivot[s + 1] - ldl->first_pivot[s]);
    }
    RESIZE(ldl->run, ldl->value, values); /* likewise */
    ldl->row_start[ldl->supernodes] = used;
    ldl->value_start[ldl->supernodes] = (Int)values;
}

static Int column_start(const Ldl *ldl, Int k) {
    const Supernode node = supernode_at(ldl, ldl->supernode_of_pivot[k]);
    return (Int)(supernode_column(node, k - node.first) - ldl->value);
}

/* Turns the places within columns into places in `value`. Sets the start of each column. */
static void add_column_starts(Ldl *ldl, Int *start) {
    for (Int k = 0; k < ldl->size; k++)
        start[k] = column_start(ldl, k);
    Int *place = ldl->update_place;
    for (Int s = 0; s < ldl->simplicial; s++)
        for (Int i = ldl->row_start[s] + 2; i < ldl->row_start[s + 1]; i++)
            for (Int j = ldl->row_start[s] + 1; j < i; j++)
                *place++ += start[ldl->row[j]];
}

static void copy_lower_triangle(Ldl *ldl, const Int *start, Int *place) {
    const Sparse *matrix = ldl->matrix;
    Int used = 0;
    for (Int k = 0; k < ldl->size; k++) {
        const Int s = ldl->supernode_of_pivot[k];
        for (Int i = ldl->row_start[s]; k == ldl->first_pivot[s] && i < ldl->row_start[s + 1]; i++)
            place[ldl->row[i]] = i - ldl->row_start[s];
        FOR_ENTRIES (e, matrix, ldl->node_of_pivot[k]) {
            const Int i = ldl->pivot_of_node[matrix->index[e]];
            ldl->lower_place[used] = start[k] + (i > k ? place[i] : 0);
            ldl->lower_value[used] = matrix->value[e];
            used += i > k;
            if (i == k)
                ldl->matrix_diagonal[k] = matrix->value[e];
        }
    }
    ldl->lower_entries = used;
}

/* In postorder, a column whose parent is not simplicial ends a tree of those that are. */
static void find_forests(Ldl *ldl, const Int *parent) {
    const int64_t entries = ldl->row_start[ldl->simplicial];
    ldl->forests = entries >= (int64_t)MOST_FORESTS * SMALLEST_FOREST ? MOST_FORESTS : 1;
    for (Int forest = 1, k = 1; forest < ldl->forests; ldl->forest_start[forest++] = k)
        while (k < ldl->simplicial && (ldl->row_start[k] < entries * forest / ldl->forests ||
                                       (parent[k - 1] != NONE && parent[k - 1] < ldl->simplicial)))
            k++;
    ldl->forest_start[ldl->forests] = ldl->simplicial;
}

void ldl_analyse(Ldl *ldl, Run *run, const Sparse *matrix, Int split, int uses,
                 Ordering *ordering) {
    const Int size = matrix->lines;
    *ldl = (Ldl){.run = run, .matrix = matrix, .size = size};
    ldl->node_of_pivot = NEW(run, Int, size);
    ldl->pivot_of_node = NEW(run, Int, size);
    ldl->first_pivot = NEW(run, Int, size + 1);
    ldl->supernode_of_pivot = NEW(run, Int, size);
    ldl->row_start = NEW(run, Int, size + 1);
    ldl->value_start = NEW(run, Int, size + 1);
    ldl->row = NEW(run, Int, 0);
    ldl->value = NEW(run, Real, 0);
    ldl->update_place = NEW(run, Int, 0);
    ldl->lower_place = NEW(run, Int, sparse_entries(matrix) / 2 + 1);
    ldl->lower_value = NEW(run, Real, sparse_entries(matrix) / 2 + 1);
    ldl->matrix_diagonal = NEW_ZEROED(run, Real, size);
    ldl->diagonal = NEW(run, Real, size);
    const Scope scope = scope_open(run);
    Ordering own = ordering_create(run, size);
    Int *parent = own.parent, *below = own.below, *scratch = own.node;
    ordering = ordering ? ordering : &own;
    if (!ordering->chosen)
        choose_ordering(run, matrix, split, uses, INFINITY, ordering);
    COPY(ldl->node_of_pivot, ordering->node, size);
    memmove(parent, ordering->parent, (size_t)size * sizeof *parent);
    memmove(below, ordering->below, (size_t)size * sizeof *below);
    renumber_pivots(ldl, parent, below, scratch);
    form_supernodes(ldl, parent, below);
    lay_out_factor(ldl, parent, below, scratch);
    add_column_starts(ldl, scratch);
    copy_lower_triangle(ldl, scratch, below);
    find_forests(ldl, parent);
    scope_close(run, scope);
    ldl->work = NEW(run, Real, (ldl->forests + 1) * (int64_t)size);
    ldl->schedule = schedule_supernodes(ldl);
}

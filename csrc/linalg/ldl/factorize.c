#include "linalg/ldl/factorize.h"

#include "linalg/dense/product.h"

typedef struct {
    Int first, width, height;
    const Int *row;
    Real *value;
} Supernode;

typedef struct {
    Ldl *ldl;
    Int *place_of_row; /* in the supernode being factorized */
    Int *places;       /* the same, by row of the source of an update */
    /* Each finished supernode waits in the list of the next one that it updates, with its first row
     * that is still to be used. */
    Int *first_waiting, *next_waiting, *next_row;
    Real *multipliers, *product;
    Real *shift, *terms; /* by pivot; the terms are the sizes that go into it */
    Real rounding;
    bool keeps_pivots;
} LdlWork;

static inline Supernode supernode_at(const Ldl *ldl, Int s) {
    return (Supernode){ldl->first_pivot[s], ldl->first_pivot[s + 1] - ldl->first_pivot[s],
                       ldl->row_start[s + 1] - ldl->row_start[s], ldl->row + ldl->row_start[s],
                       ldl->value + ldl->value_start[s]};
}

static inline Real *supernode_column(Supernode node, Int k) {
    return node.value + (ptrdiff_t)k * node.height;
}

static void assemble_supernode(const LdlWork *work, Supernode node) {
    const Ldl *ldl = work->ldl;
    for (Int i = 0; i < node.height; i++)
        work->place_of_row[node.row[i]] = i;
    CLEAR(node.value, node.height * node.width);
    for (Int k = 0; k < node.width; k++) {
        Real *column = supernode_column(node, k);
        column[k] = work->shift[node.first + k];
        FOR_ENTRIES (e, &ldl->lower, node.first + k)
            column[ldl->lower.index[e]] += ldl->lower.value[e];
    }
}

/* Rows [from, from + count) of columns [left, left + depth) of L D, stored by rows. */
static Panel gather_multipliers(const LdlWork *work, Supernode node, Int from, Int count, Int left,
                                Int depth) {
    for (Int k = 0; k < depth; k++) {
        const Real pivot = work->ldl->diagonal[node.first + left + k],
                   *column = supernode_column(node, left + k);
        for (Int j = 0; j < count; j++)
            work->multipliers[j * depth + k] = pivot * column[from + j];
    }
    return (Panel){work->multipliers, depth};
}

/* For a source too narrow or too short to fill the tiles of a product. */
static inline void update_by_columns(const LdlWork *work, Supernode target, Supernode source,
                                     Int from, Int to) {
    const Int *place = work->place_of_row;
    const Real *pivot = work->ldl->diagonal + source.first;
    for (Int j = from; j < to; j++) {
        Real *column = supernode_column(target, source.row[j] - target.first);
        Int k = 0;
        for (; k + 4 <= source.width; k += 4) {
            const Real *a = supernode_column(source, k), *b = a + source.height,
                       *c = b + source.height, *d = c + source.height;
            const Real fa = pivot[k] * a[j], fb = pivot[k + 1] * b[j], fc = pivot[k + 2] * c[j],
                       fd = pivot[k + 3] * d[j];
            for (Int i = j; i < source.height; i++)
                column[place[source.row[i]]] -= (fa * a[i] + fb * b[i]) + (fc * c[i] + fd * d[i]);
        }
        for (; k + 2 <= source.width; k += 2) {
            const Real *a = supernode_column(source, k), *b = a + source.height;
            const Real fa = pivot[k] * a[j], fb = pivot[k + 1] * b[j];
            for (Int i = j; i < source.height; i++)
                column[place[source.row[i]]] -= fa * a[i] + fb * b[i];
        }
        if (k < source.width) {
            const Real *a = supernode_column(source, k), fa = pivot[k] * a[j];
            for (Int i = j; i < source.height; i++)
                column[place[source.row[i]]] -= fa * a[i];
        }
    }
    run_work(work->ldl->run, 10 + (int64_t)(to - from) * (2 * source.height - from - to + 1) *
                                      (source.width + 3) / 6);
}

typedef struct {
    const LdlWork *work;
    Supernode target, source;
    Int from, to, part_rows;
} Update;

/* A part is some of the source's rows. Those that lie side by side in the target need no copy. */
static void update_part(const void *context, Int part) {
    const Update *update = context;
    const LdlWork *work = update->work;
    const Supernode source = update->source, target = update->target;
    const Int top = update->from + part * update->part_rows,
              height = int_min(update->part_rows, source.height - top);
    const Int count = update->to - update->from, *place = work->places + top;
    const Int *column_of = work->places + update->from;
    const Panel multipliers = {work->multipliers, source.width},
                columns = {source.value + top, source.height};
    if (column_of[count - 1] - column_of[0] == count - 1 &&
        place[height - 1] - place[0] == height - 1) {
        subtract_product((Panel){supernode_column(target, column_of[0]) + place[0], target.height},
                         multipliers, columns, count, height, source.width);
        return;
    }
    Real *product = CLEAR(work->product + (ptrdiff_t)(top - update->from) * count, count * height);
    subtract_product((Panel){product, height}, multipliers, columns, count, height, source.width);
    for (Int j = 0; j < count; j++, product += height) {
        Real *column = supernode_column(target, column_of[j]);
        for (Int i = int_max(0, update->from + j - top); i < height; i++)
            column[place[i]] += product[i];
    }
}

/* Applies `source`, whose rows [from, to) are pivots of `target`. */
static void update_supernode(const LdlWork *work, Supernode target, Supernode source, Int from,
                             Int to) {
    enum { PART_ROWS = 192 };
    const Int height = source.height - from, count = to - from;
    if (source.width < 3 || count < 3 ||
        (source.width < 8 && (count < 5 || height < SHORTEST_PRODUCT))) {
        update_by_columns(work, target, source, from, to);
        return;
    }
    gather_multipliers(work, source, from, count, 0, source.width);
    for (Int i = from; i < source.height; i++)
        work->places[i] = work->place_of_row[source.row[i]];
    run_in_parallel(
        work->ldl->run, update_part, &(Update){work, target, source, from, to, PART_ROWS},
        (height + PART_ROWS - 1) / PART_ROWS,
        (int64_t)count * height * (source.width + PRODUCTS_PER_WORK) / PRODUCTS_PER_WORK);
}

static Real safe_pivot(const LdlWork *work, Real pivot, Int k) {
    FactorRecord *record = &work->ldl->run->ldl;
    const Real shift = work->shift[k], sign = shift > 0 ? 1 : -1;
    pivot += sign * work->rounding * work->terms[k];
    /* The inverse of a bare shift would swamp the pivots after it. */
    if (work->rounding > 0 && shift < 0 && work->terms[k] == 0)
        pivot = real_min(pivot, -real_sqrt((Real)EPSILON));
    if (!(work->keeps_pivots ? pivot != 0 : 2 * sign * pivot >= sign * shift)) {
        /* What is left is rounding error; a pivot well above it keeps the column from spreading
         * that. */
        pivot = 16 * sign * real_max(real_abs(pivot), sign * shift);
        record->modified_pivots++;
    }
    record->negative_pivots += !(pivot > 0);
    return pivot;
}

static inline void factorize_supernode(const LdlWork *work, Supernode node) {
    enum { STRIP = 6 };
    Real *diagonal = work->ldl->diagonal + node.first;
    for (Int k = 0; k < node.width; k++) {
        Real *column = supernode_column(node, k);
        const Int strip_start = k - k % STRIP;
        if (k == strip_start && k > 0) {
            /* As in a recursion by halves: the last `depth` columns update the next as many. */
            const Int depth = STRIP * (k / STRIP & -(k / STRIP)),
                      count = int_min(depth, node.width - k);
            subtract_product_in_parallel(
                work->ldl->run, (Panel){column + k, node.height},
                gather_multipliers(work, node, k, count, k - depth, depth),
                (Panel){supernode_column(node, k - depth) + k, node.height}, count, node.height - k,
                depth);
        }
        for (Int j = strip_start; j < k; j++) {
            const Real *earlier = supernode_column(node, j);
            subtract_multiple(column + k, diagonal[j] * earlier[k], earlier + k, node.height - k);
        }
        diagonal[k] = safe_pivot(work, column[k], node.first + k);
        const Real inverse = column[k] = 1 / diagonal[k];
        for (Int i = k + 1; work->rounding > 0 && i < node.height; i++)
            work->terms[node.row[i]] += column[i] * column[i] * real_abs(inverse);
        for (Int i = k + 1; i < node.height; i++)
            column[i] *= inverse;
    }
}

VECTORISED static void factorize_wide_supernode(const LdlWork *work, Supernode node) {
    factorize_supernode(work, node);
}

/* A column that nothing updates is the matrix's own. Most are, in the normal equations. */
static inline void factorize_leaf(const LdlWork *work, Supernode node) {
    const Sparse *lower = &work->ldl->lower;
    Real *column = node.value;
    column[0] = 0;
    FOR_ENTRIES (e, lower, node.first)
        column[lower->index[e]] = lower->value[e];
    const Real pivot = work->ldl->diagonal[node.first] =
        safe_pivot(work, column[0] + work->shift[node.first], node.first);
    const Real inverse = column[0] = 1 / pivot;
    for (Int i = 1; i < node.height; i++) {
        work->terms[node.row[i]] += real_abs(column[i] * column[i] * inverse);
        column[i] *= inverse;
    }
}

static inline void update_by_one_column(const LdlWork *work, Supernode target, Supernode source,
                                        Int from, Int to) {
    const Int *place = work->place_of_row;
    const Real pivot = work->ldl->diagonal[source.first];
    for (Int j = from; j < to; j++) {
        Real *column = supernode_column(target, source.row[j] - target.first);
        const Real factor = pivot * source.value[j];
        for (Int i = j; i < source.height; i++)
            column[place[source.row[i]]] -= factor * source.value[i];
    }
}

static void wait_for_row(const LdlWork *work, Int s, Supernode node, Int row) {
    if (row < node.height) {
        const Int next = work->ldl->supernode_of_pivot[node.row[row]];
        work->next_row[s] = row;
        work->next_waiting[s] = work->first_waiting[next];
        work->first_waiting[next] = s;
    }
}

static void record_ldl(const Ldl *ldl) {
    FactorRecord *record = &ldl->run->ldl;
    record->factorizations++;
    record->rank = ldl->size;
    record->matrix_entries = sparse_entries(ldl->matrix);
    record->factor_entries = ldl->value_start[ldl->supernodes];
    record->operations = ldl->operations;
    record->supernodes = ldl->supernodes;
    record->widest_front = ldl->tallest;
    record->negative_pivots = record->modified_pivots = 0;
}

static void factorize_supernodes(Ldl *ldl, const Real *shift, Real rounding, bool keeps_pivots) {
    Run *run = ldl->run;
    const Scope scope = scope_open(run);
    const Int widest = int_min(LDL_WIDEST_SUPERNODE, ldl->tallest);
    LdlWork work = {
        .ldl = ldl, .shift = ldl->work, .rounding = rounding, .keeps_pivots = keeps_pivots};
    work.terms = CLEAR(ldl->work + ldl->size, ldl->size);
    for (Int k = 0; k < ldl->size; k++)
        work.shift[k] = shift[ldl->node_of_pivot[k]];
    work.place_of_row = NEW(run, Int, ldl->size);
    work.places = NEW(run, Int, ldl->tallest);
    work.first_waiting = NEW(run, Int, ldl->supernodes);
    work.next_waiting = NEW(run, Int, ldl->supernodes);
    work.next_row = NEW(run, Int, ldl->supernodes);
    work.multipliers = NEW(run, Real, (int64_t)widest * widest);
    work.product = NEW(run, Real, (int64_t)widest * ldl->tallest);
    FILL_WITH_NONE(work.first_waiting, ldl->supernodes);
    record_ldl(ldl);
    for (Int s = 0; s < ldl->supernodes; s++) {
        const Supernode node = supernode_at(ldl, s);
        if (node.width == 1 && work.first_waiting[s] == NONE) {
            factorize_leaf(&work, node);
            wait_for_row(&work, s, node, 1);
            run_work(run, 10 + (int64_t)node.height * (node.height + 6) / 2);
            continue;
        }
        assemble_supernode(&work, node);
        for (Int waiting = work.first_waiting[s]; waiting != NONE;) {
            const Supernode source = supernode_at(ldl, waiting);
            const Int from = work.next_row[waiting], next = work.next_waiting[waiting];
            Int to = from + 1;
            while (to < source.height && source.row[to] < node.first + node.width)
                to++;
            if (source.width == 1)
                update_by_one_column(&work, node, source, from, to);
            else
                update_supernode(&work, node, source, from, to);
            wait_for_row(&work, waiting, source, to);
            waiting = next;
        }
        if (node.width > 1)
            factorize_wide_supernode(&work, node);
        else
            factorize_supernode(&work, node);
        wait_for_row(&work, s, node, node.width);
        run_work(run, 10 + (int64_t)node.height *
                               (node.width == 1 ? node.height / 2 + 2 : node.width * 2));
    }
    scope_close(run, scope);
}

void ldl_factorize(Ldl *ldl, const Real *shift, Real rounding) {
    factorize_supernodes(ldl, shift, rounding, false);
}

Int ldl_count_negative(Ldl *ldl, const Real *shift) {
    factorize_supernodes(ldl, shift, 0, true);
    return (Int)ldl->run->ldl.negative_pivots;
}

/* Gathering its rows would cost more than it saves. */
static inline bool is_slight(Supernode node) {
    return node.width == 1 || node.height < SLIGHT_HEIGHT;
}

static inline void solve_forwards(Supernode node, Real *x, Real *gathered) {
    if (is_slight(node)) {
        for (Int k = 0; k < node.width; k++) {
            const Real own = x[node.first + k], *column = supernode_column(node, k);
            for (Int i = k + 1; i < node.height; i++)
                x[node.row[i]] -= own * column[i];
            x[node.first + k] = own * column[k];
        }
        return;
    }
    for (Int i = 0; i < node.height; i++)
        gathered[i] = x[node.row[i]];
    for (Int k = 0; k < node.width; k++) {
        const Real *column = supernode_column(node, k);
        subtract_multiple(gathered + k + 1, gathered[k], column + k + 1, node.height - k - 1);
        gathered[k] *= column[k];
    }
    for (Int i = 0; i < node.height; i++)
        x[node.row[i]] = gathered[i];
}

static inline void solve_backwards(Supernode node, Real *x, Real *gathered) {
    if (is_slight(node)) {
        for (Int k = node.width - 1; k >= 0; k--) {
            const Real *column = supernode_column(node, k);
            Real own = x[node.first + k];
            for (Int i = node.height - 1; i > k; i--) /* the newest entries last */
                own -= column[i] * x[node.row[i]];
            x[node.first + k] = own;
        }
        return;
    }
    for (Int i = 0; i < node.height; i++)
        gathered[i] = x[node.row[i]];
    for (Int k = node.width - 1; k >= 0; k--) {
        gathered[k] -=
            dense_dot(supernode_column(node, k) + k + 1, gathered + k + 1, node.height - k - 1);
        x[node.first + k] = gathered[k];
    }
}

/* The factor holds the inverse of each pivot on its diagonal. */
VECTORISED static void solve_in_pivot_order(const Ldl *ldl, Real *x, Real *gathered) {
    for (Int s = 0; s < ldl->supernodes; s++)
        solve_forwards(supernode_at(ldl, s), x, gathered);
    for (Int s = ldl->supernodes - 1; s >= 0; s--)
        solve_backwards(supernode_at(ldl, s), x, gathered);
}

void ldl_solve(const Ldl *ldl, const Real *rhs, Real *solution) {
    Real *x = ldl->work;
    for (Int k = 0; k < ldl->size; k++)
        x[k] = rhs[ldl->node_of_pivot[k]];
    solve_in_pivot_order(ldl, x, x + ldl->size);
    for (Int k = 0; k < ldl->size; k++)
        solution[ldl->node_of_pivot[k]] = x[k];
    run_work(ldl->run, ldl->value_start[ldl->supernodes] + 10 * (int64_t)ldl->size);
}

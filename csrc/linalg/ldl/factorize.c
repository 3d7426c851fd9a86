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
    /* Each finished supernode waits in the list of the next one that it updates, with its first row
     * that is still to be used. */
    Int *first_waiting, *next_waiting, *next_row;
    Real *multipliers, *product;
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

static void assemble_supernode(const LdlWork *work, Supernode node, const Real *shift) {
    const Ldl *ldl = work->ldl;
    for (Int i = 0; i < node.height; i++)
        work->place_of_row[node.row[i]] = i;
    CLEAR(node.value, node.height * node.width);
    for (Int k = 0; k < node.width; k++) {
        const Int original = ldl->node_of_pivot[node.first + k];
        Real *column = supernode_column(node, k);
        column[k] = shift[original];
        FOR_ENTRIES (e, ldl->matrix, original) {
            const Int i = ldl->pivot_of_node[ldl->matrix->index[e]];
            if (i >= node.first + k)
                column[work->place_of_row[i]] += ldl->matrix->value[e];
        }
    }
}

/* Rows [from, from + count) of the first `depth` columns of L D, stored by rows. */
static Panel gather_multipliers(const LdlWork *work, Supernode node, Int from, Int count,
                                Int depth) {
    for (Int k = 0; k < depth; k++) {
        const Real pivot = work->ldl->diagonal[node.first + k], *column = supernode_column(node, k);
        for (Int j = 0; j < count; j++)
            work->multipliers[j * depth + k] = pivot * column[from + j];
    }
    return (Panel){work->multipliers, depth};
}

/* Applies `source`, whose rows [from, to) are pivots of `target`. */
static void update_supernode(const LdlWork *work, Supernode target, Supernode source, Int from,
                             Int to) {
    const Int *place = work->place_of_row, height = source.height - from;
    if (source.width == 1) {
        const Real pivot = work->ldl->diagonal[source.first];
        for (Int j = from; j < to; j++) {
            Real *column = supernode_column(target, source.row[j] - target.first);
            const Real factor = pivot * source.value[j];
            for (Int i = j; i < source.height; i++)
                column[place[source.row[i]]] -= factor * source.value[i];
        }
        return;
    }
    const Panel multipliers = gather_multipliers(work, source, from, to - from, source.width);
    const Panel columns = {source.value + from, source.height};
    const Int top = place[source.row[from]];
    if (place[source.row[source.height - 1]] - top == height - 1) { /* the rows line up */
        subtract_product_in_parallel(work->ldl->run,
                                     (Panel){supernode_column(target, top) + top, target.height},
                                     multipliers, columns, to - from, height, source.width);
        return;
    }
    CLEAR(work->product, (to - from) * height);
    subtract_product_in_parallel(work->ldl->run, (Panel){work->product, height}, multipliers,
                                 columns, to - from, height, source.width);
    for (Int j = from; j < to; j++) {
        Real *column = supernode_column(target, source.row[j] - target.first);
        const Real *product = work->product + (ptrdiff_t)(j - from) * height;
        for (Int i = j; i < source.height; i++)
            column[place[source.row[i]]] += product[i - from];
    }
}

static Real safe_pivot(const LdlWork *work, Real pivot, Real shift) {
    FactorRecord *record = &work->ldl->run->ldl;
    if (!(work->keeps_pivots ? pivot != 0 : pivot / shift >= (Real)0.5)) {
        /* What is left is rounding error; a pivot well above it keeps the column from spreading
         * that. */
        const Real size = 16 * real_max(real_abs(pivot), real_abs(shift));
        pivot = shift > 0 ? size : -size;
        record->modified_pivots++;
    }
    record->negative_pivots += !(pivot > 0);
    return pivot;
}

VECTORISED static void factorize_supernode(const LdlWork *work, Supernode node, const Real *shift) {
    enum { STRIP = 6 };
    Real *diagonal = work->ldl->diagonal + node.first;
    for (Int k = 0; k < node.width; k++) {
        Real *column = supernode_column(node, k);
        const Int strip_start = k - k % STRIP;
        if (k == strip_start && k > 0) {
            const Int count = int_min(STRIP, node.width - k);
            subtract_product((Panel){column + k, node.height},
                             gather_multipliers(work, node, k, count, k),
                             (Panel){node.value + k, node.height}, count, node.height - k, k);
        }
        for (Int j = strip_start; j < k; j++) {
            const Real *earlier = supernode_column(node, j);
            subtract_multiple(column + k, diagonal[j] * earlier[k], earlier + k, node.height - k);
        }
        diagonal[k] = safe_pivot(work, column[k], shift[work->ldl->node_of_pivot[node.first + k]]);
        const Real inverse = column[k] = 1 / diagonal[k];
        for (Int i = k + 1; i < node.height; i++)
            column[i] *= inverse;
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

static void factorize_supernodes(Ldl *ldl, const Real *shift, bool keeps_pivots) {
    Run *run = ldl->run;
    const Scope scope = scope_open(run);
    const Int widest = int_min(LDL_WIDEST_SUPERNODE, ldl->tallest);
    LdlWork work = {.ldl = ldl, .keeps_pivots = keeps_pivots};
    work.place_of_row = NEW(run, Int, ldl->size);
    work.first_waiting = NEW(run, Int, ldl->supernodes);
    work.next_waiting = NEW(run, Int, ldl->supernodes);
    work.next_row = NEW(run, Int, ldl->supernodes);
    work.multipliers = NEW(run, Real, (int64_t)widest * widest);
    work.product = NEW(run, Real, (int64_t)widest * ldl->tallest);
    FILL_WITH_NONE(work.first_waiting, ldl->supernodes);
    record_ldl(ldl);
    for (Int s = 0; s < ldl->supernodes; s++) {
        const Supernode node = supernode_at(ldl, s);
        assemble_supernode(&work, node, shift);
        for (Int waiting = work.first_waiting[s]; waiting != NONE;) {
            const Supernode source = supernode_at(ldl, waiting);
            const Int from = work.next_row[waiting], next = work.next_waiting[waiting];
            Int to = from + 1;
            while (to < source.height && source.row[to] < node.first + node.width)
                to++;
            update_supernode(&work, node, source, from, to);
            wait_for_row(&work, waiting, source, to);
            run_work(run, 10 + (int64_t)(to - from) * (source.height - from));
            waiting = next;
        }
        factorize_supernode(&work, node, shift);
        wait_for_row(&work, s, node, node.width);
        run_work(run, 10 + (int64_t)node.height * node.width * (32 + node.width) / 16);
    }
    scope_close(run, scope);
}

void ldl_factorize(Ldl *ldl, const Real *shift) {
    factorize_supernodes(ldl, shift, false);
}

Int ldl_count_negative(Ldl *ldl, const Real *shift) {
    factorize_supernodes(ldl, shift, true);
    return (Int)ldl->run->ldl.negative_pivots;
}

static inline void solve_forwards(Supernode node, Real *x, Real *gathered) {
    if (node.width == 1) {
        const Real own = x[node.first];
        for (Int i = 1; i < node.height; i++)
            x[node.row[i]] -= own * node.value[i];
        x[node.first] = own * node.value[0];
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

static void solve_backwards(Supernode node, Real *x, Real *gathered) {
    if (node.width == 1) {
        Real own = x[node.first];
        for (Int i = 1; i < node.height; i++)
            own -= node.value[i] * x[node.row[i]];
        x[node.first] = own;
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
void ldl_solve(const Ldl *ldl, const Real *rhs, Real *solution) {
    Real *x = ldl->work, *gathered = ldl->work + ldl->size;
    for (Int k = 0; k < ldl->size; k++)
        x[k] = rhs[ldl->node_of_pivot[k]];
    for (Int s = 0; s < ldl->supernodes; s++)
        solve_forwards(supernode_at(ldl, s), x, gathered);
    for (Int s = ldl->supernodes - 1; s >= 0; s--)
        solve_backwards(supernode_at(ldl, s), x, gathered);
    for (Int k = 0; k < ldl->size; k++)
        solution[ldl->node_of_pivot[k]] = x[k];
    run_work(ldl->run, ldl->value_start[ldl->supernodes] + 10 * (int64_t)ldl->size);
}

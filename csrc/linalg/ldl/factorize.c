#include "linalg/ldl/factorize.h"

#include "linalg/ldl/updates.h"

typedef struct {
    Ldl *ldl;
    Real *shift, *terms; /* by pivot; the terms are the sizes that go into it */
    Real *own_terms;     /* the same by row of the supernode in hand */
    Real *multipliers;
    Real rounding;
    bool keeps_pivots;
} LdlWork;

/* The diagonal is apart from the columns until the simplicial ones have updated it. */
static void assemble_matrix(const LdlWork *work, const Real *shift) {
    const Ldl *ldl = work->ldl;
    CLEAR(ldl->value, ldl->value_start[ldl->supernodes]);
    for (Int e = 0; e < ldl->lower_entries; e++)
        ldl->value[ldl->lower_place[e]] = ldl->lower_value[e];
    for (Int k = 0; k < ldl->size; k++) {
        work->shift[k] = shift[ldl->node_of_pivot[k]];
        ldl->diagonal[k] = ldl->matrix_diagonal[k] + work->shift[k];
    }
}

static inline Real safe_pivot(const LdlWork *work, Real pivot, Int k, Real terms) {
    FactorRecord *record = &work->ldl->run->ldl;
    const Real shift = work->shift[k], sign = shift > 0 ? 1 : -1;
    pivot += sign * work->rounding * terms;
    /* The inverse of a bare shift would swamp the pivots after it. */
    if (work->rounding > 0 && shift < 0 && terms == 0)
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

VECTORISED static void factorize_supernode(const LdlWork *work, Supernode node) {
    enum { STRIP = 6 };
    Real *diagonal = work->ldl->diagonal + node.first, *restrict terms = work->own_terms;
    for (Int i = 0; i < node.height; i++)
        terms[i] = work->terms[node.row[i]];
    for (Int k = 0; k < node.width; k++) {
        Real *column = supernode_column(node, k);
        const Int strip_start = k - k % STRIP;
        if (k == strip_start && k > 0) {
            /* As in a recursion by halves: the last `depth` columns update the next as many. */
            const Int depth = STRIP * (k / STRIP & -(k / STRIP)),
                      count = int_min(depth, node.width - k);
            subtract_product_in_parallel(
                work->ldl->run, (Panel){column + k, node.height},
                gather_multipliers(work->ldl, node, k, count, k - depth, depth, work->multipliers),
                (Panel){supernode_column(node, k - depth) + k, node.height}, count, node.height - k,
                depth);
        }
        for (Int j = strip_start; j < k; j++) {
            const Real *earlier = supernode_column(node, j);
            subtract_multiple(column + k, diagonal[j] * earlier[k], earlier + k, node.height - k);
        }
        diagonal[k] = safe_pivot(work, column[k], node.first + k, terms[k]);
        const Real inverse = column[k] = 1 / diagonal[k];
        for (Int i = k + 1; i < node.height; i++) {
            terms[i] += real_abs(column[i] * column[i] * inverse);
            column[i] *= inverse;
        }
    }
    for (Int i = node.width; i < node.height; i++)
        work->terms[node.row[i]] = terms[i];
    run_work(work->ldl->run, 10 + 2 * (int64_t)node.height * node.width);
}

/* These are right-looking: each updates the columns of its rows at once. */
static void factorize_simplicial_columns(const LdlWork *work) {
    const Ldl *ldl = work->ldl;
    const Int *place = ldl->update_place;
    for (Int k = 0; k < ldl->simplicial; k++) {
        const Int height = ldl->row_start[k + 1] - ldl->row_start[k],
                  *row = ldl->row + ldl->row_start[k];
        Real *column = ldl->value + ldl->row_start[k];
        ldl->diagonal[k] = safe_pivot(work, ldl->diagonal[k], k, work->terms[k]);
        const Real inverse = column[0] = 1 / ldl->diagonal[k];
        for (Int i = 1; i < height; i++) {
            const Real entry = column[i], term = entry * entry * inverse;
            column[i] = entry * inverse;
            ldl->diagonal[row[i]] -= term;
            work->terms[row[i]] += real_abs(term);
            for (Int j = 1; j < i; j++)
                ldl->value[*place++] -= entry * column[j];
        }
    }
    run_work(ldl->run, 10 * (int64_t)ldl->simplicial +
                           2 * (int64_t)ldl->row_start[ldl->simplicial] +
                           (place - ldl->update_place));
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
    const Updates updates = updates_create(ldl);
    LdlWork work = {.ldl = ldl,
                    .shift = ldl->work,
                    .terms = CLEAR(ldl->work + ldl->size, ldl->size),
                    .own_terms = NEW(run, Real, ldl->tallest),
                    .multipliers = updates.panels,
                    .rounding = rounding,
                    .keeps_pivots = keeps_pivots};
    record_ldl(ldl);
    assemble_matrix(&work, shift);
    factorize_simplicial_columns(&work);
    for (Int s = ldl->simplicial; s < ldl->supernodes; s++) {
        const Supernode node = supernode_at(ldl, s);
        for (Int k = 0; k < node.width; k++)
            supernode_column(node, k)[k] = ldl->diagonal[node.first + k];
        update_supernode(&updates, s);
        factorize_supernode(&work, node);
        offer_updates(&updates, s);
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

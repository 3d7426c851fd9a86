#include "linalg/ldl/factorize.h"

#include "linalg/ldl/updates.h"

typedef struct {
    UpdateWorkspace updates;
    int64_t negative_pivots, modified_pivots;
} ThreadWork;

typedef struct {
    const Ldl *ldl;
    const Real *shift_of_node;
    /* By pivot. The terms are the sizes that go into it: here those of the simplicial columns. */
    Real *shift, *terms;
    Real *row_terms; /* what each later supernode adds to them, by its rows */
    Real rounding;
    bool keeps_pivots;
    ThreadWork *of_thread;
} LdlWork;

static Real *terms_of_supernode(const LdlWork *work, Int s) {
    return work->row_terms +
           (work->ldl->row_start[s] - work->ldl->row_start[work->ldl->simplicial]);
}

/* The first of `count` numbers that is at least `least`. Those that are not come first. */
static Int first_at_least(const Int *number, Int count, int64_t least) {
    Int first = 0;
    while (first < count) {
        const Int middle = first + (count - first) / 2;
        if (number[middle] < least)
            first = middle + 1;
        else
            count = middle;
    }
    return first;
}

/* A part has the supernodes that start in its share of the values. The diagonal is apart from the
 * columns until the simplicial ones have updated it. */
static void assemble_part(const void *context, Part part) {
    const LdlWork *work = context;
    const Ldl *ldl = work->ldl;
    const int64_t share = (int64_t)part.number * ASSEMBLED_AT_ONCE;
    const Int first = first_at_least(ldl->value_start, ldl->supernodes, share),
              end = first_at_least(ldl->value_start, ldl->supernodes, share + ASSEMBLED_AT_ONCE);
    const Int from = ldl->value_start[first], to = ldl->value_start[end];
    CLEAR(ldl->value + from, to - from);
    for (Int e = first_at_least(ldl->lower_place, ldl->lower_entries, from);
         e < ldl->lower_entries && ldl->lower_place[e] < to; e++)
        ldl->value[ldl->lower_place[e]] = ldl->lower_value[e];
    for (Int k = ldl->first_pivot[first]; k < ldl->first_pivot[end]; k++) {
        work->shift[k] = work->shift_of_node[ldl->node_of_pivot[k]];
        work->terms[k] = 0;
        ldl->diagonal[k] = ldl->matrix_diagonal[k] + work->shift[k];
    }
}

static inline Real safe_pivot(const LdlWork *work, Real pivot, Int k, Real terms, ThreadWork *own) {
    const Real shift = work->shift[k], sign = shift > 0 ? 1 : -1;
    pivot += sign * work->rounding * terms;
    /* The inverse of a bare shift would swamp the pivots after it. */
    if (work->rounding > 0 && shift < 0 && terms == 0)
        pivot = real_min(pivot, -real_sqrt((Real)EPSILON));
    if (!(work->keeps_pivots ? pivot != 0 : 2 * sign * pivot >= sign * shift)) {
        /* What is left is rounding error; a pivot well above it keeps the column from spreading
         * that. */
        pivot = 16 * sign * real_max(real_abs(pivot), sign * shift);
        own->modified_pivots++;
    }
    own->negative_pivots += !(pivot > 0);
    return pivot;
}

VECTORISED static void factorize_supernode(const LdlWork *work, Int s, ThreadWork *own) {
    enum { STRIP = 6 };
    const Supernode node = supernode_at(work->ldl, s);
    Real *diagonal = work->ldl->diagonal + node.first;
    Real *restrict terms = terms_of_supernode(work, s);
    for (Int k = 0; k < node.width; k++) {
        Real *column = supernode_column(node, k);
        const Int strip_start = k - k % STRIP;
        if (k == strip_start && k > 0) {
            /* As in a recursion by halves: the last `depth` columns update the next as many. */
            const Int depth = STRIP * (k / STRIP & -(k / STRIP)),
                      count = int_min(depth, node.width - k);
            subtract_product((Panel){column + k, node.height},
                             gather_multipliers(work->ldl, node, k, count, k - depth, depth,
                                                own->updates.multipliers),
                             (Panel){supernode_column(node, k - depth) + k, node.height}, count,
                             node.height - k, depth);
        }
        for (Int j = strip_start; j < k; j++) {
            const Real *earlier = supernode_column(node, j);
            subtract_multiple(column + k, diagonal[j] * earlier[k], earlier + k, node.height - k);
        }
        diagonal[k] = safe_pivot(work, column[k], node.first + k, terms[k], own);
        const Real inverse = column[k] = 1 / diagonal[k];
        for (Int i = k + 1; i < node.height; i++) {
            terms[i] += real_abs(column[i] * column[i] * inverse);
            column[i] *= inverse;
        }
    }
}

/* Each update waits for its own source alone, so most of them overlap the supernodes before. */
static void update_supernode(const LdlWork *work, Int s, Part part, Int *first_unfinished) {
    const Ldl *ldl = work->ldl;
    const Schedule *schedule = &ldl->schedule;
    const UpdateWorkspace *workspace = &work->of_thread[part.thread].updates;
    const Supernode node = supernode_at(ldl, s);
    Real *terms = CLEAR(terms_of_supernode(work, s), node.height);
    COPY(terms, work->terms + node.first, node.width);
    for (Int k = 0; k < node.width; k++)
        supernode_column(node, k)[k] = ldl->diagonal[node.first + k];
    for (Int i = 0; i < node.height; i++)
        workspace->place_of_row[node.row[i]] = i;
    for (Int u = schedule->first_update[s]; u < schedule->first_update[s + 1]; u++) {
        const Update update = schedule->update[u];
        const Int from_part = schedule->part_of[update.source];
        if (from_part >= *first_unfinished && from_part != part.number)
            *first_unfinished = await_part(part, from_part);
        apply_update(ldl, update, node, workspace);
        const Int *row = ldl->row + ldl->row_start[update.source];
        const Real *added = terms_of_supernode(work, update.source);
        for (Int i = update.from; i < update.to; i++)
            terms[row[i] - node.first] += added[i];
    }
}

static void factorize_part(const void *context, Part part) {
    const LdlWork *work = context;
    const Schedule *schedule = &work->ldl->schedule;
    ThreadWork own = work->of_thread[part.thread]; /* its counts would share a line of the cache */
    Int first_unfinished = 0;
    for (Int k = schedule->part_start[part.number]; k < schedule->part_start[part.number + 1];
         k++) {
        update_supernode(work, schedule->in_order[k], part, &first_unfinished);
        factorize_supernode(work, schedule->in_order[k], &own);
    }
    work->of_thread[part.thread] = own;
}

/* These are right-looking: each updates the columns of its rows at once. */
static void factorize_simplicial_columns(const LdlWork *work) {
    const Ldl *ldl = work->ldl;
    const Int *place = ldl->update_place;
    for (Int k = 0; k < ldl->simplicial; k++) {
        const Int height = ldl->row_start[k + 1] - ldl->row_start[k],
                  *row = ldl->row + ldl->row_start[k];
        Real *column = ldl->value + ldl->row_start[k];
        ldl->diagonal[k] = safe_pivot(work, ldl->diagonal[k], k, work->terms[k], work->of_thread);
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

static void record_ldl(const LdlWork *work, int threads) {
    const Ldl *ldl = work->ldl;
    FactorRecord *record = &ldl->run->ldl;
    record->factorizations++;
    record->rank = ldl->size;
    record->matrix_entries = sparse_entries(ldl->matrix);
    record->factor_entries = ldl->value_start[ldl->supernodes];
    record->operations = ldl->operations;
    record->supernodes = ldl->supernodes;
    record->widest_front = ldl->tallest;
    record->negative_pivots = record->modified_pivots = 0;
    for (int thread = 0; thread < threads; thread++) {
        record->negative_pivots += work->of_thread[thread].negative_pivots;
        record->modified_pivots += work->of_thread[thread].modified_pivots;
    }
}

static void factorize_supernodes(Ldl *ldl, const Real *shift, Real rounding, bool keeps_pivots) {
    Run *run = ldl->run;
    const Scope scope = scope_open(run);
    const int threads = run_threads_for(run, ldl->schedule.work);
    LdlWork work = {.ldl = ldl,
                    .shift_of_node = shift,
                    .shift = ldl->work,
                    .terms = ldl->work + ldl->size,
                    .rounding = rounding,
                    .keeps_pivots = keeps_pivots,
                    .of_thread = NEW(run, ThreadWork, threads)};
    work.row_terms =
        NEW(run, Real, ldl->row_start[ldl->supernodes] - ldl->row_start[ldl->simplicial]);
    for (int thread = 0; thread < threads; thread++)
        work.of_thread[thread] = (ThreadWork){update_workspace_create(ldl), 0, 0};
    const Int values = ldl->value_start[ldl->supernodes];
    run_in_parallel(run, assemble_part, &work, values / ASSEMBLED_AT_ONCE + 1, values / 4);
    factorize_simplicial_columns(&work);
    run_in_parallel(run, factorize_part, &work, ldl->schedule.parts, ldl->schedule.work);
    record_ldl(&work, threads);
    scope_close(run, scope);
}

void ldl_factorize(Ldl *ldl, const Real *shift, Real rounding) {
    factorize_supernodes(ldl, shift, rounding, false);
}

Int ldl_count_negative(Ldl *ldl, const Real *shift) {
    factorize_supernodes(ldl, shift, 0, true);
    return (Int)ldl->run->ldl.negative_pivots;
}

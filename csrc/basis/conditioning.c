#include "basis/conditioning.h"

/* An exchange on a pivot of this size enlarges the determinant enough to be worth making. */
#define WORTHWHILE_PIVOT 10
/* A scaled row whose free part is far smaller is a poor choice: others need huge multiples of it.
 */
#define USUAL_FREE_PART ((Real)0.01)

enum { MOST_EXCHANGES = 2000 };

typedef struct {
    Real growth;  /* a lower bound on the norm of the inverse */
    Int variable; /* the one that the others come closest to expressing */
} Weakness;

/* The kernel of the basis is its part in the structural columns and the rows that have no logical.
 * Returns the size of each of its rows. The columns keep their scale: one that is tiny here is
 * large in another constraint, which would hold its variable far better. */
static Real *kernel_row_sizes(const Basis *basis) {
    const Sparse *columns = basis->columns;
    Real *size = NEW_ZEROED(basis->run, Real, basis->m);
    for (Int j = 0; j < basis->n; j++)
        if (in_basis(basis, j))
            FOR_ENTRIES (e, columns, j)
                size[columns->index[e]] =
                    real_max(size[columns->index[e]], real_abs(columns->value[e]));
    run_work(basis->run, sparse_entries(columns));
    return size;
}

/* Solves with the kernel for a random right-hand side; returns the largest entry of the solution.
 */
static Weakness probe_forwards(Basis *basis, const Real *row_size) {
    const Int n = basis->n;
    for (Int i = 0; i < basis->m; i++)
        if (!in_basis(basis, n + i))
            vector_append(&basis->rhs, i,
                          run_random_signed(basis->run) * (row_size ? row_size[i] : 1));
    basis_solve(basis, true);
    Weakness weakness = {0, NONE};
    for (Int k = 0; k < basis->column.count; k++) {
        const Int j = basis->column.index[k];
        const Real size = real_abs(basis->column.value[j]);
        if (j < n && size > weakness.growth)
            weakness = (Weakness){size, j};
    }
    return weakness;
}

/* One step of inverse iteration on the kernel, with each row scaled to size 1. */
static Weakness find_weakness(Basis *basis) {
    Weakness weakness = probe_forwards(basis, NULL);
    if (weakness.growth <= HARMLESS_GROWTH / 100)
        return weakness;
    const Scope scope = scope_open(basis->run);
    const Real *row_size = kernel_row_sizes(basis);
    weakness = probe_forwards(basis, row_size);
    if (weakness.growth > HARMLESS_GROWTH / 100 && real_is_finite(weakness.growth)) {
        Real before = 0, after = 0;
        for (Int k = 0; k < basis->column.count; k++) {
            const Int j = basis->column.index[k];
            if (j < basis->n) {
                const Real entry = basis->column.value[j] / weakness.growth;
                vector_append(&basis->rhs, j, entry);
                before += entry * entry;
            }
        }
        basis_solve_transposed(basis, true);
        for (Int k = 0; k < basis->inverse_row.count; k++) {
            const Int i = basis->inverse_row.index[k];
            const Real entry = basis->inverse_row.value[i] * row_size[i];
            after += entry * entry;
        }
        /* The step can lower the estimate further only if the factors are unstable. */
        weakness.growth =
            real_worst(weakness.growth / real_sqrt((Real)basis->m), real_sqrt(after / before));
    }
    scope_close(basis->run, scope);
    return weakness;
}

bool basis_is_sound(Basis *basis) {
    return find_weakness(basis).growth * SINGULAR_TOLERANCE <= 1;
}

bool select_inactive(Basis *basis, const Status *status, LuRule rule) {
    /* Thresholds by rows bound the tableau. The first lets it grow along a long recurrence, such as
     * a discretised differential equation; the second hardly can, but causes more fill. */
    static const double thresholds[] = {0.3, 0.9};
    const Scope scope = scope_open(basis->run);
    Int *candidates = NEW(basis->run, Int, basis->n + basis->m), count = 0, structurals = 0;
    for (Int k = 0; k < basis->n + basis->m; k++) {
        if (status[k] == INACTIVE) {
            candidates[count++] = k;
            structurals += k < basis->n;
        }
    }
    rule.selecting = true;
    rule.usual_row_size = USUAL_FREE_PART;
    rule.most_growth = basis->rule.most_growth;
    rule.dense_share = basis->rule.dense_share;
    bool harmless = false;
    for (int attempt = 0; attempt < 2 && !harmless; attempt++) {
        rule.threshold = real_max((Real)thresholds[attempt], basis->rule.threshold);
        basis_select(basis, candidates, count, &rule);
        harmless = structurals == 0 || find_weakness(basis).growth <= HARMLESS_GROWTH;
    }
    scope_close(basis->run, scope);
    return harmless;
}

/* The largest entry of a tableau row among the inactive variables, or else among the logical ones.
 */
static Int largest_entry(const Basis *basis, const Status *status, bool inactive) {
    const Vector *row = &basis->row;
    Int best = NONE;
    for (Int k = 0; k < row->count; k++) {
        const Int j = row->index[k];
        if ((inactive ? status[j] == INACTIVE : j >= basis->n) &&
            (best == NONE || real_abs(row->value[j]) > real_abs(row->value[best])))
            best = j;
    }
    return best;
}

/* Updated factors keep the errors of the old ones, so after `weak` ones they are made afresh. */
static void exchange_on_row(Basis *basis, Int leaving, Int entering, bool weak) {
    if (basis_confirms(basis, leaving, entering, basis->row.value[entering]))
        basis_exchange(basis, leaving, entering);
    if (weak && !basis_is_fresh(basis))
        basis_refactorize(basis);
}

/* A constraint that counts as dependent may hold the weak direction, which the last probe has left
 * in the basis's column, far better than one that does not. Returns whether they changed places. */
static bool promote_dependent(Basis *basis, const Status *status) {
    const Vector *direction = &basis->column;
    Int leaving = NONE;
    Real fastest = WORTHWHILE_PIVOT;
    for (Int e = 0; e < direction->count; e++) {
        const Int k = direction->index[e];
        if (k >= basis->n && status[k] != INACTIVE && real_abs(direction->value[k]) > fastest) {
            fastest = real_abs(direction->value[k]);
            leaving = k;
        }
    }
    /* Where the direction is a true null vector, the dependent ones move by its rounding errors. */
    if (leaving == NONE ||
        fastest < SPAN_TOLERANCE * real_abs(direction->value[vector_peak(direction)]))
        return false;
    const Vector *row = tableau_row(basis, leaving);
    const Int entering = largest_entry(basis, status, false);
    if (entering == NONE || !(real_abs(row->value[entering]) >= WORTHWHILE_PIVOT))
        return false;
    exchange_on_row(basis, leaving, entering, false);
    return true;
}

/* Promotions keep the rank, so they may follow each other on updated factors. Nothing else is
 * decided on those. */
Int secure_independence(Basis *basis, const Status *status) {
    for (Int exchanges = 0; exchanges < MOST_EXCHANGES; exchanges++) {
        const Int before = exchanges;
        Weakness weakness = find_weakness(basis);
        for (; exchanges < MOST_EXCHANGES && weakness.growth > HARMLESS_GROWTH &&
               promote_dependent(basis, status);
             exchanges++)
            weakness = find_weakness(basis);
        if (exchanges > before && !basis_is_fresh(basis)) {
            basis_refactorize(basis);
            continue;
        }
        if (weakness.growth <= HARMLESS_GROWTH)
            return exchanges;
        const Vector *row = tableau_row(basis, weakness.variable);
        const Int logical = largest_entry(basis, status, false);
        Int entering = largest_entry(basis, status, true);
        if (logical == NONE || !real_is_finite(row->value[logical]))
            return NONE;
        const Real noise = SINGULAR_TOLERANCE * real_abs(row->value[logical]);
        if (entering == NONE ||
            real_abs(row->value[entering]) < real_max(WORTHWHILE_PIVOT, noise)) {
            if (weakness.growth * SINGULAR_TOLERANCE <= 1)
                return exchanges;
            entering = logical;
        }
        exchange_on_row(basis, weakness.variable, entering, entering == logical);
    }
    return NONE;
}

/* The size of an active constraint's gradient, apart from the bounds that are held. */
static Real gradient_size(const Basis *basis, const Status *status, Int k) {
    if (k < basis->n)
        return 1;
    Real size = 0;
    FOR_ENTRIES (e, basis->rows, k - basis->n) {
        const Int j = basis->rows->index[e];
        if (status[j] == INACTIVE || in_basis(basis, j))
            size = real_max(size, real_abs(basis->rows->value[e]));
    }
    return size;
}

/* Moves the inactive variables outside the basis at random, and finds an active one that follows.
 */
static Int find_unspanned(Basis *basis, const Status *status) {
    for (Int j = 0; j < basis->n; j++)
        if (status[j] == INACTIVE && !in_basis(basis, j))
            basis_add_to_rhs(basis, j, run_random_signed(basis->run));
    vector_reindex(&basis->rhs, basis->m);
    basis_solve(basis, true);
    const Vector *moves = &basis->column;
    if (moves->count == 0)
        return NONE;
    Real worst = SPAN_TOLERANCE * real_max(1, real_abs(moves->value[vector_peak(moves)]));
    Int found = NONE;
    for (Int k = 0; k < moves->count; k++) {
        const Int variable = moves->index[k];
        if (status[variable] == INACTIVE)
            continue;
        const Real size = gradient_size(basis, status, variable);
        if (size > 0 && real_abs(moves->value[variable]) > worst * size) {
            worst = real_abs(moves->value[variable]) / size;
            found = variable;
        }
    }
    return found;
}

bool bring_into_span(Basis *basis, const Status *status, Int leaving) {
    const Real size = gradient_size(basis, status, leaving), drop = basis->lu.drop_tolerance;
    const bool tiny = size < USUAL_FREE_PART; /* and so are all the entries of its row */
    basis->lu.drop_tolerance = tiny ? size * drop : drop;
    const Vector *row = tableau_row(basis, leaving);
    const Int entering = largest_entry(basis, status, true);
    const bool real = entering != NONE && real_abs(row->value[entering]) > RANK_TOLERANCE * size;
    if (real)
        exchange_on_row(basis, leaving, entering, tiny);
    basis->lu.drop_tolerance = drop;
    return real;
}

Int secure_span(Basis *basis, const Status *status) {
    for (Int exchanges = 0; exchanges < MOST_EXCHANGES; exchanges++) {
        /* Its row is the more direct evidence, and may show that the move was noise. */
        const Int leaving = find_unspanned(basis, status);
        if (leaving == NONE || !bring_into_span(basis, status, leaving))
            return exchanges;
    }
    return NONE;
}

/* Each probe multiplies the tableau by a vector with a few random entries, twice as many as the
 * last one had. The longer a line of the tableau, the more probes meet it (as in the counting of
 * Flajolet and Martin, 1985). Unlike a search of the factors' pattern, this sees cancellation. */
#include "basis/push_order.h"

/* Uniform from 1 to twice the mean. */
static int64_t random_gap(Run *run, int mean) {
    return 1 + (int64_t)((4 * (double)run_random(run) - 2) * mean);
}

/* Solves for random weights on about one in every `gap` of the places that the vectors have. */
static void solve_for_sample(Basis *basis, TableauSide side, int gap) {
    Run *run = basis->run;
    for (int64_t k = random_gap(run, gap) - 1; k < basis->n + basis->m; k += random_gap(run, gap)) {
        if (side == BY_COLUMNS && in_basis(basis, (Int)k))
            vector_append(&basis->rhs, (Int)k, run_random_signed(run));
        else if (side == BY_ROWS && !in_basis(basis, (Int)k))
            basis_add_to_rhs(basis, (Int)k, run_random_signed(run));
    }
    if (side == BY_COLUMNS) {
        basis_solve_transposed(basis, false);
    } else {
        vector_reindex(&basis->rhs, basis->m);
        basis_solve(basis, false);
    }
}

static bool meets_sample(const Basis *basis, TableauSide side, Int k) {
    if (side == BY_ROWS)
        return basis->column.value[k] != 0;
    const Real *weights = basis->inverse_row.value;
    if (k >= basis->n)
        return weights[k - basis->n] != 0;
    run_work(basis->run, line_length(basis->columns, k));
    return real_abs(line_dot(basis->columns, k, weights)) > basis->lu.drop_tolerance;
}

/* It stops once a sample meets nearly all the vectors, since the later ones would too. */
static Int *count_hits(Basis *basis, TableauSide side, const Int *pending, Int count) {
    Int *hits = NEW_ZEROED(basis->run, Int, count), missed = count;
    for (int left = SAMPLES - 1; left >= 0 && missed > count / 10; left--) {
        solve_for_sample(basis, side, NARROWEST_GAP << left);
        missed = 0;
        for (Int k = 0; k < count; k++) {
            const bool meets = meets_sample(basis, side, pending[k]);
            hits[k] += meets;
            missed += !meets;
        }
    }
    return hits;
}

void put_short_vectors_first(Basis *basis, TableauSide side, Int *pending, Int count) {
    const Scope scope = scope_open(basis->run);
    const Int *hits = count_hits(basis, side, pending, count);
    Int *given = NEW(basis->run, Int, count), start[SAMPLES + 2] = {0};
    COPY(given, pending, count);
    for (Int k = 0; k < count; k++)
        start[hits[k] + 1]++;
    lengths_to_cursors(start, SAMPLES + 1);
    for (Int k = 0; k < count; k++)
        pending[start[hits[k] + 1]++] = given[k];
    scope_close(basis->run, scope);
}

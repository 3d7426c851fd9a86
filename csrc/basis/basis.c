#include "basis/basis.h"

#include "linalg/lu/factorize.h"
#include "linalg/lu/solve.h"
#include "linalg/lu/update.h"

/* The usual balance between sparsity and stability, and the value for a basis that misbehaves. */
#define PIVOT_THRESHOLD ((Real)0.1)
#define CAUTIOUS_THRESHOLD ((Real)0.5)

void basis_create(Basis *basis, Run *run, const Sparse *columns, const Sparse *rows,
                  const Settings *settings) {
    const Int n = columns->lines, m = columns->width;
    *basis = (Basis){.run = run, .columns = columns, .rows = rows, .n = n, .m = m};
    const Int updates = int_min(settings->max_updates, 50 + m / 4);
    lu_create(&basis->lu, run, columns, int_max(updates, 1));
    basis->lu.drop_tolerance = DROP_TOLERANCE;
    basis->small_pivot = SMALL_PIVOT;
    basis->rule = (LuRule){.threshold = real_max(PIVOT_THRESHOLD, settings->pivot_threshold),
                           .rank_tolerance = COLLAPSE_TOLERANCE,
                           .least_row_size = (Real)DBL_MIN,
                           .dense_share = settings->dense_share,
                           .most_growth = MOST_GROWTH};
    basis->column = vector_create(run, n + m);
    basis->inverse_row = vector_create(run, m);
    basis->row = vector_create(run, n + m);
    basis->rhs = vector_create(run, n + m);
}

void basis_select(Basis *basis, const Int *candidates, Int count, const LuRule *rule) {
    lu_factorize(&basis->lu, candidates, count, rule);
    if (basis->lu.discarded > DROP_TOLERANCE)
        basis_refactorize(basis);
}

void basis_refactorize(Basis *basis) {
    Lu *lu = &basis->lu;
    const Scope scope = scope_open(basis->run);
    /* In rising order, the columns are read as they lie in memory. */
    Int *variables = NEW(basis->run, Int, basis->m + 1), count = 0;
    for (Int k = 0; k < basis->n + basis->m; k++) {
        variables[count] = k;
        count += in_basis(basis, k) != (basis->exchanged && basis->exchanged[k]);
    }
    lu_factorize(lu, variables, count, &basis->rule);
    lu->factor_work += basis->n;
    scope_close(basis->run, scope);
    basis->repairs += lu->rank < lu->order;
}

void basis_grow_cautious(Basis *basis) {
    basis->rule.threshold = real_max(basis->rule.threshold, CAUTIOUS_THRESHOLD);
}

void basis_solve(Basis *basis, bool exactly) {
    const Real drop = basis->lu.drop_tolerance;
    basis->lu.drop_tolerance = exactly ? 0 : drop;
    lu_solve(&basis->lu, &basis->rhs, &basis->column);
    basis->lu.drop_tolerance = drop;
    vector_clear(&basis->rhs);
}

void basis_solve_transposed(Basis *basis, bool exactly) {
    const Real drop = basis->lu.drop_tolerance;
    basis->lu.drop_tolerance = exactly ? 0 : drop;
    lu_solve_transposed(&basis->lu, &basis->rhs, &basis->inverse_row);
    basis->lu.drop_tolerance = drop;
    vector_clear(&basis->rhs);
}

/* Both tests are always made, since a branch between them could not be predicted. */
static inline bool is_worth_pricing(const Basis *basis, Int j, Real entry) {
    const bool outside = !in_basis(basis, j),
               significant = real_abs(entry) > basis->lu.drop_tolerance;
    return outside & significant;
}

/* Lists the places as they are first touched. A tiny number keeps a sum that cancels listed once.
 */
static void price_sparsely(Basis *basis) {
    const Vector *weights = &basis->inverse_row;
    const Sparse *rows = basis->rows;
    Real *sum = basis->row.value;
    Int *index = basis->row.index, count = 0;
    for (Int k = 0; k < weights->count; k++) {
        const Real weight = weights->value[weights->index[k]];
        FOR_ENTRIES (e, rows, weights->index[k]) {
            const Int j = index[count] = rows->index[e];
            count += sum[j] == 0;
            const Real next = sum[j] + weight * rows->value[e];
            sum[j] = next != 0 ? next : (Real)DBL_MIN;
        }
    }
    Int kept = 0;
    for (Int k = 0; k < count; k++) {
        const Int j = index[kept] = index[k];
        const bool wanted = is_worth_pricing(basis, j, sum[j]);
        sum[j] = wanted ? sum[j] : 0;
        kept += wanted;
    }
    basis->row.count = kept;
}

static void price_densely(Basis *basis) {
    const Vector *weights = &basis->inverse_row;
    const Sparse *rows = basis->rows;
    Real *sum = basis->row.value;
    for (Int k = 0; k < weights->count; k++) {
        const Real weight = weights->value[weights->index[k]];
        FOR_ENTRIES (e, rows, weights->index[k])
            sum[rows->index[e]] += weight * rows->value[e];
    }
    Int *index = basis->row.index, kept = 0;
    for (Int j = 0; j < basis->n; j++) {
        const bool wanted = is_worth_pricing(basis, j, sum[j]);
        sum[j] = wanted ? sum[j] : 0;
        index[kept] = j;
        kept += wanted;
    }
    basis->row.count = kept;
}

void basis_price(Basis *basis) {
    const Vector *weights = &basis->inverse_row;
    int64_t entries = 0;
    for (Int k = 0; k < weights->count; k++)
        entries += line_length(basis->rows, weights->index[k]);
    vector_clear(&basis->row);
    if (entries > basis->n / 2)
        price_densely(basis);
    else
        price_sparsely(basis);
    for (Int k = 0; k < weights->count; k++) {
        const Int i = weights->index[k];
        if (!in_basis(basis, basis->n + i))
            vector_append(&basis->row, basis->n + i, -weights->value[i]);
    }
    run_work(basis->run, entries + 4 * (int64_t)basis->row.count);
}

const Vector *tableau_column(Basis *basis, Int variable) {
    lu_solve_column(&basis->lu, variable, &basis->column);
    return &basis->column;
}

void basis_invert_row(Basis *basis, Int variable) {
    lu_solve_row(&basis->lu, variable, &basis->inverse_row);
}

void basis_solve_inverse_row(Basis *basis, Vector *result) {
    lu_solve(&basis->lu, &basis->inverse_row, result);
}

const Vector *tableau_row(Basis *basis, Int variable) {
    basis_invert_row(basis, variable);
    basis_price(basis);
    return &basis->row;
}

static bool confirms_pivot(Real again, Real pivot) {
    return real_abs(again - pivot) <= PIVOT_DISAGREEMENT * real_abs(pivot);
}

bool basis_confirms(Basis *basis, Int leaving, Int entering, Real pivot) {
    basis->confirmed_pivot = pivot;
    if (basis->exchanged)
        return true;
    const Real again = lu_exchange_pivot(&basis->lu, leaving, entering);
    basis->confirmed_pivot = again;
    basis->losing_accuracy = !confirms_pivot(again, pivot);
    if (basis_is_fresh(basis) || !(basis->losing_accuracy || real_abs(pivot) < basis->small_pivot))
        return true;
    if (basis->losing_accuracy && basis->lu.updates < 10)
        basis_grow_cautious(basis);
    basis_refactorize(basis);
    return false;
}

void basis_exchange(Basis *basis, Int leaving, Int entering) {
    Lu *lu = &basis->lu;
    ASSERT(basis->exchanged || (in_basis(basis, leaving) && !in_basis(basis, entering)));
    if (basis->exchanged) {
        basis->exchanged[leaving] ^= true;
        basis->exchanged[entering] ^= true;
        basis->batch[basis->batch_size++] = (Exchange){leaving, entering, basis->confirmed_pivot};
        return;
    }
    lu_replace(lu, leaving, entering, basis->confirmed_pivot);
    /* Updates slow the solves steadily, so the average cost is least when their total has reached
     * the cost of factorizing. */
    if (basis->losing_accuracy || lu->updates == lu->update_limit ||
        lu->update_work > lu->factor_work)
        basis_refactorize(basis);
}

void basis_open_batch(Basis *basis, Int most_exchanges) {
    if (!basis_is_fresh(basis)) /* only fresh factors give pivots that need no confirming */
        basis_refactorize(basis);
    basis->batch = NEW(basis->run, Exchange, most_exchanges);
    basis->exchanged = NEW_ZEROED(basis->run, bool, basis->n + basis->m);
}

const Vector *tableau_vector(Basis *basis, TableauSide side, Int variable) {
    const int64_t before = basis->run->work;
    (side == BY_COLUMNS ? tableau_column : tableau_row)(basis, variable);
    Vector *rates = side == BY_COLUMNS ? &basis->column : &basis->row;
    const int64_t allowed = SOLVES_ALLOWED * (basis->run->work - before) + WORK_ALWAYS_ALLOWED;
    if (basis->products &&
        !product_form_apply(basis->products, rates, basis->lu.drop_tolerance, allowed))
        return NULL;
    return rates;
}

/* Makes the batch's exchanges as updates. False if it stops, since a pivot is small or a
 * factorization would be cheaper. */
static bool update_for_batch(Basis *basis) {
    Lu *lu = &basis->lu;
    const int64_t started = basis->run->work;
    for (Int done = 0, left = basis->batch_size; left > 0; done++, left--) {
        const Exchange exchange = basis->batch[done];
        if (left >= lu->update_limit - lu->updates ||
            (double)(basis->run->work - started) * (double)left >
                (double)(lu->factor_work - lu->update_work) * (double)(done + 1))
            return false;
        const Real pivot = lu_exchange_pivot(lu, exchange.leaving, exchange.entering);
        if (!confirms_pivot(pivot, exchange.pivot) || real_abs(pivot) < SMALL_PIVOT)
            return false;
        lu_replace(lu, exchange.leaving, exchange.entering, pivot);
        basis->exchanged[exchange.leaving] ^= true;
        basis->exchanged[exchange.entering] ^= true;
    }
    return true;
}

void basis_close_batch(Basis *basis, bool another_follows) {
    if (another_follows ? batch_has_exchanges(basis) : !update_for_batch(basis))
        basis_refactorize(basis);
    basis->exchanged = NULL;
    basis->products = NULL;
    basis->batch_size = 0;
}

/* rhs = [A -I] value + offset. Most variables are zero at a vertex, so it goes by columns. */
static void find_residual(Basis *basis, const Real *offset, const Real *value, Wide *sum) {
    const Sparse *columns = basis->columns;
    for (Int i = 0; i < basis->m; i++)
        sum[i] = wide_add(widen(-value[basis->n + i]), widen(offset ? offset[i] : 0));
    for (Int j = 0; j < basis->n; j++) {
        const Real x = value[j];
        if (x != 0)
            FOR_ENTRIES (e, columns, j)
                sum[columns->index[e]] =
                    wide_add_product(sum[columns->index[e]], columns->value[e], x);
    }
    for (Int i = 0; i < basis->m; i++)
        basis->rhs.value[i] = narrow(sum[i]);
    vector_reindex(&basis->rhs, basis->m);
    run_work(basis->run, 2 * (int64_t)sparse_entries(columns));
}

void basis_solve_values(Basis *basis, const Real *offset, Real *value) {
    const Scope scope = scope_open(basis->run);
    find_residual(basis, offset, value, NEW(basis->run, Wide, basis->m));
    basis_solve(basis, true);
    for (Int e = 0; e < basis->column.count; e++)
        value[basis->column.index[e]] -= basis->column.value[basis->column.index[e]];
    scope_close(basis->run, scope);
}

void basis_solve_multipliers(Basis *basis, const Real *cost, Real *dual) {
    Real *y = dual + basis->n;
    for (Int j = 0; j < basis->n; j++)
        if (in_basis(basis, j))
            vector_append(&basis->rhs, j,
                          narrow(line_dot_wide(widen((cost ? cost[j] : 0) - dual[j]), -1,
                                               basis->columns, j, y)));
    basis_solve_transposed(basis, true);
    for (Int e = 0; e < basis->inverse_row.count; e++) {
        const Int i = basis->inverse_row.index[e];
        if (!in_basis(basis, basis->n + i))
            y[i] += basis->inverse_row.value[i];
    }
    const Scope scope = scope_open(basis->run);
    Real *reduced =
        cost ? dense_copy(basis->run, cost, basis->n) : NEW_ZEROED(basis->run, Real, basis->n);
    subtract_lines(reduced, basis->rows, y);
    for (Int j = 0; j < basis->n; j++)
        dual[j] = in_basis(basis, j) ? dual[j] : reduced[j];
    scope_close(basis->run, scope);
    run_work(basis->run, 3 * (int64_t)sparse_entries(basis->columns));
}

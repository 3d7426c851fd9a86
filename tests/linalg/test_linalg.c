/* The sparse factorizations against dense algebra. Their sources are compiled in. */
#include "foundation.c"

#include "internal.h"

enum { LARGEST = 160 };
typedef Real Dense[LARGEST][LARGEST];

static Int below(Run *run, Int limit) {
    return (Int)((2 * run_random(run) - 1) * (Real)limit);
}

static Sparse lines_of(Run *run, Dense dense, Int lines, Int width) {
    Sparse matrix = sparse_create(run, lines, width, (int64_t)lines * width);
    for (Int line = 0, used = 0; line < lines; line++) {
        for (Int k = 0; k < width; k++) {
            if (dense[line][k] != 0) {
                matrix.index[used] = k;
                matrix.value[used++] = dense[line][k];
            }
        }
        matrix.start[line + 1] = used;
    }
    return matrix;
}

/* The first `rank` columns have a dominant diagonal, and the others are combinations of them. */
static void plant_columns(Run *run, Dense columns, Int count, Int order, Int rank, Int sparseness) {
    for (Int j = 0; j < count; j++) {
        const Int a = below(run, rank), b = below(run, rank);
        Real size = 1;
        for (Int i = 0; i < order; i++) {
            const Real fresh = below(run, sparseness) == 0 ? run_random_signed(run) : 0;
            columns[j][i] = j < rank ? fresh : columns[a][i] / 3 - columns[b][i];
            size += real_abs(fresh);
        }
        if (j < rank)
            columns[j][j] = size;
    }
}

static Real entry_at(Dense columns, Int count, Int label, Int row) {
    return label < count ? columns[label][row] : -(Real)(label - count == row);
}

static void check_solves(Lu *lu, Dense columns, Int count, Vector *rhs, Vector *result) {
    const Int order = lu->order, labels = count + order;
    vector_append(rhs, below(lu->run, order), 1);
    lu_solve(lu, rhs, result);
    for (Int i = 0; i < order; i++) {
        Real sum = 0;
        for (Int label = 0; label < labels; label++)
            sum += entry_at(columns, count, label, i) * result->value[label];
        CHECK(real_abs(sum - rhs->value[i]) <=
              (Real)pow(EPSILON, 0.65) * (1 + dense_largest(result->value, labels)));
    }
    vector_clear(rhs);
    for (Int label = 0; label < labels; label++)
        vector_append(rhs, label, run_random_signed(lu->run));
    lu_solve_transposed(lu, rhs, result);
    for (Int label = 0; label < labels; label++) {
        Real sum = 0;
        for (Int i = 0; i < order; i++)
            sum += entry_at(columns, count, label, i) * result->value[i];
        CHECK(lu->slot_of_label[label] == NONE ||
              real_abs(sum - rhs->value[label]) <=
                  (Real)pow(EPSILON, 0.65) * (1 + dense_largest(result->value, order)));
    }
    vector_clear(rhs);
}

static LuRule selecting_rule(double dense_share) {
    return (LuRule){.threshold = (Real)0.3,
                    .rank_tolerance = (Real)pow(EPSILON, 0.64),
                    .least_row_size = (Real)DBL_MIN,
                    .dense_share = dense_share,
                    .selecting = true,
                    .most_growth = 1e5};
}

static void test_lu(Run *run, Int sparseness) {
    static Dense columns;
    const Int order = 1 + below(run, LARGEST), count = 1 + below(run, LARGEST);
    const Int rank = 1 + below(run, int_min(order, count)), updates = 12;
    plant_columns(run, columns, count, order, rank, sparseness);
    const Sparse matrix = lines_of(run, columns, count, order);
    Int labels[LARGEST];
    for (Int j = 0; j < count; j++)
        labels[j] = count - 1 - j;
    Lu lu;
    lu_create(&lu, run, &matrix, updates);
    const LuRule rule = selecting_rule(sparseness % 2 ? 0.4 : 2);
    lu_factorize(&lu, labels, count, &rule);
    CHECK(lu.rank == rank);

    Vector rhs = vector_create(run, count + order), result = vector_create(run, count + order);
    for (Int update = 0; update < updates; update++) {
        check_solves(&lu, columns, count, &rhs, &result);
        const Int entering = below(run, count + order);
        if (lu.slot_of_label[entering] != NONE)
            continue;
        lu_solve_column(&lu, entering, &result);
        const Int leaving = vector_peak(&result);
        const Real pivot = lu_exchange_pivot(&lu, leaving, entering);
        CHECK(real_abs(pivot / result.value[leaving] - 1) <= (Real)pow(EPSILON, 0.6));
        lu_replace(&lu, leaving, entering, pivot);
    }
}

/* Two copies of a chain, with some full rows below them and a full column beside them. */
static Sparse bordered_chains(Run *run, Int length, Int full_rows) {
    Sparse rows = sparse_create(run, 2 * length + full_rows, length + 1,
                                (int64_t)(8 + full_rows) * (length + 1));
    for (Int i = 0, used = 0; i < rows.lines; i++) {
        for (Int k = 0; i < 2 * length && k < 4; k++) {
            rows.index[used] = k < 3 ? (i + k) % length : length;
            rows.value[used++] = k == 1 ? -3 : 1;
        }
        for (Int j = 0; i >= 2 * length && j <= length; j++) {
            rows.index[used] = j;
            rows.value[used++] = run_random_signed(run);
        }
        rows.start[i + 1] = used;
    }
    return sparse_transpose(run, &rows);
}

/* Long lines must neither spoil the factors nor make the work grow faster than the entries. */
static void test_lu_with_long_lines(Run *run, Int length, Int full_rows) {
    const Sparse columns = bordered_chains(run, length, full_rows);
    Int *labels = NEW(run, Int, columns.lines);
    for (Int j = 0; j < columns.lines; j++)
        labels[j] = j;
    Lu lu;
    lu_create(&lu, run, &columns, 1);
    const LuRule rule = selecting_rule(0.4);
    lu_factorize(&lu, labels, columns.lines, &rule);
    CHECK(lu.rank == length + (full_rows > 0));
    CHECK(lu.factor_work < 200 * (int64_t)sparse_entries(&columns));

    Vector result = vector_create(run, columns.lines + columns.width);
    for (Int j = 0; j < length; j += length / 7) {
        if (lu.slot_of_label[j] == NONE)
            continue;
        lu_solve_column(&lu, j, &result);
        result.value[j] -= 1;
        CHECK(dense_largest(result.value, columns.lines + columns.width) <=
              (Real)pow(EPSILON, 0.6));
    }
}

/* Wilkinson's growth in sparse form. Along the chain the last row's entry in the full column
 * outgrows the rest, and a pivot on that entry would fill in the whole matrix. */
static void test_lu_with_ruinous_growth(Run *run, Int order) {
    Sparse rows = sparse_create(run, order, order, 4 * (int64_t)order);
    for (Int i = 0, used = 0; i < order; i++) {
        for (Int j = i + 1 < order ? i : 0; j < order; j = i + 1 < order && j > i ? order : j + 1) {
            rows.index[used] = j;
            rows.value[used++] = j == i + 1 ? -3 : 1;
        }
        if (i + 2 < order) {
            rows.index[used] = order - 1;
            rows.value[used++] = 1;
        }
        rows.start[i + 1] = used;
    }
    const Sparse columns = sparse_transpose(run, &rows);
    Int *labels = NEW(run, Int, order);
    for (Int j = 0; j < order; j++)
        labels[j] = j;
    Lu lu;
    lu_create(&lu, run, &columns, 1);
    const LuRule rule = selecting_rule(2);
    lu_factorize(&lu, labels, order, &rule);
    CHECK(lu.rank == order);
    Vector result = vector_create(run, 2 * order);
    lu_solve_column(&lu, order / 2, &result);
    result.value[order / 2] -= 1;
    CHECK(dense_largest(result.value, 2 * order) <= (Real)0.01);
}

static void test_ldl(Run *run, Int sparseness) {
    static Dense dense;
    const Int size = 1 + below(run, LARGEST), positive = below(run, size + 1);
    Real shift[LARGEST], rhs[LARGEST], x[LARGEST];
    for (Int i = 0; i < size; i++) {
        shift[i] = i < positive ? 1 : -1;
        rhs[i] = run_random_signed(run);
        for (Int j = 0; j <= i; j++) {
            const bool present = i == size - 1 || below(run, sparseness) == 0;
            dense[i][j] = dense[j][i] =
                i == j ? shift[i] * (Real)size : (present ? run_random_signed(run) : 0);
        }
    }
    const Sparse matrix = lines_of(run, dense, size, size);
    Ldl ldl;
    ldl_analyse(&ldl, run, &matrix, matrix.lines, 1, NULL);
    CHECK(ldl_count_negative(&ldl, shift) == size - positive);
    ldl_factorize(&ldl, shift, 0);
    CHECK(run->ldl.modified_pivots == 0);
    ldl_solve(&ldl, ldl.node_of_pivot, rhs, x);
    for (Int i = 0; i < size; i++)
        CHECK(real_abs(dense_dot(dense[i], x, size) + shift[i] * x[i] - rhs[i]) <=
              (Real)pow(EPSILON, 0.85));
}

/* It fills in from simplicial columns to a chain of the widest supernodes. */
static Sparse random_graph(Run *run, Int size, uint32_t sparseness) {
    Sparse matrix = sparse_create(run, size, size, (int64_t)size * size / 8);
    for (Int i = 0, used = 0; i < size; i++) {
        for (Int j = 0; j < size; j++) {
            const uint32_t hash = (uint32_t)((i + 7) * (j + 7) + (i ^ j)) * 2654435761U >> 8;
            matrix.index[used] = j;
            matrix.value[used] = (Real)(hash % 97) / 97;
            used += i != j && hash % sparseness == 0;
        }
        matrix.start[i + 1] = used;
    }
    return matrix;
}

/* It has many subtrees, and most of its columns are simplicial. */
static Sparse grid_graph(Run *run, Int side) {
    Sparse matrix = sparse_create(run, side * side, side * side, 4 * (int64_t)side * side + 1);
    for (Int i = 0, used = 0; i < side * side; i++) {
        const Int next[] = {i - side, i % side > 0 ? i - 1 : NONE,
                            (i + 1) % side > 0 ? i + 1 : NONE, i + side};
        for (int k = 0; k < 4; k++) {
            matrix.index[used] = next[k];
            matrix.value[used] = (Real)((i + next[k]) % 97) / 97;
            used += next[k] >= 0 && next[k] < side * side;
        }
        matrix.start[i + 1] = used;
    }
    return matrix;
}

static void test_ldl_on_threads(Run *run, Sparse matrix, Int forests) {
    const Int size = matrix.lines;
    Real *shift = NEW(run, Real, size), *rhs = NEW(run, Real, size), *x[2];
    for (Int i = 0; i < size; i++) {
        shift[i] = (Real)((i % 2 ? 1 : -1) * (1 + line_length(&matrix, i)));
        rhs[i] = run_random_signed(run);
    }
    Ldl ldl;
    ldl_analyse(&ldl, run, &matrix, size, 1, NULL);
    CHECK(ldl.forests == forests && ldl.schedule.parts > 3 && ldl.tallest > WIDEST_SUPERNODE);
    const int threads = run->threads;
    for (int shared = 0; shared < 2; shared++) {
        run->threads = shared ? threads : 1;
        ldl_factorize(&ldl, shift, 0);
        CHECK(run->ldl.negative_pivots == (size + 1) / 2);
        ldl_solve(&ldl, ldl.node_of_pivot, rhs, x[shared] = NEW(run, Real, size));
    }
    for (Int i = 0; i < size; i++) {
        CHECK(x[0][i] == x[1][i]);
        CHECK(real_abs(line_dot(&matrix, i, x[0]) + shift[i] * x[0][i] - rhs[i]) <=
              (Real)pow(EPSILON, 0.85));
    }
}

/* Minimum degree always finds a leaf, so a tree has no fill. */
static void test_ordering_of_a_tree(Run *run) {
    static Dense dense;
    memset(dense, 0, sizeof dense);
    for (Int i = 1; i < LARGEST; i++) {
        const Int parent = below(run, i);
        dense[i][parent] = dense[parent][i] = 1;
    }
    const Sparse matrix = lines_of(run, dense, LARGEST, LARGEST);
    Ldl ldl;
    ldl_analyse(&ldl, run, &matrix, matrix.lines, 1, NULL);
    CHECK(ldl.operations == LARGEST - 1);
}

/* Whole numbers, so that every order of summing gives the same. */
static void test_product(Run *run, Int lines, Int width, Int depth) {
    const Panel a = {NEW(run, Real, lines * depth), depth},
                b = {NEW(run, Real, depth * width), width};
    const Panel c = {dense_filled(run, 1, lines * (width + 1)), width + 1};
    for (Int k = 0; k < lines * depth; k++)
        a.at[k] = (Real)below(run, 9);
    for (Int k = 0; k < depth * width; k++)
        b.at[k] = (Real)below(run, 9) - 4;
    subtract_product_in_parallel(run, c, a, b, lines, width, depth);
    for (Int i = 0; i < lines; i++) {
        for (Int j = 0; j <= width; j++) {
            Real expected = 1;
            for (Int k = 0; j < width && k < depth; k++)
                expected -= a.at[i * depth + k] * b.at[k * width + j];
            CHECK(c.at[i * c.stride + j] == expected);
        }
    }
}

static void test_everything(Run *run, void *context) {
    (void)context;
    for (Int trial = 0; trial < 120; trial++) {
        const Scope scope = scope_open(run);
        test_lu(run, 1 + trial % 60);
        test_ldl(run, 1 + trial % 60);
        test_ordering_of_a_tree(run);
        test_product(run, 1 + below(run, 160), 1 + below(run, 40),
                     1 + below(run, trial % 10 ? 20 : 600));
        if (trial % 10 == 0)
            test_lu_with_long_lines(run, 300 + 20 * trial, trial / 3);
        scope_close(run, scope);
    }
    test_lu_with_ruinous_growth(run, 1500);
    test_ldl_on_threads(run, random_graph(run, 1000, 140), 1);
    test_ldl_on_threads(run, grid_graph(run, 150), MOST_FORESTS);
}

int main(void) {
    check_job(test_everything, 3);
    return 0;
}

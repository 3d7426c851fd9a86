/* Models for the tests of the methods, and a check of a solution that uses none of the library. */
#ifndef CRO_TESTS_MODELS_H
#define CRO_TESTS_MODELS_H

#include "model/model.h"
#include "support.h"

#define INF UNLIMITED

enum { SEEDS = 200 };

/* The bounds are those of the variables and then of the rows. */
typedef struct {
    Int n, m;
    Real H[MOST][MOST], A[MOST][MOST], g[MOST], lower[2 * MOST], upper[2 * MOST];
} DenseModel;

static Sparse sparse_of(Run *run, const Real dense[][MOST], Int lines, Int width) {
    Sparse matrix = sparse_create(run, lines, width, (int64_t)lines * width);
    for (Int i = 0, used = 0; i < lines; matrix.start[++i] = used)
        for (Int j = 0; j < width; j++)
            if (dense[i][j] != 0) {
                matrix.index[used] = j;
                matrix.value[used++] = dense[i][j];
            }
    return matrix;
}

static Model model_of(Run *run, const DenseModel *dense) {
    const Int n = dense->n, size = n + dense->m;
    Model model = {.n = n, .m = dense->m, .cost = dense_copy(run, dense->g, n)};
    model.hessian = sparse_of(run, dense->H, n, n);
    model.rows = sparse_of(run, dense->A, dense->m, n);
    model.columns = sparse_transpose(run, &model.rows);
    model.lower = dense_copy(run, dense->lower, size);
    model.upper = dense_copy(run, dense->upper, size);
    model.primal_unit = model.dual_unit = dense_filled(run, 1, size);
    return model;
}

static int draw(Run *run, int least, int most) {
    return least + (int)((2 * run_random(run) - 1) * (most - least + 1));
}

/* Puts an entry on a bound or between two, and returns a multiplier that suits that. */
static Real plant_bounds(Run *run, DenseModel *dense, Int k, Real value) {
    const int side = draw(run, -1, 1), width = draw(run, side == 0, 4);
    dense->lower[k] = side < 0 ? value : width == 4 ? -INF : value - width;
    dense->upper[k] = side > 0 ? value : width == 3 ? INF : value + width;
    return -side * draw(run, 0, 3);
}

/* A degenerate problem of small whole numbers, built around a solution. */
static DenseModel planted_model(Run *run, bool quadratic) {
    DenseModel dense = {.n = draw(run, 2, MOST), .m = draw(run, 1, MOST)};
    const Int n = dense.n;
    Real x[MOST];
    for (Int j = 0; j < n; j++)
        dense.g[j] = plant_bounds(run, &dense, j, x[j] = draw(run, -3, 3));
    for (Int i = 0; i < dense.m; i++) {
        for (Int j = 0; j < n; j++)
            dense.A[i][j] = draw(run, 0, 1) ? draw(run, -3, 3) : 0;
        const Real y = plant_bounds(run, &dense, n + i, dense_dot(dense.A[i], x, n));
        for (Int j = 0; j < n; j++)
            dense.g[j] += y * dense.A[i][j];
    }
    for (int rank = quadratic ? draw(run, 1, n) : 0; rank > 0; rank--) {
        Real v[MOST];
        for (Int j = 0; j < n; j++)
            v[j] = j == 0 ? 1 : draw(run, -1, 1);
        for (Int j = 0; j < n; j++) {
            dense.g[j] -= v[j] * dense_dot(v, x, n);
            for (Int k = 0; k < n; k++)
                dense.H[j][k] += v[j] * v[k];
        }
    }
    return dense;
}

/* The largest error in the optimality conditions. */
static Real optimality_error(const DenseModel *dense, const Point *point) {
    const Int n = dense->n;
    Real worst = 0;
    for (Int k = 0; k < n + dense->m; k++) {
        const Real value = k < n ? point->value[k] : dense_dot(dense->A[k - n], point->value, n);
        const Real dual = point->dual[k];
        const Real above = value - dense->lower[k], below = dense->upper[k] - value;
        worst = real_worst(worst, -real_min(above, below));
        worst = real_worst(worst, real_min(real_abs(dual), dual > 0 ? above : below));
    }
    for (Int j = 0; j < n; j++) {
        Real residual = dense_dot(dense->H[j], point->value, n) + dense->g[j] - point->dual[j];
        for (Int i = 0; i < dense->m; i++)
            residual -= dense->A[i][j] * point->dual[n + i];
        worst = real_worst(worst, real_abs(residual));
    }
    return worst;
}

/* x0 + x1 >= 3 within the unit square. */
static const DenseModel INFEASIBLE_LP = {
    .n = 2, .m = 1, .A = {{1, 1}}, .g = {1, 1}, .lower = {0, 0, 3}, .upper = {1, 1, INF}};
/* The objective falls along x0 = x1. */
static const DenseModel UNBOUNDED_LP = {
    .n = 2, .m = 1, .A = {{1, -1}}, .g = {-2, 1}, .upper = {INF, INF, 0}};

/* What a pivoting method needs, with each variable on a bound where it has one. */
typedef struct {
    Run *run;
    Model model;
    Point point;
    Settings settings;
    Certificate certificate;
} Bench;

static void bench_create(Bench *bench, Run *run, const DenseModel *dense) {
    *bench = (Bench){.run = run, .model = model_of(run, dense), .settings = default_settings()};
    bench->point = point_create(run, &bench->model);
    bench->certificate = certificate_create(run, &bench->model, DEFAULT_TOLERANCE,
                                            NEW(run, Real, dense->n + dense->m));
    for (Int j = 0; j < dense->n; j++) {
        const Status side = bench->point.status[j] = nearer_side(&bench->model, j, 0);
        bench->point.value[j] = side == INACTIVE ? 0 : active_bound(&bench->model, j, side);
    }
    evaluate_rows(&bench->model, bench->point.value);
}

static Outcome bench_run(Bench *bench, Method *method) {
    return run_within_budget(bench->run, patient_budget(&bench->model), method, bench);
}

static void check_solves(Run *run, DenseModel dense, Method *method) {
    const Scope scope = scope_open(run);
    Bench bench;
    bench_create(&bench, run, &dense);
    CHECK(bench_run(&bench, method) == OUTCOME_DONE);
    CHECK(optimality_error(&dense, &bench.point) < 1e-9);
    scope_close(run, scope);
}

static void check_finds_ray(Run *run, DenseModel dense, Method *method, int status) {
    Bench bench;
    bench_create(&bench, run, &dense);
    CHECK(bench_run(&bench, method) == OUTCOME_RAY && bench.certificate.status == status);
}

#endif

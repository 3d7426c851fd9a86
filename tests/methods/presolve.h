/* Each reduction of presolve must shrink a model that is made for it, and map its solution back. */

static void check_postsolve(Run *run, const DenseModel *dense, const Presolved *presolved) {
    const Model *smaller = &presolved->model;
    Bench bench = {.run = run, .model = *smaller, .settings = default_settings()};
    bench.point = point_create(run, smaller);
    bench.certificate =
        certificate_create(run, smaller, DEFAULT_TOLERANCE, NEW(run, Real, 2 * MOST));
    if (smaller->n > 0)
        CHECK(bench_run(&bench, is_quadratic(smaller) ? active_set_steps : both_phases) ==
              OUTCOME_DONE);
    Point whole = point_create(run, presolved->work.model);
    postsolve(presolved, &bench.point, &whole);
    CHECK(optimality_error(dense, &whole) < 1e-8);
}

enum { PARALLEL_LINES = -2 };

/* Applies the rule for one line, or the search for parallel ones, and nothing else. */
static void check_one_reduction(Run *run, Int line, ReductionKind kind, DenseModel dense) {
    const Model model = model_of(run, &dense);
    Presolved presolved;
    Workspace *work = &presolved.work;
    workspace_create(work, run, &model);
    /* A collision of random hashes can hide a pair. */
    for (int search = 0; line == PARALLEL_LINES && work->undos == 0 && search < 20; search++)
        merge_parallel_lines(work);
    if (line != PARALLEL_LINES)
        (line < dense.n ? presolve_column : presolve_row)(work, line);
    CHECK(work->undos > 0 && work->undo[0].kind == kind);
    CHECK(work->lines_left < dense.n + dense.m && workspace_is_consistent(work));
    extract_model(&presolved);
    check_postsolve(run, &dense, &presolved);
}

/* Variable 0 is entry 0, and the first row is entry 3. */
static DenseModel three_by_two(void) {
    return (DenseModel){.n = 3,
                        .m = 2,
                        .A = {{1, 2, 1}, {3, 1, -1}},
                        .g = {-3, -2, -1},
                        .lower = {0, 0, 0, 1, 1},
                        .upper = {4, 4, 4, 6, 5}};
}

static void test_row_reductions(Run *run) {
    DenseModel singleton = three_by_two(), redundant = singleton, forcing = singleton;
    singleton.A[0][0] = singleton.A[0][2] = 0;
    check_one_reduction(run, 3, MOVED_BOUNDS, singleton);
    redundant.lower[3] = 0;
    redundant.upper[3] = 16;
    check_one_reduction(run, 3, DROPPED_ROW, redundant);
    forcing.lower[3] = forcing.lower[4] = -INF;
    forcing.upper[3] = 0;
    check_one_reduction(run, 3, DROPPED_ROW, forcing);

    DenseModel parallel = three_by_two();
    for (Int j = 0; j < 3; j++)
        parallel.A[1][j] = 2 * parallel.A[0][j];
    parallel.g[1] = -7;
    check_one_reduction(run, PARALLEL_LINES, MOVED_BOUNDS, parallel);
}

static void test_column_reductions(Run *run) {
    DenseModel fixed = three_by_two(), dominated = fixed, singleton = fixed, parallel = fixed;
    fixed.lower[0] = fixed.upper[0] = 1;
    check_one_reduction(run, 0, FIXED_COLUMN, fixed);
    dominated.g[0] = 1;
    dominated.lower[3] = dominated.lower[4] = -INF;
    check_one_reduction(run, 0, FIXED_COLUMN, dominated);
    singleton.A[1][0] = 0;
    singleton.lower[3] = 6;
    check_one_reduction(run, 0, MERGED_COLUMN, singleton);
    parallel.A[0][2] = 2;
    parallel.A[1][2] = 6;
    parallel.g[2] = -6;
    check_one_reduction(run, PARALLEL_LINES, MERGED_COLUMN, parallel);

    DenseModel doubleton = three_by_two(), implied_free = doubleton;
    doubleton.A[0][2] = 0;
    doubleton.lower[3] = 6;
    check_one_reduction(run, 0, ADDED_ROW, doubleton);
    implied_free.lower[3] = 6;
    implied_free.lower[0] = -20;
    implied_free.upper[0] = 20;
    check_one_reduction(run, 0, ADDED_ROW, implied_free);
}

static void test_presolve(Run *run) {
    test_row_reductions(run);
    test_column_reductions(run);
    for (int seed = 0; seed < SEEDS; seed++) {
        const Scope scope = scope_open(run);
        const DenseModel dense = planted_model(run, seed % 4 == 0);
        const Model model = model_of(run, &dense);
        Presolved presolved;
        presolve(&presolved, run, &model, true);
        check_postsolve(run, &dense, &presolved);
        scope_close(run, scope);
    }
}

/* Dense dual steps, and the verification of clear signs. */

/* The model is degenerate, and with `jitter` no longer. */
static Outcome check_dense_steps(Run *run, bool jitter) {
    DenseModel dense = planted_model(run, true);
    for (Int k = 0; k < dense.n + dense.m; k++) {
        dense.lower[k] -= jitter * run_random(run);
        dense.upper[k] += jitter * run_random(run);
    }
    for (Int j = 0; j < dense.n; j++) {
        dense.H[j][j] += 1;
        dense.g[j] += jitter * run_random(run);
    }
    const Model model = model_of(run, &dense);
    DenseQp qp = dense_qp_create(run, &model);
    Verdict verdict = verdict_create(run, &model);
    Outcome outcome = OUTCOME_DONE;
    for (int update = 0; update < 5 && outcome == OUTCOME_DONE; update++) {
        outcome = solve_densely(&qp, run, &model, update > 0 ? &verdict.point : NULL,
                                DEFAULT_TOLERANCE, &verdict);
        CHECK(outcome == OUTCOME_DONE || outcome == OUTCOME_UNVERIFIED);
        CHECK(optimality_error(&dense, &verdict.point) < (outcome == OUTCOME_DONE ? 1e-12 : 1e-8));
        for (Int j = 0; j < dense.n; j++)
            model.cost[j] = dense.g[j] += draw(run, -9, 9);
    }
    return outcome;
}

static Outcome dense_outcome(Run *run, DenseModel dense) {
    const Model model = model_of(run, &dense);
    DenseQp qp = dense_qp_create(run, &model);
    Verdict verdict = verdict_create(run, &model);
    return solve_densely(&qp, run, &model, NULL, DEFAULT_TOLERANCE, &verdict);
}

static void test_dense_steps(Run *run) {
    for (int seed = 0; seed < SEEDS; seed++) {
        const Scope scope = scope_open(run);
        check_dense_steps(run, false);
        CHECK(check_dense_steps(run, true) == OUTCOME_DONE);
        scope_close(run, scope);
    }
    DenseModel dense = {.n = 2, .H = {{1, 0}, {0, 1}}, .g = {-1, -1}, .upper = {2, 2}};
    CHECK(dense_outcome(run, dense) == OUTCOME_DONE);
    dense.upper[0] = 1 - 0x1p-45; /* a close call */
    CHECK(dense_outcome(run, dense) == OUTCOME_UNVERIFIED);
    dense.H[0][1] = dense.H[1][0] = 1;
    CHECK(dense_outcome(run, dense) == OUTCOME_SINGULAR);
    dense = INFEASIBLE_LP;
    dense.H[0][0] = dense.H[1][1] = 1;
    CHECK(dense_outcome(run, dense) == OUTCOME_STALLED);
}

/* The verifier is given basic sets whose signs are known, and must say so without a pivot. */

/* Returns the number of wrong signs when the entries that have a status are held; NONE if that
 * set is singular. */
static Int count_wrong_signs(Run *run, const DenseModel *dense, const Status *status, Real *x) {
    const Model given = model_of(run, dense);
    const Interpretation literal = interpret_literally(&given);
    const Normalised same = {interpretation_apply(run, &literal), given.primal_unit, 1};
    const Settings settings = default_settings();
    Point point = point_create(run, &given);
    memcpy(point.status, status, (size_t)(dense->n + dense->m));
    const int64_t pivots = run->iterations;
    Verifier verifier;
    verifier_create(&verifier, run, &same, &settings, &point, (Factors){0}, false);
    const Int wrong =
        basic_set_factorize_doubled(&verifier.signs.set) ? verify_given_set(&verifier) : NONE;
    CHECK(run->iterations == pivots);
    if (wrong == 0) {
        CHECK(accuracy_of(&verifier).adjusted.size == 0 && verifier.error < 1e-15);
        export_solution(&verifier, &point);
        memcpy(x, point.value, sizeof *x * (size_t)dense->n);
    }
    return wrong;
}

static void test_verifier(Run *run) {
    const Real tiny = 0x1p-60;
    const Status on_rows[] = {INACTIVE, INACTIVE, AT_LOWER, AT_LOWER};
    const DenseModel plain = {.n = 2,
                              .m = 2,
                              .A = {{3, 0}, {1, 1}},
                              .g = {2, 1},
                              .lower = {0, 0, 1, 1},
                              .upper = {INF, INF, INF, INF}};
    Real x[2];
    CHECK(count_wrong_signs(run, &plain, on_rows, x) == 0);
    CHECK(x[0] == (Real)1 / 3 && x[1] == (Real)2 / 3);

    /* A sign is wrong however slightly, and a zero is not. */
    DenseModel dense = plain;
    dense.lower[2] = 3;
    CHECK(count_wrong_signs(run, &dense, on_rows, x) == 0 && x[1] == 0);
    dense.lower[1] = tiny;
    CHECK(count_wrong_signs(run, &dense, on_rows, x) == 1);
    dense = plain;
    dense.g[1] = -tiny;
    CHECK(count_wrong_signs(run, &dense, on_rows, x) == 1);
    dense.g[0] = -1;
    CHECK(count_wrong_signs(run, &dense, on_rows, x) == 2);

    dense = plain;
    dense.A[1][1] = 0;
    CHECK(count_wrong_signs(run, &dense, on_rows, x) == NONE);

    dense = plain;
    dense.H[1][1] = 3;
    dense.g[1] = -4;
    const Status one_row[] = {INACTIVE, INACTIVE, AT_LOWER, INACTIVE};
    CHECK(count_wrong_signs(run, &dense, one_row, x) == 0 && x[1] == (Real)4 / 3);
    CHECK(count_wrong_signs(run, &dense, on_rows, x) == 1);
}

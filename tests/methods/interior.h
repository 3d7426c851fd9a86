/* Interior steps. Where both the slack and the multiplier of a constraint vanish, they end about
 * the square root of their gap away. */

static void test_interior_steps(Run *run) {
    enum { ALLOWED_STEPS = 40 };
    for (int seed = 0; seed < SEEDS; seed++) {
        const Scope scope = scope_open(run);
        const DenseModel dense = planted_model(run, seed % 2);
        const Model model = model_of(run, &dense);
        Point point = point_create(run, &model);
        Ordering ordering = ordering_create(run, 0);
        const int64_t before = run->steps[PHASE_INTERIOR];
        solve_by_interior_steps(run, &model, &point, &ordering);
        CHECK(optimality_error(&dense, &point) < 1e-3);
        CHECK(run->steps[PHASE_INTERIOR] - before < ALLOWED_STEPS);
        scope_close(run, scope);
    }
}

/* First-order steps alone, and the rounds on working sets. */

static void test_first_order_steps(Run *run) {
    for (int seed = 0; seed < SEEDS; seed++) {
        const Scope scope = scope_open(run);
        const DenseModel dense = planted_model(run, false);
        const Model model = model_of(run, &dense);
        Point point = point_create(run, &model);
        Pace pace = {0};
        take_first_order_steps(run, &model, &point, &pace, 100000 * model_size(&model));
        price_whole_model(run, &model, &point);
        CHECK(optimality_error(&dense, &point) < 1e-4);
        scope_close(run, scope);
    }
}

/* Whatever is held or dropped, the part of a solution must solve the working set. */
static void check_part_of_solution(Run *run, const Model *model, const Point *solution) {
    bool *chosen = NEW(run, bool, model->n + model->m);
    for (Int k = 0; k < model->n + model->m; k++)
        chosen[k] = draw(run, 0, 1);
    WorkingSet set;
    working_set_create(&set, run, model, solution, chosen);
    CHECK(normwise_error(&set.model, &set.point) < 1e-3);
}

static void test_sifting(Run *run) {
    for (int seed = 0; seed < SEEDS; seed++) {
        const Scope scope = scope_open(run);
        const DenseModel dense = planted_model(run, seed % 2);
        Bench bench;
        bench_create(&bench, run, &dense);
        Ordering ordering = ordering_create(run, 0);
        /* With pivots so dear, the rounds go on until nothing objects. */
        approach_from_point(run, &bench.model, &bench.point, &ordering, 1e15);
        price_whole_model(run, &bench.model, &bench.point);
        CHECK(optimality_error(&dense, &bench.point) < 1e-3);
        check_part_of_solution(run, &bench.model, &bench.point);
        scope_close(run, scope);
    }
}

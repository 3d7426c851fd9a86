/* The dual and the primal simplex method, each alone and the two together. */

static void start_from_slacks(Tableau *tableau, Bench *bench) {
    tableau_create(tableau, bench->run, &bench->model, &bench->point, &bench->settings);
    CHECK(tableau_select_free(tableau));
    tableau_set_tolerances(tableau, (Real)1e-12);
    simplex_solve_values(tableau);
    simplex_solve_multipliers(tableau);
}

static void run_one_phase(Bench *bench, void (*phase)(const Simplex *)) {
    Tableau tableau;
    start_from_slacks(&tableau, bench);
    phase(&(Simplex){&tableau, &bench->certificate, .leniency = 1});
    simplex_solve_values(&tableau);
    simplex_solve_multipliers(&tableau);
}

static Outcome dual_phase(void *bench) {
    run_one_phase(bench, dual_simplex);
    return OUTCOME_DONE;
}

static Outcome primal_phase(void *bench) {
    run_one_phase(bench, primal_simplex);
    return OUTCOME_DONE;
}

static Outcome both_phases(void *context) {
    Bench *bench = context;
    Tableau tableau;
    tableau_create(&tableau, bench->run, &bench->model, &bench->point, &bench->settings);
    return simplex_from_slacks(&tableau, &bench->certificate);
}

/* At x = 0 the multipliers of a covering problem are feasible, and the values of a packing one. */
static DenseModel covering_or_packing(Run *run, bool covering) {
    DenseModel dense = {.n = draw(run, 5, MOST), .m = draw(run, 1, MOST)};
    for (Int j = 0; j < dense.n; j++) {
        dense.g[j] = draw(run, 1, 9) * (covering ? 1 : -1);
        dense.upper[j] = j % 2 ? 1 : 100;
        for (Int i = 0; i < dense.m; i++)
            dense.A[i][j] = draw(run, j == 0, 3);
    }
    for (Int k = dense.n; k < dense.n + dense.m; k++) {
        dense.lower[k] = covering ? draw(run, 1, 9) : -INF;
        dense.upper[k] = covering ? INF : draw(run, 0, 9);
    }
    return dense;
}

static void test_simplex_methods(Run *run) {
    for (int seed = 0; seed < SEEDS; seed++) {
        check_solves(run, covering_or_packing(run, true), dual_phase);
        check_solves(run, covering_or_packing(run, false), primal_phase);
        check_solves(run, planted_model(run, false), both_phases);
    }
    check_finds_ray(run, INFEASIBLE_LP, dual_phase, CRO_INFEASIBLE);
    check_finds_ray(run, UNBOUNDED_LP, primal_phase, CRO_UNBOUNDED);
}

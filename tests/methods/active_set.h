/* Active-set steps, from a guess that knows nothing of the solution. */

static Outcome active_set_steps(void *context) {
    Bench *bench = context;
    Kkt kkt;
    kkt_create(&kkt, bench->run, &bench->model, &bench->point, &bench->settings);
    kkt.certificate = &bench->certificate;
    return active_set_clean_up(&kkt, NULL, DEFAULT_TOLERANCE);
}

static void test_active_set_steps(Run *run) {
    for (int seed = 0; seed < SEEDS; seed++)
        check_solves(run, planted_model(run, true), active_set_steps);

    DenseModel infeasible = INFEASIBLE_LP, unbounded = UNBOUNDED_LP;
    infeasible.H[0][0] = 1;
    check_finds_ray(run, infeasible, active_set_steps, CRO_INFEASIBLE);
    unbounded.H[0][0] = unbounded.H[1][1] = 1;
    check_solves(run, unbounded, active_set_steps);
    unbounded.H[0][1] = unbounded.H[1][0] = -1; /* flat along the ray */
    check_finds_ray(run, unbounded, active_set_steps, CRO_UNBOUNDED);
}

/* Both jobs on planted problems, on one handle, in whichever precision this is compiled for.
 * Usage: test_planted [count] */
#include "support.h"

static void test_reduction(void **data, struct cro_control_type *control, uint64_t seed) {
    struct cro_inform_type inform;
    Case p;
    const int rank = plant_case(&p, seed);
    const Solution given = p.at;
    control->check_io = seed % 2;
    control->refine_solution = false;
    control->space_critical = seed % 5 == 0;
    control->max_schur_complement = (ipc_)(seed % 4 == 0 ? seed % 3 : 100);
    CHECK(reduce(data, control, &inform, &p) == 0);
    check_reduction(&p, &given, ACCURACY);
    CHECK(count_status(&p, 1) == rank && basic_rank(&p, false) == rank);
    CHECK(inform.dependent == count_status(&p, 2) && inform.uls_inform.rank == rank);

    p.at = given;
    control->refine_solution = true;
    CHECK(reduce(data, control, &inform, &p) == 0);
    check_optimality(&p, ACCURACY);
}

static void test_crossover(void **data, uint64_t seed) {
    static const double noise[] = {0, 1e-12, 1e-8, 1e-5, 1e-3, 10};
    const struct cro_vertex_options options = {
        .size = sizeof options, .y_unknown = seed % 5 == 0, .z_unknown = seed % 5 < 2};
    struct cro_vertex_result result = {.size = sizeof result};
    Case p;
    plant_case(&p, seed);
    disturb_point(&p, seed, noise[seed % 6]);
    if (cross_over(seed % 3 ? data : NULL, &options, &result, &p) != 0)
        (void)fprintf(stderr, "seed %d: %s\n", (int)seed, result.message);
    CHECK(result.status == 0 && result.dependent == count_status(&p, 2));
    check_optimality(&p, ACCURACY);
    CHECK(basic_rank(&p, false) == count_status(&p, 1) && basic_rank(&p, true) == p.n);
}

int main(int argc, char **argv) {
    const uint64_t count = argc > 1 ? strtoull(argv[1], NULL, 10) : 300;
    void *data;
    struct cro_control_type control;
    ipc_ status;
    cro_initialize(&data, &control, &status);
    CHECK(status == 0);
    for (uint64_t seed = 0; seed < count; seed++) {
        test_reduction(&data, &control, seed);
        test_crossover(&data, seed);
    }
    cro_terminate(&data, &control, NULL);
    return 0;
}

/* Fails every allocation in turn. The library is compiled in, with a counting allocator. */
#include <stdlib.h>

static long allocations, failing = -1, live_blocks;

static void *counting_realloc(void *old, size_t size) {
    void *block = allocations++ == failing ? NULL : realloc(old, size);
    live_blocks += block && !old;
    return block;
}

static void counting_free(void *block) {
    live_blocks -= block != NULL;
    free(block);
}

#define malloc(size) counting_realloc(NULL, size)
#define realloc counting_realloc
#define free counting_free
#include "library.c"
#undef malloc
#undef realloc
#undef free

#include "support.h"

static int run_either_job(void **data, struct cro_control_type *control, Case *p, bool full) {
    struct cro_inform_type inform;
    if (full)
        return cross_over(data, NULL, NULL, p);
    const int status = reduce(data, control, &inform, p);
    CHECK((status == CRO_NO_MEMORY) == (inform.alloc_status == 1 && inform.bad_alloc[0] != '\0'));
    return status;
}

/* Returns false once the job needs no more than `allowed` allocations. */
static bool fail_allocation(const Case *given, const Solution *expected, bool full, bool frugal,
                            long allowed) {
    void *data;
    struct cro_control_type control;
    ipc_ status;
    Case p = *given;
    cro_initialize(&data, &control, &status);
    control.check_io = control.refine_solution = true;
    pool_drain(&handle_of(&data)->pool);
    handle_of(&data)->pool.frugal = control.space_critical = frugal;
    failing = allocations + allowed;
    const int outcome = run_either_job(&data, &control, &p, full);
    const bool failed = allocations > failing;
    failing = -1;
    if (failed) {
        CHECK(outcome == CRO_NO_MEMORY && strstr(cro_last_message(&data), "out of memory"));
        CHECK(same_bytes(&p.at, &given->at, sizeof p.at));
        CHECK(run_either_job(&data, &control, &p, full) == 0);
    }
    CHECK(same_bytes(&p.at, expected, sizeof p.at));
    CHECK(!frugal || live_blocks == 1);
    cro_terminate(&data, &control, NULL);
    CHECK(live_blocks == 0);
    return failed;
}

static void test_every_allocation(uint64_t seed, bool full) {
    void *data;
    struct cro_control_type control;
    ipc_ status;
    Case given, solved;
    plant_case(&given, seed);
    if (full)
        disturb_point(&given, seed, seed % 2 ? 1e-6 : 1);
    solved = given;
    cro_initialize(&data, &control, &status);
    control.check_io = control.refine_solution = true;
    CHECK(run_either_job(&data, &control, &solved, full) == 0);

    const long before = allocations;
    Case again = given;
    CHECK(run_either_job(&data, &control, &again, full) == 0 && allocations == before);
    cro_terminate(&data, &control, NULL);

    /* A frugal pool reuses nothing, so every request of the job reaches the allocator. */
    for (int frugal = 0; frugal < 2; frugal++) {
        long allowed = 0;
        while (fail_allocation(&given, &solved.at, full, frugal, allowed))
            allowed++;
        CHECK(allowed > (frugal ? 10 : 0));
    }
}

/* The interior steps run only on problems that are hard, so they are called directly. */
static void sharpen_job(Run *run, void *context) {
    Case *p = context;
    Arguments arguments = {.n = p->n,
                           .m = p->m,
                           .H = {p->h_ne, p->H_val, p->H_col, p->H_ptr, true},
                           .A = {p->a_ne, p->A_val, p->A_col, p->A_ptr, true},
                           .g = p->g,
                           .c_l = p->c_l,
                           .c_u = p->c_u,
                           .x_l = p->x_l,
                           .x_u = p->x_u,
                           .infinity = 1e19};
    const Model model = load_model(run, &arguments, load_rows(run, &arguments), true);
    Point point = point_create(run, &model);
    CHECK(sharpen_start(run, &model, &point, true) < 1e-6);
}

static void test_interior_allocations(uint64_t seed) {
    Case p;
    plant_case(&p, seed);
    Handle handle = {.pool.frugal = true};
    long allowed = 0;
    do {
        failing = allocations + allowed++;
        run_start(&handle.run, &handle.pool, false);
        run_job(&handle.run, sharpen_job, &p);
        CHECK(handle.run.status == (allocations > failing ? CRO_NO_MEMORY : 0) && live_blocks == 0);
    } while (handle.run.status != 0);
    failing = -1;
}

int main(void) {
    void *data;
    struct cro_control_type control;
    ipc_ status;
    for (int allowed = 0; allowed < 2; allowed++) {
        failing = allocations + allowed;
        cro_initialize(&data, &control, &status);
        CHECK(status == CRO_NO_MEMORY && data == NULL && live_blocks == 0);
    }
    for (uint64_t seed = 0; seed < 16; seed++) {
        test_every_allocation(seed, false);
        test_every_allocation(seed, true);
        test_interior_allocations(seed);
    }
    return 0;
}

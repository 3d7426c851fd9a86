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

#include "kept.h"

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

static void test_interior_allocations(uint64_t seed) {
    const struct cro_vertex_options options = {.size = sizeof options, .x_unknown = 1};
    void *data = handle_create();
    Case p;
    plant_case(&p, seed);
    pool_drain(&handle_of(&data)->pool);
    handle_of(&data)->pool.frugal = true;
    long allowed = 0;
    for (int status = CRO_NO_MEMORY; status != 0;) {
        failing = allocations + allowed++;
        status = cross_over(&data, &options, NULL, &p);
        CHECK(status == (allocations > failing ? CRO_NO_MEMORY : 0) && live_blocks == 1);
    }
    failing = -1;
    handle_destroy(data);
}

/* Makes the vertex anew in frugal pools, so that every request reaches the allocator. */
static struct cro_vertex *keep_frugally(Case *p) {
    struct cro_vertex *vertex;
    Answers unused;
    CHECK(keep(&vertex, NULL, p) == 0);
    for (int side = 0; side < 2; side++) {
        Pool *idle = &vertex->sides[1 - vertex->current].pool;
        pool_drain(idle);
        idle->frugal = true;
        CHECK(call_kept(vertex, UPDATE_ALL, p, &unused) == 0);
    }
    return vertex;
}

static void test_kept_allocations(uint64_t seed, int which) {
    Case p;
    plant_case(&p, seed);
    CHECK(cross_over(NULL, NULL, NULL, &p) == 0);
    for (long allowed = 0, failed = 1; failed; allowed += 1 + allowed / 100) {
        Case changed = p;
        struct cro_vertex *vertex = which == KEPT_CALLS ? NULL : keep_frugally(&changed);
        const Answers blank = {.first = {0}};
        Answers answers = blank;
        const Case given = changed;
        changed.g[0] += which <= UPDATE_ALL ? 5 : 0;
        failing = allocations + allowed;
        const int status =
            vertex ? call_kept(vertex, which, &changed, &answers) : keep(&vertex, NULL, &changed);
        failed = allocations > failing;
        failing = -1;
        CHECK((status == CRO_NO_MEMORY) == failed);
        CHECK(!failed || (same_bytes(&changed.at, &given.at, sizeof p.at) &&
                          same_bytes(&answers, &blank, sizeof blank)));
        if (failed && vertex) {
            const struct cro_vertex_point point = point_of(&changed.at);
            CHECK(cro_vertex_update(vertex, NULL, NULL, NULL, &point) == 0);
            changed.g[0] = p.g[0];
            check_optimality(&changed, ACCURACY);
        }
        cro_vertex_destroy(vertex);
        CHECK(live_blocks == 0);
    }
}

/* After the first few, the pool has every block that they need. */
static void test_updates_of_vectors_allocate_nothing(uint64_t seed) {
    Case p;
    Answers unused;
    struct cro_vertex *vertex;
    plant_case(&p, seed);
    CHECK(cross_over(NULL, NULL, NULL, &p) == 0 && keep(&vertex, NULL, &p) == 0);
    long before = 0;
    for (int round = 0; round < 40; round++) {
        before = round == 20 ? allocations : before;
        p.g[0] += round % 2 ? 3 : -3;
        p.x_l[1] += round % 2 ? 1 : -1;
        call_kept(vertex, UPDATE_VECTORS, &p, &unused);
    }
    CHECK(allocations == before);
    cro_vertex_destroy(vertex);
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
        test_updates_of_vectors_allocate_nothing(seed);
        for (int which = 0; seed < 6 && which <= KEPT_CALLS; which++)
            test_kept_allocations(seed, which);
    }
    return 0;
}

/* Threads with a handle each get the same bits as one thread alone, and so does a team. */
#include "support.h"

#include <pthread.h>

enum { THREADS = 4, CASES = 60 };

static void *solve_all(void *context) {
    Solution *solutions = context;
    void *data;
    struct cro_control_type control;
    struct cro_inform_type inform;
    ipc_ status;
    cro_initialize(&data, &control, &status);
    for (uint64_t seed = 0; seed < CASES; seed++) {
        Case p;
        plant_case(&p, seed);
        CHECK(reduce(&data, &control, &inform, &p) == 0);
        disturb_point(&p, seed, 1e-3);
        CHECK(cross_over(&data, NULL, NULL, &p) == 0);
        memcpy(&solutions[seed], &p.at, sizeof p.at);
    }
    cro_terminate(&data, &control, &inform);
    return NULL;
}

enum { ROWS = 220, COLUMNS = 620, ENTRIES = ROWS * COLUMNS };

/* From the middle of a box, cut by dense equations: most of the pushes go in blocks. */
static int push_densely(int threads, int iteration_limit, rpc_ *x) {
    static rpc_ A[ENTRIES], zero[COLUMNS], lower[COLUMNS], upper[COLUMNS], c[ROWS], y[ROWS],
        z[COLUMNS];
    static ipc_ column[ENTRIES], start[ROWS + 1], no_entries[COLUMNS + 1], x_stat[COLUMNS],
        c_stat[ROWS];
    uint64_t state = 1;
    for (int e = 0; e < ENTRIES; e++) {
        state = state * 6364136223846793005U + 1;
        A[e] = (rpc_)(state >> 54) - (rpc_)511.5;
        column[e] = e % COLUMNS;
        start[e / COLUMNS + 1] = e + 1;
    }
    for (int j = 0; j < COLUMNS; j++) {
        x[j] = z[j] = y[j % ROWS] = 0;
        lower[j] = -1;
        upper[j] = 2;
    }
    const struct cro_vertex_options options = {
        .size = sizeof options, .iteration_limit = iteration_limit, .threads = threads};
    return cro_find_vertex(NULL, &options, NULL, COLUMNS, ROWS, 0, NULL, NULL, no_entries, ENTRIES,
                           A, column, start, zero, zero, zero, lower, upper, x, c, y, z, x_stat,
                           c_stat, NULL);
}

/* A limit strikes while the helpers are solving for the next block. */
static void test_team(void) {
    static rpc_ alone[COLUMNS], helped[COLUMNS];
    CHECK(push_densely(3, 170, helped) == CRO_ITERATION_LIMIT);
    CHECK(push_densely(3, 0, helped) == 0 && push_densely(1, 0, alone) == 0);
    CHECK(same_bytes(alone, helped, sizeof alone));
}

enum { LINKS = 10000 };

/* Some interior steps on a rising chain, which end at the limit and leave their last x. */
static int step_inside(int threads, rpc_ *last_x) {
    static rpc_ ones[LINKS], A[2 * LINKS], g[LINKS], zero[LINKS], upper[LINKS], point[4][LINKS];
    static ipc_ counting[LINKS + 1], column[2 * LINKS], start[LINKS], x_stat[LINKS], c_stat[LINKS];
    for (int j = 0; j < LINKS; j++) {
        ones[j] = A[2 * j + 1] = 1;
        A[2 * j] = -1;
        g[j] = (rpc_)(j * 37 % 101) - (rpc_)j / 10;
        upper[j] = 1000;
        counting[j + 1] = column[2 * j + 1] = j + 1;
        column[2 * j] = j;
        start[j] = 2 * j;
    }
    const struct cro_vertex_options options = {.size = sizeof options,
                                               .x_unknown = 1,
                                               .iteration_limit = 6,
                                               .threads = threads,
                                               .last_x = last_x};
    return cro_find_vertex(NULL, &options, NULL, LINKS, LINKS - 1, LINKS, ones, counting, counting,
                           2 * (LINKS - 1), A, column, start, g, zero, upper, zero, upper, point[0],
                           point[1], point[2], point[3], x_stat, c_stat, NULL);
}

static void test_shared_passes(void) {
    static rpc_ alone[LINKS], helped[LINKS];
    CHECK(step_inside(3, helped) == CRO_ITERATION_LIMIT);
    CHECK(step_inside(1, alone) == CRO_ITERATION_LIMIT);
    CHECK(alone[LINKS / 2] > 0 && same_bytes(alone, helped, sizeof alone));
}

int main(void) {
    test_team();
    test_shared_passes();
    static Solution alone[CASES], together[THREADS][CASES];
    pthread_t threads[THREADS];
    for (int k = 0; k < THREADS; k++)
        CHECK(pthread_create(&threads[k], NULL, solve_all, together[k]) == 0);
    solve_all(alone);
    for (int k = 0; k < THREADS; k++)
        CHECK(pthread_join(threads[k], NULL) == 0 && same_bytes(alone, together[k], sizeof alone));
    return 0;
}

/* Threads with a handle each get the same bits as one thread alone. */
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

int main(void) {
    static Solution alone[CASES], together[THREADS][CASES];
    pthread_t threads[THREADS];
    for (int k = 0; k < THREADS; k++)
        CHECK(pthread_create(&threads[k], NULL, solve_all, together[k]) == 0);
    solve_all(alone);
    for (int k = 0; k < THREADS; k++)
        CHECK(pthread_join(threads[k], NULL) == 0 && same_bytes(alone, together[k], sizeof alone));
    return 0;
}

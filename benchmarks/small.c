/* Prints the microseconds for one call on the 11-variable example, on a reused handle. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <time.h>

int main(void) {
    enum { BATCHES = 20, CALLS = 5000 };
    void *data;
    struct cro_control_type control;
    struct cro_inform_type inform;
    ipc_ status;
    static Case p;
    page_case(&p, 0);
    const Solution given = p.at;
    cro_initialize(&data, &control, &status);
    double best = INFINITY;
    for (int batch = 0; batch < BATCHES; batch++) {
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        for (int call = 0; call < CALLS; call++) {
            p.at = given;
            CHECK(reduce(&data, &control, &inform, &p) == 0);
        }
        clock_gettime(CLOCK_MONOTONIC, &end);
        best = fmin(best, 1e6 * (double)(end.tv_sec - start.tv_sec) +
                              1e-3 * (double)(end.tv_nsec - start.tv_nsec));
    }
    cro_terminate(&data, &control, &inform);
    printf("%.1f\n", best / CALLS);
    return 0;
}

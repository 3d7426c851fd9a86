#include "base/clock.h"

#ifdef _WIN32
#include "base/windows.h"

double elapsed_clock(void) {
    int64_t ticks = 0, ticks_per_second = 1;
    (void)QueryPerformanceCounter(&ticks);
    (void)QueryPerformanceFrequency(&ticks_per_second);
    return (double)ticks / (double)ticks_per_second;
}

double cpu_clock(void) {
    uint64_t created, ended, in_kernel = 0, in_user = 0;
    (void)GetThreadTimes(GetCurrentThread(), &created, &ended, &in_kernel, &in_user);
    return 1e-7 * (double)(in_kernel + in_user);
}
#else
#include <time.h>

double elapsed_clock(void) {
    struct timespec now = {0};
#ifdef CLOCK_MONOTONIC
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
#else
    (void)timespec_get(&now, TIME_UTC);
#endif
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double cpu_clock(void) {
#ifdef CLOCK_THREAD_CPUTIME_ID
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#else
    return (double)clock() / CLOCKS_PER_SEC;
#endif
}
#endif

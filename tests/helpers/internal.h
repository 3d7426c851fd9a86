/* For tests that have the library's sources compiled in. */
#ifndef CRO_TESTS_INTERNAL_H
#define CRO_TESTS_INTERNAL_H

#include "base/run.h"
#include "support.h"

/* Runs a job on a pool of its own. It must not fail. */
static inline void check_job(void (*job)(Run *run, void *context), int threads) {
    Pool pool = {0};
    Run run = {0};
    run_start(&run, &pool, false);
    run.threads = threads;
    run_job(&run, job, NULL);
    pool_drain(&pool);
    CHECK(run.status == 0);
}

#endif

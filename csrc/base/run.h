/* The state of one call into the library: its memory, clocks, limits and outcome.
 *
 * All workspace belongs to the run's pool and results reach the caller only at the very end, so a
 * call can be abandoned anywhere. run_fail does that: it jumps back to the API function, which
 * releases the pool. That is the only error path, and it never crosses a caller's frame. In the
 * same way, a method that turns out too slow for a problem can be dropped for another. */
#ifndef CRO_BASE_RUN_H
#define CRO_BASE_RUN_H

#include "base/pool.h"
#include "base/route.h"
#include "base/team.h"
#include "base/types.h"
#include "cro_status.h"

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

typedef enum {
    PHASE_SETUP,
    PHASE_INTERIOR,
    PHASE_NEWTON,
    PHASE_BASIS,
    PHASE_DUAL_PUSH,
    PHASE_PRIMAL_PUSH,
    PHASE_CLEANUP,
    PHASE_VERIFY,
    PHASE_COUNT
} Phase;

enum { MESSAGE_SIZE = 256 };
enum { ALLOCATION_REFUSED = 1, ALLOCATION_TOO_LARGE = 2 };

/* What the factorizations of one kind did. The sizes are those of the last one. */
typedef struct {
    int64_t factorizations, rank, matrix_entries, factor_entries, operations;
    int64_t supernodes, widest_front, negative_pivots, modified_pivots, refinements;
} FactorRecord;

typedef struct {
    Task *task;
    const void *context;
    Int parts;
    int64_t work;
    bool shared; /* with the helpers */
} BegunTask;

/* The last x, for a caller who wants it after a failure. */
typedef struct {
    rpc_ *to; /* NULL if not */
    Int n;
    const Real *start;
    Real *x; /* the last of the points that were followed; NULL if none can be yet */
    const Real *value, *unit; /* of a point that is being worked on; NULL if there is none */
    const Int *original; /* of each of its variables, if it has only `part` of them; else NULL */
    Int part;
    void (*refresh)(void *context); /* brings those up to date; may be NULL */
    void *context;
} LastPoint;

typedef struct Run {
    Pool *pool;
    Scope lasting;           /* what was allocated before this outlives the run */
    struct Attempt *attempt; /* the innermost */
    int status;
    char message[MESSAGE_SIZE];
    Route route;
    int first_index; /* the caller's: 0 or 1, for messages */
    int allocation_fault;
    const char *allocation_purpose;

    double time_limit;       /* 0 for none */
    int64_t iteration_limit; /* 0 for none */
    bool (*should_stop)(const struct Run *run);
    const void *observer; /* for should_stop */

    int threads; /* 0 or 1 for the caller's alone */
    Team *team;
    BegunTask async;
    LastPoint last_point;

    Phase phase;
    double remaining;    /* of the phase, as cro_vertex_progress has it */
    int64_t working_set; /* its variables, while the steps are on one; else 0 */
    bool times_cpu;
    double started, phase_started, phase_started_cpu, last_report, elapsed;
    double seconds[PHASE_COUNT], cpu_seconds[PHASE_COUNT];
    int64_t iterations, steps[PHASE_COUNT];
    /* Roughly the entries touched. Choices that weigh cost use it, and never the clock, so that the
     * same input gives the same bits. */
    int64_t work, next_poll;
    FactorRecord lu, ldl;
    uint64_t random_state;
} Run;

INTERNAL void run_start(Run *run, Pool *pool, bool times_cpu);
/* Calls `job` and catches its failure, if any; then stops the clocks and releases all workspace. */
INTERNAL void run_job(Run *run, void (*job)(Run *run, void *call), void *call);
INTERNAL _Noreturn void run_fail(Run *run, int status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Whether a status says nothing about the problem: such a failure can come in the middle of
 * anything. */
static inline bool run_was_cut_short(int status) {
    return status == CRO_NO_MEMORY || status == CRO_ITERATION_LIMIT || status == CRO_TIME_LIMIT ||
           status == CRO_STOPPED;
}

/* From now on, a limit or an inaccuracy writes the last x to `to`, which may be NULL. Until
 * another point is followed that is `start`, which must stay as it is. */
INTERNAL void run_keep_last_point(Run *run, const Real *start, Int n, rpc_ *to);
/* Work is not held to any limit until that is called, so that a limit finds a point to deliver. */
INTERNAL void run_await_last_point(Run *run);
/* Makes room for the points that run_follow names, in a scope that must last to the end of the
 * call. */
INTERNAL void run_expect_points(Run *run);
/* The last x is value times unit, until the next call. That must come before they are released, and
 * may give NULL. */
INTERNAL void run_follow(Run *run, const Real *value, const Real *unit);

/* The points that are followed from now on have only these variables; NULL stands for all. */
INTERNAL void run_follow_part(Run *run, const Int *original, Int count);

INTERNAL const char *phase_name(Phase phase);
INTERNAL void run_enter(Run *run, Phase phase);
/* Counts an iteration of the current phase, within the iteration limit. */
INTERNAL void run_step(Run *run);
/* Applies the time limit and reports progress. */
INTERNAL void run_poll(Run *run);

/* How many threads a task of so much work is worth. */
INTERNAL int run_threads_for(const Run *run, int64_t work);
/* Runs the parts of a task, on all the run's threads if its `work` is worth their while. Time
 * limits and interrupts act between the parts. */
INTERNAL void run_in_parallel(Run *run, Task *task, const void *context, Int parts, int64_t work);

/* The same in two calls, between which any other threads work on it. Nothing that it reads may
 * change meanwhile. There is one such task at a time; a failure cancels it. */
INTERNAL void run_async(Run *run, Task *task, const void *context, Int parts, int64_t work);
INTERNAL void run_await(Run *run);
/* Drops the parts of a task that nobody has begun, and waits for the others. */
INTERNAL void run_stop_helpers(Run *run);

typedef struct {
    int64_t work, steps;
    int64_t (*more_work)(void *context); /* asked each time that the work is spent; may be NULL */
    void *context;
} Budget;

typedef Outcome Method(void *context);

/* Calls the method and returns its outcome; or abandons it once the budget is spent. Either way its
 * workspace is released. */
INTERNAL Outcome run_within_budget(Run *run, Budget budget, Method *method, void *context);

/* The same, but a failure that concerns the problem, and not memory or a limit, only ends the
 * method with OUTCOME_SINGULAR. */
INTERNAL Outcome run_tentatively(Run *run, Budget budget, Method *method, void *context);

/* Makes the innermost method end at once. */
INTERNAL _Noreturn void run_abandon(Run *run, Outcome outcome);

/* Every long loop calls this, so that limits and interrupts act promptly. */
static inline void run_work(Run *run, int64_t entries) {
    run->work += entries;
    if (run->work >= run->next_poll)
        run_poll(run);
}

/* Uniform on [0.5, 1), from a sequence that restarts with each call. */
static inline Real run_random(Run *run) {
    run->random_state = run->random_state * 6364136223846793005U + 1442695040888963407U;
    return (Real)(0.5 + (double)(int64_t)(run->random_state >> 12) * 0x1p-53);
}

static inline Real run_random_signed(Run *run) {
    const Real size = run_random(run);
    return (run->random_state >> 40 & 1) ? size : -size;
}

/* These never return NULL, nor an array too long for Int to index. */
INTERNAL void *run_allocate(Run *run, int64_t count, size_t size, bool zeroed, const char *purpose);
INTERNAL void *run_resize(Run *run, void *array, int64_t count, size_t size, const char *purpose);

#define NEW(run, type, count) ((type *)run_allocate(run, count, sizeof(type), false, __func__))
#define NEW_ZEROED(run, type, count)                                                               \
    ((type *)run_allocate(run, count, sizeof(type), true, __func__))
#define RESIZE(run, array, count)                                                                  \
    ((array) = run_resize(run, array, count, sizeof *(array), __func__))
/* Before its scope closes, for a large array that newer ones outlive. */
#define RELEASE(run, array) (pool_release((run)->pool, array), (array) = NULL)

/* scope_close frees whatever was allocated since scope_open. A resized array keeps its scope. */
static inline Scope scope_open(const Run *run) {
    return run->pool->allocations;
}

static inline void scope_close(Run *run, Scope scope) {
    pool_release_since(run->pool, scope);
}

#endif

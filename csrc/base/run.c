#include "base/run.h"

#include "base/clock.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

enum { WORK_BETWEEN_POLLS = 200000 };
static const double SECONDS_BETWEEN_REPORTS = 0.1, SHORT_PHASE_SECONDS = 2e-5;

/* A place to jump back to. */
typedef struct Attempt {
    jmp_buf abandon;
    struct Attempt *outer;
    Budget limit; /* on the run's totals */
    bool tentative;
    volatile Outcome outcome;
} Attempt;

void run_start(Run *run, Pool *pool, bool times_cpu) {
    memset(run, 0, sizeof *run);
    run->pool = pool;
    run->times_cpu = times_cpu;
    run->started = run->phase_started = run->last_report = elapsed_clock();
    if (times_cpu)
        run->phase_started_cpu = cpu_clock();
}

/* The CPU clock costs a system call. A phase too short to have been interrupted is credited with
 * its elapsed time, and the next reading settles the difference. */
static void close_phase(Run *run, bool last) {
    const double now = elapsed_clock(), seconds = now - run->phase_started;
    run->seconds[run->phase] += seconds;
    run->phase_started = now;
    run->elapsed = now - run->started;
    if (run->times_cpu) {
        const double used = seconds < SHORT_PHASE_SECONDS && !last
                                ? seconds
                                : fmax(0, cpu_clock() - run->phase_started_cpu);
        run->cpu_seconds[run->phase] += used;
        run->phase_started_cpu += used;
    }
}

void run_job(Run *run, void (*job)(Run *run, void *call), void *call) {
    Attempt whole = {.limit = {.work = INT64_MAX, .steps = INT64_MAX}};
    run->attempt = &whole;
    if (setjmp(whole.abandon) == 0)
        job(run, call);
    run->attempt = NULL;
    team_destroy(run->team);
    run->team = NULL;
    pool_release_since(run->pool, run->lasting);
    pool_trim(run->pool, true);
    close_phase(run, true);
}

/* The helpers must be out of the workspace before it is released. */
static _Noreturn void abandon_attempt(Run *run, Attempt *attempt, Outcome outcome) {
    run_stop_helpers(run);
    attempt->outcome = outcome;
    longjmp(attempt->abandon, 1);
}

void run_await_last_point(Run *run) {
    run->next_poll = INT64_MAX;
}

void run_keep_last_point(Run *run, const Real *start, Int n, rpc_ *to) {
    run->next_poll = run->work;
    run->last_point = (LastPoint){.n = to ? n : 0, .start = start};
    run->last_point.to = to;
}

void run_expect_points(Run *run) {
    LastPoint *last_point = &run->last_point;
    if (last_point->to && !last_point->x)
        last_point->x = COPY(NEW(run, Real, last_point->n), last_point->start, last_point->n);
}

void run_follow(Run *run, const Real *value, const Real *unit) {
    LastPoint *last_point = &run->last_point;
    const Int *original = last_point->original, count = original ? last_point->part : last_point->n;
    for (Int j = 0; last_point->value && last_point->x && j < count; j++)
        if (real_is_finite(last_point->value[j] * last_point->unit[j]))
            last_point->x[original ? original[j] : j] = last_point->value[j] * last_point->unit[j];
    last_point->value = value;
    last_point->unit = unit;
}

void run_follow_part(Run *run, const Int *original, Int count) {
    run->last_point.original = original;
    run->last_point.part = count;
}

static void deliver_last_point(Run *run, int status) {
    if (status != CRO_INACCURATE && (!run_was_cut_short(status) || status == CRO_NO_MEMORY))
        return;
    run_stop_helpers(run); /* they may be writing the point */
    if (run->last_point.refresh)
        run->last_point.refresh(run->last_point.context);
    run_follow(run, NULL, NULL);
    const Real *x = run->last_point.x ? run->last_point.x : run->last_point.start;
    for (Int j = 0; j < run->last_point.n; j++)
        run->last_point.to[j] = (rpc_)x[j];
}

void run_fail(Run *run, int status, const char *format, ...) {
    const bool final = run_was_cut_short(status);
    Attempt *attempt = run->attempt;
    while (attempt->outer && (final || !attempt->tentative))
        attempt = attempt->outer;
    if (!attempt->outer) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(run->message, sizeof run->message, format, arguments);
        va_end(arguments);
        run->status = status;
        deliver_last_point(run, status);
    }
    abandon_attempt(run, attempt, OUTCOME_SINGULAR);
}

const char *phase_name(Phase phase) {
    static const char *const names[PHASE_COUNT] = {"setup",     "interior",    "newton",  "basis",
                                                   "dual_push", "primal_push", "cleanup", "verify"};
    return names[phase];
}

static void check_in(Run *run, double now, bool report) {
    run->elapsed = now - run->started;
    if (run->time_limit > 0 && run->elapsed > run->time_limit)
        run_fail(run, CRO_TIME_LIMIT, "the time limit of %g s was reached in the %s phase",
                 run->time_limit, phase_name(run->phase));
    if (!report || !run->should_stop)
        return;
    run->last_report = now;
    if (run->should_stop(run))
        run_fail(run, CRO_STOPPED, "stopped by the caller in the %s phase", phase_name(run->phase));
}

void run_enter(Run *run, Phase phase) {
    if (phase == run->phase)
        return;
    close_phase(run, false);
    run->phase = phase;
    run->remaining = 0;
    check_in(run, run->phase_started, true);
}

static void extend_budget(Run *run, Attempt *attempt) {
    Budget limit = attempt->limit;
    attempt->limit = (Budget){.work = INT64_MAX, .steps = limit.steps}; /* asking costs work too */
    const int64_t more = limit.more_work(limit.context);
    limit.work = more > 0 ? run->work + more : 0;
    attempt->limit = limit;
}

static void look_at_clock(Run *run) {
    if (run->time_limit > 0 || run->should_stop) {
        const double now = elapsed_clock();
        check_in(run, now, now - run->last_report >= SECONDS_BETWEEN_REPORTS);
    }
}

void run_poll(Run *run) {
    run->next_poll = run->work + WORK_BETWEEN_POLLS;
    for (Attempt *attempt = run->attempt; attempt; attempt = attempt->outer) {
        if (run->work > attempt->limit.work && attempt->limit.more_work)
            extend_budget(run, attempt);
        if (run->work > attempt->limit.work || run->iterations > attempt->limit.steps)
            abandon_attempt(run, attempt, OUTCOME_OVER_BUDGET);
    }
    look_at_clock(run);
}

int run_threads_for(const Run *run, int64_t work) {
    enum { WORK_TO_SHARE = 10000 };
    return run->threads > 1 && work >= WORK_TO_SHARE ? run->threads : 1;
}

/* Gives it to the helpers, unless it is better left to the caller's thread or they are busy. */
static BegunTask begin_task(Run *run, Task *task, const void *context, Int parts, int64_t work) {
    enum { WORK_TO_START_THREADS = 1000000 };
    const bool shares = parts > 1 && run_threads_for(run, work) > 1;
    if (shares && !run->team && run->work + work >= WORK_TO_START_THREADS)
        run->team = team_create(run->threads - 1);
    return (BegunTask){task, context, parts, work,
                       shares && run->team && team_start(run->team, task, context, parts)};
}

/* The work counts only at the end, so that no budget depends on who did it. */
static void finish_task(Run *run, BegunTask begun) {
    if (begun.shared) {
        while (team_join_in(run->team))
            look_at_clock(run);
        team_stop(run->team);
    }
    for (Int number = 0; !begun.shared && number < begun.parts; number++) {
        if (number > 0)
            look_at_clock(run);
        begun.task(begun.context, (Part){number, 0, NULL});
    }
    run_work(run, begun.work);
}

void run_in_parallel(Run *run, Task *task, const void *context, Int parts, int64_t work) {
    finish_task(run, begin_task(run, task, context, parts, work));
}

void run_async(Run *run, Task *task, const void *context, Int parts, int64_t work) {
    run->async = begin_task(run, task, context, parts, work);
}

void run_await(Run *run) {
    finish_task(run, run->async);
}

void run_stop_helpers(Run *run) {
    if (run->team)
        team_stop(run->team);
}

static Outcome make_attempt(Run *run, Budget budget, bool tentative, Method *method,
                            void *context) {
    const Scope scope = scope_open(run);
    Attempt attempt = {.outer = run->attempt, .limit = budget, .tentative = tentative};
    attempt.limit.work += run->work;
    attempt.limit.steps += run->iterations;
    run->attempt = &attempt;
    if (setjmp(attempt.abandon) == 0)
        attempt.outcome = method(context);
    run->attempt = attempt.outer;
    scope_close(run, scope);
    return attempt.outcome;
}

Outcome run_within_budget(Run *run, Budget budget, Method *method, void *context) {
    return make_attempt(run, budget, false, method, context);
}

Outcome run_tentatively(Run *run, Budget budget, Method *method, void *context) {
    return make_attempt(run, budget, true, method, context);
}

void run_abandon(Run *run, Outcome outcome) {
    abandon_attempt(run, run->attempt, outcome);
}

void run_step(Run *run) {
    if (run->iteration_limit > 0 && run->iterations >= run->iteration_limit)
        run_fail(run, CRO_ITERATION_LIMIT,
                 "the limit of %lld iterations was reached in the %s phase",
                 (long long)run->iteration_limit, phase_name(run->phase));
    run->iterations++;
    run->steps[run->phase]++;
    run_work(run, 100);
}

static size_t checked_bytes(Run *run, int64_t count, size_t size, const char *purpose) {
    if (count < 0 || count >= INT_LARGEST || (uint64_t)count > SIZE_MAX / 2 / size) {
        run->allocation_fault = ALLOCATION_TOO_LARGE;
        run->allocation_purpose = purpose;
        run_fail(run, CRO_NO_MEMORY, "%s needs %lld entries, more than %d-bit indices can address",
                 purpose, (long long)count, (int)(CHAR_BIT * sizeof(Int)));
    }
    return (size_t)count * size;
}

static void *checked_memory(Run *run, void *memory, size_t bytes, const char *purpose) {
    if (!memory) {
        run->allocation_fault = ALLOCATION_REFUSED;
        run->allocation_purpose = purpose;
        run_fail(run, CRO_NO_MEMORY, "out of memory: %s needs %zu more bytes", purpose, bytes);
    }
    return memory;
}

void *run_allocate(Run *run, int64_t count, size_t size, bool zeroed, const char *purpose) {
    const size_t bytes = checked_bytes(run, count, size, purpose);
    void *array = checked_memory(run, pool_allocate(run->pool, bytes), bytes, purpose);
    return zeroed ? memset(array, 0, bytes) : array;
}

void *run_resize(Run *run, void *array, int64_t count, size_t size, const char *purpose) {
    const size_t bytes = checked_bytes(run, count, size, purpose);
    return checked_memory(run, pool_grow(run->pool, array, bytes), bytes, purpose);
}

/* The platform's own threads, under one set of names. */
#ifndef CRO_BASE_THREADS_H
#define CRO_BASE_THREADS_H

#include "base/types.h"

#ifdef _WIN32
#include "base/windows.h"

#define THREAD_ROUTINE unsigned long __stdcall
#define FOR_EVER 0xffffffffUL

typedef void *Thread;
typedef struct {
    void *lock, *condition;
} Monitor;

static inline bool thread_start(Thread *thread, unsigned long(__stdcall *routine)(void *),
                                void *argument) {
    *thread = CreateThread(NULL, 0, routine, argument, 0, NULL);
    return *thread != NULL;
}

static inline void thread_join(Thread thread) {
    (void)WaitForSingleObject(thread, FOR_EVER);
    (void)CloseHandle(thread);
}

static inline void thread_yield(void) {
    (void)SwitchToThread();
}

static inline bool monitor_create(Monitor *monitor) {
    *monitor = (Monitor){NULL, NULL};
    return true;
}

static inline void monitor_destroy(Monitor *monitor) {
    (void)monitor;
}

static inline void monitor_lock(Monitor *monitor) {
    AcquireSRWLockExclusive(&monitor->lock);
}

static inline void monitor_unlock(Monitor *monitor) {
    ReleaseSRWLockExclusive(&monitor->lock);
}

static inline void monitor_wait(Monitor *monitor) {
    (void)SleepConditionVariableSRW(&monitor->condition, &monitor->lock, FOR_EVER, 0);
}

static inline void monitor_broadcast(Monitor *monitor) {
    WakeAllConditionVariable(&monitor->condition);
}
#else
#include <pthread.h>
#include <sched.h>
#include <signal.h>

#define THREAD_ROUTINE void *

typedef pthread_t Thread;
typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t condition;
} Monitor;

/* A thread inherits its mask, and the process's signals are not for ours to take. */
static inline bool thread_start(Thread *thread, void *(*routine)(void *), void *argument) {
    sigset_t all, before;
    if (sigfillset(&all) != 0 || pthread_sigmask(SIG_SETMASK, &all, &before) != 0)
        return false;
    const bool started = pthread_create(thread, NULL, routine, argument) == 0;
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

static inline void thread_join(Thread thread) {
    (void)pthread_join(thread, NULL);
}

static inline void thread_yield(void) {
    (void)sched_yield();
}

static inline bool monitor_create(Monitor *monitor) {
    if (pthread_mutex_init(&monitor->lock, NULL) != 0)
        return false;
    if (pthread_cond_init(&monitor->condition, NULL) == 0)
        return true;
    (void)pthread_mutex_destroy(&monitor->lock);
    return false;
}

static inline void monitor_destroy(Monitor *monitor) {
    (void)pthread_cond_destroy(&monitor->condition);
    (void)pthread_mutex_destroy(&monitor->lock);
}

static inline void monitor_lock(Monitor *monitor) {
    (void)pthread_mutex_lock(&monitor->lock);
}

static inline void monitor_unlock(Monitor *monitor) {
    (void)pthread_mutex_unlock(&monitor->lock);
}

static inline void monitor_wait(Monitor *monitor) {
    (void)pthread_cond_wait(&monitor->condition, &monitor->lock);
}

static inline void monitor_broadcast(Monitor *monitor) {
    (void)pthread_cond_broadcast(&monitor->condition);
}
#endif

#endif

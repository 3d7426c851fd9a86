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
} Bell;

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

static inline bool bell_create(Bell *bell) {
    *bell = (Bell){NULL, NULL};
    return true;
}

static inline void bell_destroy(Bell *bell) {
    (void)bell;
}

static inline void bell_lock(Bell *bell) {
    AcquireSRWLockExclusive(&bell->lock);
}

static inline void bell_unlock(Bell *bell) {
    ReleaseSRWLockExclusive(&bell->lock);
}

static inline void bell_wait(Bell *bell) {
    (void)SleepConditionVariableSRW(&bell->condition, &bell->lock, FOR_EVER, 0);
}

static inline void bell_ring(Bell *bell) {
    WakeAllConditionVariable(&bell->condition);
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
} Bell;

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

static inline bool bell_create(Bell *bell) {
    if (pthread_mutex_init(&bell->lock, NULL) != 0)
        return false;
    if (pthread_cond_init(&bell->condition, NULL) == 0)
        return true;
    (void)pthread_mutex_destroy(&bell->lock);
    return false;
}

static inline void bell_destroy(Bell *bell) {
    (void)pthread_cond_destroy(&bell->condition);
    (void)pthread_mutex_destroy(&bell->lock);
}

static inline void bell_lock(Bell *bell) {
    (void)pthread_mutex_lock(&bell->lock);
}

static inline void bell_unlock(Bell *bell) {
    (void)pthread_mutex_unlock(&bell->lock);
}

static inline void bell_wait(Bell *bell) {
    (void)pthread_cond_wait(&bell->condition, &bell->lock);
}

static inline void bell_ring(Bell *bell) {
    (void)pthread_cond_broadcast(&bell->condition);
}
#endif

#endif

#include "base/team.h"

#include "base/threads.h"
#include <stdlib.h>

/* Tasks follow each other within microseconds, so a helper waits awake for a while. */
enum { YIELDS_BEFORE_SLEEP = 2000 };

/* All that changes is guarded by the monitor's lock. */
struct Team {
    Monitor monitor;
    Task *task;
    const void *context;
    Int parts, taken, done;
    int helpers, asleep;
    bool dismissed;
    Thread thread[MOST_THREADS];
};

/* Both are called, and return, with the lock held. */
static void take_parts(Team *team) {
    while (team->taken < team->parts) {
        const Int part = team->taken++;
        monitor_unlock(&team->monitor);
        team->task(team->context, part);
        monitor_lock(&team->monitor);
        team->done++;
    }
}

static void let_others_run(Team *team) {
    monitor_unlock(&team->monitor);
    thread_yield();
    monitor_lock(&team->monitor);
}

static THREAD_ROUTINE help_team(void *context) {
    Team *team = context;
    monitor_lock(&team->monitor);
    for (int idle = 0; !team->dismissed; idle++) {
        if (team->taken < team->parts) {
            take_parts(team);
            idle = 0;
        } else if (idle < YIELDS_BEFORE_SLEEP) {
            let_others_run(team);
        } else {
            team->asleep++;
            monitor_wait(&team->monitor);
            team->asleep--;
            idle = 0;
        }
    }
    monitor_unlock(&team->monitor);
    return 0;
}

Team *team_create(int helpers) {
    Team *team = malloc(sizeof *team);
    if (!team || !monitor_create(&((Team *)memset(team, 0, sizeof *team))->monitor)) {
        free(team);
        return NULL;
    }
    while (team->helpers < helpers && thread_start(&team->thread[team->helpers], help_team, team))
        team->helpers++;
    return team;
}

void team_destroy(Team *team) {
    if (!team)
        return;
    monitor_lock(&team->monitor);
    team->dismissed = true;
    monitor_broadcast(&team->monitor);
    monitor_unlock(&team->monitor);
    for (int k = 0; k < team->helpers; k++)
        thread_join(team->thread[k]);
    monitor_destroy(&team->monitor);
    free(team);
}

/* Returns false if the helpers are not done with the last task. */
static bool offer_task(Team *team, Task *task, const void *context, Int parts) {
    monitor_lock(&team->monitor);
    const bool idle = team->done == team->parts;
    if (idle) {
        team->task = task;
        team->context = context;
        team->parts = parts;
        team->taken = team->done = 0;
        if (team->asleep > 0)
            monitor_broadcast(&team->monitor);
    }
    monitor_unlock(&team->monitor);
    return idle;
}

void team_start(Team *team, Task *task, const void *context, Int parts) {
    (void)offer_task(team, task, context, parts);
}

void team_finish(Team *team) {
    monitor_lock(&team->monitor);
    take_parts(team);
    while (team->done < team->parts)
        let_others_run(team);
    monitor_unlock(&team->monitor);
}

void team_cancel(Team *team) {
    monitor_lock(&team->monitor);
    team->parts = team->taken;
    monitor_unlock(&team->monitor);
    team_finish(team);
}

void team_run(Team *team, Task *task, const void *context, Int parts) {
    if (team && offer_task(team, task, context, parts)) {
        team_finish(team);
        return;
    }
    for (Int part = 0; part < parts; part++)
        task(context, part);
}

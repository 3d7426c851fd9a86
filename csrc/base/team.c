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
    Int in_hand[MOST_THREADS]; /* by thread: the number of its part, or INT_LARGEST */
    int helpers, arrived, asleep;
    bool dismissed;
    Thread thread[MOST_THREADS];
};

/* Both are called, and return, with the lock held. */
static bool take_part(Team *team, int thread) {
    if (team->taken == team->parts)
        return false;
    const Part part = {team->in_hand[thread] = team->taken++, thread, team};
    monitor_unlock(&team->monitor);
    team->task(team->context, part);
    monitor_lock(&team->monitor);
    team->in_hand[thread] = INT_LARGEST;
    team->done++;
    return true;
}

static void let_others_run(Team *team) {
    monitor_unlock(&team->monitor);
    thread_yield();
    monitor_lock(&team->monitor);
}

static THREAD_ROUTINE help_team(void *context) {
    Team *team = context;
    monitor_lock(&team->monitor);
    const int thread = ++team->arrived;
    for (int idle = 0; !team->dismissed; idle++) {
        if (take_part(team, thread)) {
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
    for (int thread = 0; thread < MOST_THREADS; thread++)
        team->in_hand[thread] = INT_LARGEST;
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

bool team_start(Team *team, Task *task, const void *context, Int parts) {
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

bool team_join_in(Team *team) {
    monitor_lock(&team->monitor);
    const bool took = take_part(team, 0);
    monitor_unlock(&team->monitor);
    return took;
}

void team_stop(Team *team) {
    monitor_lock(&team->monitor);
    team->parts = team->taken;
    while (team->done < team->parts)
        let_others_run(team);
    monitor_unlock(&team->monitor);
}

Int await_part(Part own, Int earlier) {
    Team *team = own.team;
    Int first = own.number;
    if (!team)
        return first;
    monitor_lock(&team->monitor);
    for (int thread = 0; thread <= team->arrived; thread++)
        while (team->in_hand[thread] == earlier)
            let_others_run(team);
    for (int thread = 0; thread <= team->arrived; thread++)
        first = int_min(first, team->in_hand[thread]);
    monitor_unlock(&team->monitor);
    return first;
}

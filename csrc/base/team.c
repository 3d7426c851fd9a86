#include "base/team.h"

#include "base/threads.h"
#include <stdlib.h>

/* Tasks follow each other within microseconds, so a helper waits awake for a while. */
enum { YIELDS_BEFORE_SLEEP = 2000 };

/* All that changes is guarded by the bell's lock. */
struct Team {
    Bell bell;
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
        bell_unlock(&team->bell);
        team->task(team->context, part);
        bell_lock(&team->bell);
        team->done++;
    }
}

static void let_others_run(Team *team) {
    bell_unlock(&team->bell);
    thread_yield();
    bell_lock(&team->bell);
}

static THREAD_ROUTINE help_team(void *context) {
    Team *team = context;
    bell_lock(&team->bell);
    for (int idle = 0; !team->dismissed; idle++) {
        if (team->taken < team->parts) {
            take_parts(team);
            idle = 0;
        } else if (idle < YIELDS_BEFORE_SLEEP) {
            let_others_run(team);
        } else {
            team->asleep++;
            bell_wait(&team->bell);
            team->asleep--;
            idle = 0;
        }
    }
    bell_unlock(&team->bell);
    return 0;
}

Team *team_create(int helpers) {
    Team *team = malloc(sizeof *team);
    if (!team || !bell_create(&((Team *)memset(team, 0, sizeof *team))->bell)) {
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
    bell_lock(&team->bell);
    team->dismissed = true;
    bell_ring(&team->bell);
    bell_unlock(&team->bell);
    for (int k = 0; k < team->helpers; k++)
        thread_join(team->thread[k]);
    bell_destroy(&team->bell);
    free(team);
}

/* Returns false if the helpers are not done with the last task. */
static bool offer_task(Team *team, Task *task, const void *context, Int parts) {
    bell_lock(&team->bell);
    const bool idle = team->done == team->parts;
    if (idle) {
        team->task = task;
        team->context = context;
        team->parts = parts;
        team->taken = team->done = 0;
        if (team->asleep > 0)
            bell_ring(&team->bell);
    }
    bell_unlock(&team->bell);
    return idle;
}

void team_start(Team *team, Task *task, const void *context, Int parts) {
    (void)offer_task(team, task, context, parts);
}

void team_finish(Team *team) {
    bell_lock(&team->bell);
    take_parts(team);
    while (team->done < team->parts)
        let_others_run(team);
    bell_unlock(&team->bell);
}

void team_cancel(Team *team) {
    bell_lock(&team->bell);
    team->parts = team->taken;
    bell_unlock(&team->bell);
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

/* Threads that help the caller's with one task at a time, and live no longer than a call.
 *
 * A task has parts that write to separate places, and what each computes must not depend on who
 * runs it. They are begun in order, so one may wait for an earlier one. A part may neither allocate
 * nor poll the run, since only the caller's thread can fail. */
#ifndef CRO_BASE_TEAM_H
#define CRO_BASE_TEAM_H

#include "base/types.h"

enum { MOST_THREADS = 64 };

typedef struct Team Team;

typedef struct {
    Int number;
    int thread; /* 0 is the caller's */
    Team *team; /* NULL if that runs them all */
} Part;

typedef void Task(const void *context, Part part);

/* With as many of the helpers as the system grants; NULL if it grants no team. */
INTERNAL Team *team_create(int helpers);
/* The team may be NULL. */
INTERNAL void team_destroy(Team *team);

/* Leaves a task to the helpers. False if they are not done with the last one. */
INTERNAL bool team_start(Team *team, Task *task, const void *context, Int parts);
/* The caller runs the next part. False if all have been begun. */
INTERNAL bool team_join_in(Team *team);
/* Drops the parts that nobody has begun, and returns once no helper is at work. */
INTERNAL void team_stop(Team *team);

/* Returns once the earlier part is done, with the number of the first that is not. */
INTERNAL Int await_part(Part own, Int earlier);

#endif

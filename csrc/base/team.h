/* Threads that help the caller's with one task at a time, and live no longer than a call.
 *
 * A task has parts that write to separate places, and what each computes must not depend on who
 * runs it. A part may neither allocate nor poll the run, since only the caller's thread can fail.
 */
#ifndef CRO_BASE_TEAM_H
#define CRO_BASE_TEAM_H

#include "base/types.h"

enum { MOST_THREADS = 64 };

typedef struct Team Team;
typedef void Task(const void *context, Int part);

/* With as many of the helpers as the system grants. NULL is a valid team, of the caller alone. */
INTERNAL Team *team_create(int helpers);
INTERNAL void team_destroy(Team *team);
/* Returns once all the parts are done. If the helpers are busy, the caller does them all. */
INTERNAL void team_run(Team *team, Task *task, const void *context, Int parts);

/* Leaves a task to the helpers, who must have no other. */
INTERNAL void team_start(Team *team, Task *task, const void *context, Int parts);
/* Both return once no helper is at work. The caller joins in on the parts that nobody has begun, or
 * those are dropped. */
INTERNAL void team_finish(Team *team);
INTERNAL void team_cancel(Team *team);

#endif

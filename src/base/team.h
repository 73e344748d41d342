// SPDX-License-Identifier: GPL-3.0-or-later
// Threads that share out short tasks, thousands of times a second.
#ifndef REGRETLAB_BASE_TEAM_H
#define REGRETLAB_BASE_TEAM_H

#include <stddef.h>

typedef struct rgl_team rgl_team;

/* `member` counts from 0, which is the caller, and is below the size that the team was asked for.
 */
typedef void rgl_task(void *context, size_t task, size_t member);

/* With as many threads as will start, the caller among them. NULL, which is the caller alone, if
 * memory runs out. */
rgl_team *rgl_team_new(size_t size);
void rgl_team_free(rgl_team *team);
/* Returns when every task is done. Each member starts with its own stretch of the tasks, which
 * keeps their data in its cache, and then helps the others. */
void rgl_team_run(rgl_team *team, size_t tasks, rgl_task *work, void *context);

#endif

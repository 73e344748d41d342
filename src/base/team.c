// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/team.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

/* Waking a thread takes longer than most tasks, so an idle one looks for work this often first. */
enum { POLLS_BEFORE_SLEEP = 2000, STACK_BYTES = 256 * 1024 };

typedef struct member {
    rgl_team *team;
    pthread_t thread;
    atomic_size_t next;
    size_t end;
    char own_cache_line[64];
} member;

struct rgl_team {
    size_t size;
    rgl_task *work;
    void *context;
    /* The round is odd while it is open. The caller waits only for members who have entered it, so
     * a thread that has lost its core to another program delays nobody. */
    atomic_size_t round, entered, sleeping;
    atomic_bool closing;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    member members[];
};

static void take_tasks(rgl_team *team, size_t own)
{
    for (size_t i = 0; i < team->size; i++) {
        member *owner = &team->members[(own + i) % team->size];
        for (size_t task; (task = owner->next++) < owner->end;)
            team->work(team->context, task, own);
    }
}

static bool has_news(rgl_team *team, size_t seen)
{
    const size_t round = team->round;
    return team->closing || (round % 2 && round != seen);
}

static void wait_for_news(rgl_team *team, size_t seen)
{
    for (int polls = 0; polls < POLLS_BEFORE_SLEEP; polls++) {
        if (has_news(team, seen))
            return;
        sched_yield();
    }
    pthread_mutex_lock(&team->lock);
    team->sleeping++;
    while (!has_news(team, seen))
        pthread_cond_wait(&team->wake, &team->lock);
    team->sleeping--;
    pthread_mutex_unlock(&team->lock);
}

static void *serve(void *context)
{
    member *self = context;
    rgl_team *team = self->team;
    for (size_t seen = 0; wait_for_news(team, seen), !team->closing; team->entered--) {
        team->entered++;
        seen = team->round;
        if (seen % 2)
            take_tasks(team, (size_t)(self - team->members));
    }
    return NULL;
}

static void wake_all(rgl_team *team)
{
    pthread_mutex_lock(&team->lock);
    pthread_cond_broadcast(&team->wake);
    pthread_mutex_unlock(&team->lock);
}

rgl_team *rgl_team_new(size_t size)
{
    rgl_team *team = calloc(1, sizeof *team + size * sizeof *team->members);
    pthread_attr_t attributes;
    if (!team || pthread_attr_init(&attributes) != 0) {
        free(team);
        return NULL;
    }
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->wake, NULL);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before; /* signals are for the caller's thread */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (team->size = 1; team->size < size; team->size++) {
        member *added = &team->members[team->size];
        added->team = team;
        if (pthread_create(&added->thread, &attributes, serve, added) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return team;
}

void rgl_team_free(rgl_team *team)
{
    if (!team)
        return;
    team->closing = true;
    wake_all(team);
    for (size_t i = 1; i < team->size; i++)
        pthread_join(team->members[i].thread, NULL);
    pthread_cond_destroy(&team->wake);
    pthread_mutex_destroy(&team->lock);
    free(team);
}

void rgl_team_run(rgl_team *team, size_t tasks, rgl_task *work, void *context)
{
    if (!team || tasks < 2) {
        for (size_t task = 0; task < tasks; task++)
            work(context, task, 0);
        return;
    }
    team->work = work;
    team->context = context;
    for (size_t i = 0; i < team->size; i++) {
        team->members[i].next = (tasks * i + team->size - 1) / team->size;
        team->members[i].end = (tasks * (i + 1) + team->size - 1) / team->size;
    }
    team->round++;
    if (team->sleeping)
        wake_all(team);
    take_tasks(team, 0);
    team->round++;
    while (team->entered)
        sched_yield();
}

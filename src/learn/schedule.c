// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/schedule.h"

#include "learn/bounds.h"
#include "learn/iterate.h"
#include "learn/joint_play.h"

#include <stdlib.h>

/* Below this many sequences for each thread, handing work over costs more than it saves. */
enum { SEQUENCES_PER_THREAD = 8000, MOST_USEFUL_THREADS = 16 };

bool rgl_set_up_work(rgl_solver *leader, size_t runs)
{
    /* A fit takes several times as long as the rest of an iteration. */
    const size_t size =
        leader->settings.sampling ? 0 : leader->game->sequences * (leader->estimator.model ? 8 : 1);
    const size_t useful = rgl_min_size(size / SEQUENCES_PER_THREAD, MOST_USEFUL_THREADS);
    const size_t threads = rgl_max_size(rgl_min_size(leader->threads, useful), 1);
    if (leader->work.scratch && leader->work.runs >= runs && leader->work.threads == threads)
        return true;
    rgl_team_free(leader->work.team);
    free(leader->work.scratch);
    leader->work.runs = runs;
    leader->work.threads = threads;
    leader->work.team = threads > 1 ? rgl_team_new(threads) : NULL;
    leader->work.length =
        rgl_round_up(rgl_estimator_scratch(&leader->estimator, runs), RGL_LINE) + RGL_LINE;
    leader->work.scratch = rgl_allocate_doubles(threads * leader->work.length);
    return leader->work.scratch != NULL;
}

/* The players from `first` on are updated against the same policies. */
typedef struct turn {
    rgl_solver *const *solvers;
    size_t runs, first, players;
    size_t parts; /* of each player's payoffs */
    rgl_estimator *group[RGL_MAX_LANES];
} turn;

/* Each thread has its own treatment of subnormals. The caller's is set already. */
static const turn *enter(const void *context, size_t member)
{
    if (member)
        rgl_flush_subnormals();
    return context;
}

/* Only two players have bounds. */
static void track_bounds(void *context, size_t task, size_t member)
{
    rgl_solver *solver = enter(context, member)->solvers[task / 2];
    if (solver->link_error)
        rgl_add_link_errors(solver, task % 2);
}

static void find_payoffs(void *context, size_t task, size_t member)
{
    const turn *now = enter(context, member);
    const size_t whole = task / now->parts;
    rgl_find_payoffs(now->solvers[whole / now->players], now->first + whole % now->players,
                     task % now->parts, now->parts);
}

static void observe(void *context, size_t task, size_t member)
{
    const turn *now = enter(context, member);
    if (now->parts == 1)
        find_payoffs(context, task, member);
    rgl_observe(now->solvers[task / now->players], now->first + task % now->players);
}

static void fit(void *context, size_t task, size_t member)
{
    const turn *now = enter(context, member);
    const rgl_solver *leader = now->solvers[0];
    const size_t start = rgl_first_part(&leader->estimator, now->first),
                 stop = rgl_first_part(&leader->estimator, now->first + now->players);
    const bool backwards =
        !leader->work.team && leader->tally.iteration % 2; /* see rgl_estimator_fit() */
    leader->estimator.type->fit(now->group, now->runs, backwards ? stop - 1 - task : start + task,
                                leader->work.scratch + member * leader->work.length);
}

static void respond(void *context, size_t task, size_t member)
{
    const turn *now = enter(context, member);
    rgl_respond(now->solvers[task / now->players], now->first + task % now->players);
}

/* The steps of rgl_iterate(). */
static void iterate_together(turn *now)
{
    const rgl_solver *leader = now->solvers[0];
    rgl_team *team = leader->work.team;
    now->players = rgl_players_in_turn(leader);
    now->parts =
        leader->evaluator.reaches[0] ? 1 : rgl_max_size(leader->work.threads / now->players, 1);
    for (size_t i = 0; i < now->runs; i++) {
        rgl_begin_iteration(now->solvers[i]);
        now->group[i] = &now->solvers[i]->estimator;
    }
    for (now->first = 0; now->first < leader->game->players; now->first += now->players) {
        const size_t tasks = now->runs * now->players;
        if (now->parts > 1)
            rgl_team_run(team, tasks * now->parts, find_payoffs, now);
        rgl_team_run(team, tasks, observe, now);
        rgl_team_run(team,
                     rgl_first_part(&leader->estimator, now->first + now->players) -
                         rgl_first_part(&leader->estimator, now->first),
                     fit, now);
        rgl_team_run(team, tasks, respond, now);
    }
    for (size_t i = 0; i < now->runs; i++)
        rgl_end_iteration(now->solvers[i]);
}

void rgl_schedule_iteration(rgl_solver *const solvers[], size_t count)
{
    turn now;
    now.solvers = solvers;
    now.runs = count;
    if (count > 1 || solvers[0]->link_error)
        rgl_team_run(solvers[0]->work.team, count * 2, track_bounds, &now);
    for (size_t i = 0; i < count; i++) {
        if (solvers[i]->joint)
            rgl_add_joint_play(solvers[i]);
    }
    if (count == 1 && !solvers[0]->work.team)
        rgl_iterate(solvers[0]);
    else
        iterate_together(&now);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/turn.h"

#include <stdlib.h>

/* Below this many sequences for each thread, handing work over costs more than it saves. */
enum { SEQUENCES_PER_THREAD = 8000, MOST_USEFUL_THREADS = 16 };

bool rgl_set_up_work(rgl_solver *leader, size_t runs)
{
    /* A fit takes several times as long as the rest of an iteration. */
    const size_t size = leader->settings.sampling || leader->keeper
                            ? 0
                            : leader->game->sequences * (leader->estimator.model ? 8 : 1);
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

typedef struct job {
    rgl_turn turn;
    rgl_player_step *player_step;
    rgl_part_step *part_step;
    size_t parts;
    rgl_estimator **group;
} job;

/* Each thread has its own treatment of subnormals. The caller's is set already. */
static const job *enter(const void *context, size_t member)
{
    if (member)
        rgl_flush_subnormals();
    return context;
}

static void do_player(void *context, size_t task, size_t member)
{
    const job *now = enter(context, member);
    const rgl_turn *turn = &now->turn;
    const size_t whole = task / now->parts, player = turn->first + whole % turn->players;
    rgl_solver *solver = turn->runs[whole / turn->players];
    if (now->part_step)
        now->part_step(solver, player, task % now->parts, now->parts);
    else
        now->player_step(solver, player);
}

void rgl_share_players(rgl_turn turn, rgl_player_step *step)
{
    rgl_team_run(turn.team, turn.count * turn.players, do_player, &(job){turn, step, .parts = 1});
}

bool rgl_traverse_in_parts(rgl_turn turn, rgl_part_step *step)
{
    const rgl_solver *leader = turn.runs[0];
    const size_t parts = leader->game->players == 2 ? leader->work.threads / turn.players : 1;
    if (parts > 1)
        rgl_team_run(turn.team, turn.count * turn.players * parts, do_player,
                     &(job){turn, NULL, step, .parts = parts});
    return parts > 1;
}

static void fit_part(void *context, size_t task, size_t member)
{
    const job *now = enter(context, member);
    const rgl_solver *leader = now->turn.runs[0];
    const size_t start = rgl_first_part(&leader->estimator, now->turn.first);
    /* Every other iteration goes backwards, to start with what is still in cache. */
    const bool backwards = !now->turn.team && leader->tables.tally.iteration % 2;
    leader->estimator.type->fit(now->group, now->turn.count,
                                start + (backwards ? now->parts - 1 - task : task),
                                leader->work.scratch + member * leader->work.length);
}

void rgl_estimate(rgl_turn turn)
{
    const rgl_estimator *leader = &turn.runs[0]->estimator;
    rgl_estimator *group[RGL_MAX_LANES];
    for (size_t i = 0; i < turn.count; i++)
        group[i] = &turn.runs[i]->estimator;
    const size_t parts =
        rgl_first_part(leader, turn.first + turn.players) - rgl_first_part(leader, turn.first);
    rgl_team_run(turn.team, parts, fit_part, &(job){turn, .parts = parts, .group = group});
}

// SPDX-License-Identifier: GPL-3.0-or-later
// A turn is the players who are updated against the same policies, in each of several runs that
// have one model. Its steps are shared out among threads, if the first run has a team.
#ifndef REGRETLAB_LEARN_TURN_H
#define REGRETLAB_LEARN_TURN_H

#include "learn/solver.h"

typedef struct rgl_turn {
    rgl_solver *const *runs;
    size_t count;
    size_t first, players;
    rgl_team *team; /* or NULL */
} rgl_turn;

typedef void rgl_player_step(rgl_solver *solver, size_t player);
typedef void rgl_part_step(rgl_solver *solver, size_t player, size_t part, size_t parts);

/* Gets the first of so many prepared runs its threads and its scratch. False if memory runs out. */
bool rgl_set_up_work(rgl_solver *leader, size_t runs);

/* These two are inline, so that a small game does not pay for the calls. */
RGL_ALWAYS_INLINE void rgl_for_each_player_in_order(const rgl_turn *turn, rgl_player_step *step)
{
    for (size_t i = 0; i < turn->count; i++) {
        for (size_t player = turn->first; player < turn->first + turn->players; player++)
            step(turn->runs[i], player);
    }
}

void rgl_share_players(rgl_turn turn, rgl_player_step *step);

RGL_ALWAYS_INLINE void rgl_for_each_player(const rgl_turn *turn, rgl_player_step *step)
{
    if (turn->team)
        rgl_share_players(*turn, step);
    else
        rgl_for_each_player_in_order(turn, step);
}

/* False, with nothing done, unless there are more threads than players. */
bool rgl_traverse_in_parts(rgl_turn turn, rgl_part_step *step);
/* Fits the estimators of the turn's players. */
void rgl_estimate(rgl_turn turn);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// The algorithm. rgl_iterate() is the whole of it; its steps are here for schedule.c to reorder.
#ifndef REGRETLAB_LEARN_ITERATE_H
#define REGRETLAB_LEARN_ITERATE_H

#include "learn/solver.h"

void rgl_iterate(rgl_solver *solver);

/* How many players are updated against the same policies. */
static inline size_t rgl_players_in_turn(const rgl_solver *solver)
{
    return solver->settings.update == RGL_ALTERNATING ? 1 : solver->game->players;
}

void rgl_begin_iteration(rgl_solver *solver);
void rgl_find_payoffs(rgl_solver *solver, size_t player, size_t part, size_t parts);
void rgl_observe(rgl_solver *solver, size_t player);
/* Follows the estimator's fit. */
void rgl_respond(rgl_solver *solver, size_t player);
void rgl_end_iteration(rgl_solver *solver);
/* Works out the policy and the plan from the estimate as it stands. `changed` may be NULL. */
void rgl_decide(rgl_solver *solver, size_t player, const bool *changed);

void rgl_draw_first_policy(rgl_solver *solver);

#endif

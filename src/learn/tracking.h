// SPDX-License-Identifier: GPL-3.0-or-later
// Sums that only figures need: the link error, and what was played and earned.
#ifndef REGRETLAB_LEARN_TRACKING_H
#define REGRETLAB_LEARN_TRACKING_H

#include "learn/solver.h"

/* Sets `summed` and `overheard` from the settings. */
void rgl_plan_tracking(rgl_solver *solver);

static inline bool rgl_tracks_play(const rgl_solver *solver)
{
    return solver->link_error || solver->joint || solver->overheard < solver->summed;
}

/* At the start of an iteration. It works in the evaluator. */
void rgl_track_play(rgl_solver *solver, size_t player);

/* These read a player's immediate payoffs in the evaluator, against the iteration's first profile.
 */
void rgl_sum_offered(rgl_solver *solver, size_t player);
double rgl_expected_payoff(const rgl_solver *solver, size_t player);

static inline void rgl_sum_earned(rgl_solver *solver, size_t player, double payoff)
{
    solver->play.earned[player] += solver->weight * payoff;
    if (player == 0)
        ++*solver->play.iterations;
}

/* Between a traversal and the regret pass, and after that. The pass leaves the player's payoff at
 * the root, unless the algorithm has adjusted the payoffs. */
static inline void rgl_overhear_payoffs(rgl_solver *solver, size_t player)
{
    if (player < solver->overheard && solver->play.offered)
        rgl_sum_offered(solver, player);
    if (player < solver->overheard && solver->algorithm->adjust)
        rgl_sum_earned(solver, player, rgl_expected_payoff(solver, player));
}

static inline void rgl_overhear_value(rgl_solver *solver, size_t player)
{
    if (player < solver->overheard && !solver->algorithm->adjust)
        rgl_sum_earned(solver, player, solver->evaluator.value[solver->game->sides[player].root]);
}

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/joint_play.h"

#include "learn/solver.h"

static const rgl_state *state_of(const rgl_game *game, size_t player)
{
    return &game->states.items[rgl_matrix_state(game, player)];
}

double rgl_joint_share(const rgl_solver *solver, size_t profile)
{
    return solver->joint[profile] / solver->tables.tally.weight;
}

/* `gains` receives what the player would have earned with each action, on the occasions when they
 * played `played`. */
static void add_replacement_payoffs(const rgl_solver *solver, size_t player, size_t played,
                                    double *gains)
{
    const rgl_game *game = solver->game;
    const rgl_state *states[RGL_MAX_PLAYERS];
    for (size_t each = 0; each < game->players; each++)
        states[each] = state_of(game, each);
    const uint32_t first = state_of(game, player)->first_action;
    for (size_t i = 0; i < game->entries; i++) {
        const uint32_t *actions = &game->entry_actions.items[i * game->players];
        size_t profile = 0;
        for (size_t each = 0; each < game->players; each++)
            profile = profile * states[each]->width +
                      (each == player ? played : actions[each] - states[each]->first_action);
        gains[actions[player] - first] += rgl_joint_share(solver, profile) *
                                          game->entry_payoffs.items[i * game->players + player];
    }
}

rgl_gaps rgl_equilibrium_gaps(const rgl_solver *solver)
{
    /* The work is the cube of the width, and is repeated for every point of a curve. */
    if (!solver->joint || solver->tables.tally.iteration == 0 ||
        solver->game->widest > RGL_MAX_INTERNAL_WIDTH)
        return (rgl_gaps){(double)NAN, (double)NAN};
    rgl_gaps gaps = {0, -HUGE_VAL};
    for (size_t player = 0; player < solver->game->players; player++) {
        const size_t width = rgl_game_actions(solver->game, rgl_matrix_state(solver->game, player));
        double external[RGL_MAX_INTERNAL_WIDTH] = {0};
        for (size_t played = 0; played < width; played++) {
            double payoffs[RGL_MAX_INTERNAL_WIDTH] = {0};
            add_replacement_payoffs(solver, player, played, payoffs);
            for (size_t b = 0; b < width; b++) {
                const double regret =
                    rgl_drop_rounding(payoffs[b] - payoffs[played], fabs(payoffs[b]));
                gaps.correlated = fmax(gaps.correlated, regret);
                external[b] += regret;
            }
        }
        for (size_t b = 0; b < width; b++)
            gaps.coarse = fmax(gaps.coarse, external[b]);
    }
    return gaps;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/joint_play.h"

#include "learn/variants.h"

#include <math.h>

void rgl_add_joint_play(rgl_solver *solver)
{
    const double weight = rgl_variant_weight(&solver->settings, solver->tally.iteration + 1);
    const rgl_game *game = solver->game;
    const rgl_state *rows = &game->states.items[rgl_matrix_state(game, 0)];
    const rgl_state *columns = &game->states.items[rgl_matrix_state(game, 1)];
    double *cell = solver->joint;
    for (size_t row = 0; row < rows->width; row++) {
        const double row_weight = weight * solver->policy[rgl_sequence(rows, row)];
        for (size_t column = 0; column < columns->width; column++)
            *cell++ += row_weight * solver->policy[rgl_sequence(columns, column)];
    }
}

double rgl_joint_share(const rgl_solver *solver, size_t row, size_t column)
{
    const size_t columns = rgl_game_actions(solver->game, rgl_matrix_state(solver->game, 1));
    return solver->joint[row * columns + column] / solver->tally.weight;
}

/* `gains` receives what the player would have earned with each action, on the occasions when they
 * played `played`. */
static void add_replacement_payoffs(const rgl_solver *solver, size_t player, size_t played,
                                    double *gains)
{
    const rgl_game *game = solver->game;
    const rgl_state *own = &game->states.items[rgl_matrix_state(game, player)];
    const rgl_state *other = &game->states.items[rgl_matrix_state(game, 1 - player)];
    for (size_t i = 0; i < game->entries.count; i++) {
        const rgl_payoff_entry *entry = &game->entries.items[i];
        const size_t reply = entry->action[1 - player] - other->first_action;
        const size_t cell =
            player == 0 ? played * other->width + reply : reply * own->width + played;
        gains[entry->action[player] - own->first_action] +=
            solver->joint[cell] / solver->tally.weight * entry->payoff[player];
    }
}

rgl_gaps rgl_equilibrium_gaps(const rgl_solver *solver)
{
    /* The work is the cube of the width, and is repeated for every point of a curve. */
    if (!solver->joint || solver->tally.iteration == 0 ||
        solver->game->widest > RGL_MAX_INTERNAL_WIDTH)
        return (rgl_gaps){(double)NAN, (double)NAN};
    rgl_gaps gaps = {0, -HUGE_VAL};
    for (size_t player = 0; player < RGL_PLAYERS; player++) {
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

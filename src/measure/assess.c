// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "measure/assess.h"

#include "traverse/public_payoffs.h"

#include <stdlib.h>

rgl_assessment rgl_assess_plan(rgl_evaluator *self, const double *plan)
{
    rgl_assessment result = {0};
    const unsigned saved = rgl_flush_subnormals();
    for (size_t player = 0; player < self->game->players; player++) {
        const rgl_side *side = &self->game->sides[player];
        rgl_immediate_payoffs(self, player, plan, 0, 1);
        double value = 0, magnitude = 0;
        for (size_t i = side->root; i < side->end; i++) {
            value += plan[i] * self->value[i];
            magnitude += plan[i] * self->magnitude[i];
        }
        self->kernels->best_response(side, self->value);
        result.value[player] = rgl_drop_rounding(value, magnitude);
        result.gain[player] =
            fmax(0, rgl_drop_rounding(self->value[side->root] - value, magnitude));
        result.nash_conv += result.gain[player];
    }
    rgl_restore_subnormals(saved);
    result.exploitability = result.nash_conv / (double)self->game->players;
    return result;
}

bool rgl_state_reaches(const rgl_game *game, const double *policy, const double *plan,
                       double *by_state)
{
    if (game->public_tree && !game->nodes.count)
        return rgl_public_reaches(game, plan, by_state);
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        by_state[i] =
            game->nodes.count ? 0 : plan[rgl_action_sequence(game, state->player, state->parent)];
    }
    double *by_node = rgl_allocate(game->nodes.count, sizeof *by_node);
    if (!by_node)
        return false;
    by_node[0] = 1;
    const rgl_node *nodes = game->nodes.items;
    for (size_t node = 0; node < game->nodes.count; node++) {
        if (nodes[node].kind == RGL_DECISION)
            by_state[nodes[node].index] += by_node[node];
        for (size_t child = node + 1, move = 0; child < nodes[node].end; child = nodes[child].end)
            by_node[child] = by_node[node] * rgl_move_probability(game, node, move++, policy);
    }
    free(by_node);
    return true;
}

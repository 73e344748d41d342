// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "traverse/full.h"

#include "game/others.h"
#include "traverse/public_payoffs.h"

rgl_walker *rgl_walker_of(rgl_evaluator *self, rgl_error *error)
{
    if (!self->walker)
        self->walker = rgl_walker_new(self->game->public_tree, self->kernels, self->threads, error);
    return self->walker;
}

void rgl_lay_out_evaluator(rgl_evaluator *self, rgl_arena *arena)
{
    const rgl_game *game = self->game;
    for (size_t player = 0; self->uses_public_tree && player < 2; player++)
        rgl_arena_add(arena, NULL, &self->public_scratch[player],
                      rgl_public_scratch(game->public_tree), RGL_FLAT);
    for (size_t player = 0; game->players != 2 && player < game->players; player++)
        rgl_arena_add(arena, NULL, &self->reaches[player], game->sides[player].payoffs.end_column,
                      RGL_FLAT);
    rgl_arena_add(arena, NULL, &self->spare, game->sequences, RGL_BY_SEQUENCE);
    rgl_arena_add(arena, NULL, &self->magnitude, game->sequences, RGL_BY_SEQUENCE);
    rgl_arena_add(arena, NULL, &self->value, game->sequences, RGL_BY_SEQUENCE);
}

bool rgl_immediate_payoffs(rgl_evaluator *self, size_t player, const double *plan, size_t part,
                           size_t parts)
{
    const rgl_side *side = &self->game->sides[player];
    if (self->uses_public_tree) {
        if (part == 0)
            rgl_public_payoffs(self->game, self->kernels, player, plan, self->value,
                               self->magnitude, self->public_scratch[player]);
        return false;
    }
    double *reaches = self->reaches[player];
    if (reaches)
        rgl_reach_of_others(side, plan, reaches);
    return self->kernels->payoffs(side, reaches ? reaches : plan, self->value, self->magnitude,
                                  part, parts);
}

void rgl_policies_to_plan(const rgl_evaluator *self, const double *policy, double *plan)
{
    for (size_t player = 0; player < self->game->players; player++)
        self->kernels->plan(&self->game->sides[player], policy, plan);
}

void rgl_best_response(rgl_evaluator *self, size_t player, const double *plan, double *policy)
{
    const rgl_side *side = &self->game->sides[player];
    rgl_immediate_payoffs(self, player, plan, 0, 1);
    self->kernels->best_response(side, self->value);
    for (size_t i = 0; i < self->game->states.count; i++) {
        const rgl_state *state = &self->game->states.items[i];
        if (state->player != player)
            continue;
        size_t best = 0;
        for (size_t a = 1; a < state->width; a++) {
            if (self->value[rgl_sequence(state, a)] > self->value[rgl_sequence(state, best)])
                best = a;
        }
        for (size_t a = 0; a < state->width; a++)
            policy[rgl_sequence(state, a)] = a == best;
    }
}

void rgl_counterfactual_values(rgl_evaluator *self, const double *policy, const double *plan)
{
    /* The regrets that the pass also works out go to a scratch array. */
    const rgl_regret_pass pass = {.policy = policy,
                                  .value = self->value,
                                  .magnitude = self->magnitude,
                                  .regret = self->spare};
    for (size_t player = 0; player < self->game->players; player++) {
        const rgl_side *side = &self->game->sides[player];
        rgl_immediate_payoffs(self, player, plan, 0, 1);
        self->kernels->regrets(side, &pass);
    }
}

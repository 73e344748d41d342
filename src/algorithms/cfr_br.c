// SPDX-License-Identifier: GPL-3.0-or-later
// CFR against a best response. Each player learns as in CFR, but against opponents who know that
// player's current policy and exploit it:
//
//     R <- R + r(x, a best response to x)          average <- average + x
//
// Johanson, Bard, Burch and Bowling, "Finding Optimal Abstract Strategies in Extensive-Form Games",
// 2012.
#include "config.h"

#include "algorithms/backup.h"

static void lay_out(rgl_tables *tables, rgl_arena *arena)
{
    rgl_arena_add(arena, NULL, &tables->own, tables->game->sequences, RGL_BY_SEQUENCE);
}

/* The first of the best actions, unless the state is locked. */
static void choose_best(const rgl_tables *tables, const rgl_state *state, double *policy)
{
    const double *value = tables->evaluator->value;
    const bool locked = rgl_is_locked(tables, state->first_sequence);
    size_t best = 0;
    for (size_t a = 1; a < state->width; a++)
        best = value[rgl_sequence(state, a)] > value[rgl_sequence(state, best)] ? a : best;
    for (size_t a = 0; a < state->width; a++)
        policy[rgl_sequence(state, a)] =
            locked ? tables->policy[rgl_sequence(state, a)] : a == best;
}

static void face_best_responses(rgl_tables *tables)
{
    const rgl_game *game = tables->game;
    for (size_t player = 0; player < game->players; player++) {
        rgl_value_best_response(tables, player, tables->plan);
        for (size_t i = 0; i < game->states.count; i++) {
            if (game->states.items[i].player == player)
                choose_best(tables, &game->states.items[i], tables->own);
        }
    }
    rgl_policies_to_plan(tables->evaluator, tables->own, tables->own);
    tables->faced = tables->own;
}

static rgl_phrase describe_values(const rgl_settings *settings)
{
    (void)settings;
    return rgl_phrase_of("In cfr-br the opponent here is a best response to the current policy.");
}

const rgl_algorithm rgl_cfr_br = {
    .lay_out = lay_out,
    .face = face_best_responses,
    .internal = true,
    .describe_values = describe_values,
};

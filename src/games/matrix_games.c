// SPDX-License-Identifier: GPL-3.0-or-later
// The built-in games of one simultaneous move.
#include "config.h"

#include "game/builder_tree.h"
#include "games/builtin.h"

static void build_matrix(rgl_builder *builder, const rgl_matrix_game *matrix)
{
    rgl_builder_matrix(builder, matrix);
    for (builder->latest_state = 0; builder->latest_state < 2; builder->latest_state++)
        rgl_builder_number(builder, "player", builder->latest_state + 1);
}

static void build_rps(rgl_builder *builder, const rgl_game_spec *spec)
{
    (void)spec;
    static const char *const moves[] = {"rock", "paper", "scissors"};
    static const double cells[] = {
        0,  0,  -1, 1,  1,  -1, /* rock */
        1,  -1, 0,  0,  -1, 1,  /* paper */
        -1, 1,  1,  -1, 0,  0,  /* scissors */
    };
    build_matrix(builder, &(rgl_matrix_game){2, {3, 3}, {moves, moves}, cells});
}

static void build_matching_pennies(rgl_builder *builder, const rgl_game_spec *spec)
{
    (void)spec;
    static const char *const sides[] = {"heads", "tails"};
    static const double cells[] = {1, -1, -1, 1, -1, 1, 1, -1};
    build_matrix(builder, &(rgl_matrix_game){2, {2, 2}, {sides, sides}, cells});
}

/* Shapley's game (1964), with a bias that keeps uniform play from being an equilibrium. */
static void build_shapley(rgl_builder *builder, const rgl_game_spec *spec)
{
    (void)spec;
    static const char *const rows[] = {"top", "middle", "bottom"};
    static const char *const columns[] = {"left", "centre", "right"};
    static const double cells[] = {
        1, 0, 0, 1, 0.25, 0.25, /* top */
        0, 0, 1, 0, 0,    1,    /* middle */
        0, 1, 0, 0, 1,    0,    /* bottom */
    };
    build_matrix(builder, &(rgl_matrix_game){2, {3, 3}, {rows, columns}, cells});
}

static void rules(const rgl_game_spec *spec, rgl_buffer *text)
{
    rgl_buffer_add(text, "Both players choose at once. ");
    if (spec->type == &rgl_rps)
        rgl_buffer_add(text,
                       "Paper beats rock, scissors beat paper and rock beats scissors, for 1.");
    else if (spec->type == &rgl_matching_pennies)
        rgl_buffer_add(text, "Player 1 wins 1 if the coins match, and otherwise loses 1.");
    else
        rgl_buffer_add(text, "Player 1 gets 1 on the diagonal, and player 2 gets 1 a step to its "
                             "right. The top right cell pays both 0.25.");
}

const rgl_game_type rgl_rps = {
    .name = "rps", .summary = "rock, paper, scissors", .build = build_rps, .describe = rules};
const rgl_game_type rgl_matching_pennies = {
    .name = "matching-pennies",
    .summary = "player 1 wins if the coins match",
    .build = build_matching_pennies,
    .describe = rules,
};
const rgl_game_type rgl_shapley = {
    .name = "shapley",
    .summary = "general-sum; play runs in circles",
    .build = build_shapley,
    .describe = rules,
};

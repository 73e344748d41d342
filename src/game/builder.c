// SPDX-License-Identifier: GPL-3.0-or-later
// A builder's start and finish.
#include "config.h"

#include "game/builder.h"

#include "game/layout.h"
#include "game/others.h"
#include "game/payoffs.h"
#include "game/tree_rules.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Up to here the sequence form is as quick as a public tree. Saved runs depend on it. */
enum { SMALL_GAME = 10000 };

rgl_builder *rgl_builder_new(const char *name)
{
    rgl_builder *builder = rgl_allocate(1, sizeof *builder);
    if (!builder)
        return NULL;
    builder->small_game = SMALL_GAME;
    builder->game = rgl_allocate(1, sizeof *builder->game);
    if (builder->game) {
        builder->game->name = strdup(name);
        builder->game->self = builder->game;
    }
    /* Label 0 is the empty text, which a zeroed state has as its description. */
    if (!builder->game || !builder->game->name || rgl_builder_label(builder, "") != 0) {
        rgl_builder_free(builder);
        return NULL;
    }
    return builder;
}

void rgl_builder_free(rgl_builder *builder)
{
    if (!builder)
        return;
    rgl_game_free(builder->game);
    free(builder->path.items);
    free(builder->placed.items);
    free(builder->last_user.items);
    rgl_intern_free(&builder->keys);
    rgl_buffer_free(&builder->scratch);
    free(builder);
}

bool rgl_builder_fail(rgl_builder *builder, const char *format, ...)
{
    if (!builder->failed) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(builder->error.message, sizeof builder->error.message, format, arguments);
        va_end(arguments);
    }
    builder->failed = true;
    return false;
}

bool rgl_builder_players(rgl_builder *builder, size_t players)
{
    rgl_game *game = builder->game;
    if (players == game->players && players)
        return !builder->failed;
    if (players < 1 || players > RGL_MAX_PLAYERS)
        return rgl_builder_fail(builder, "the game has %zu players; the limit is 1 to %d", players,
                                RGL_MAX_PLAYERS);
    if (game->players)
        return rgl_builder_fail(builder, "a terminal has %zu payoffs, but the game has %zu players",
                                players, game->players);
    game->players = players;
    for (size_t state = 0; state < game->states.count; state++)
        rgl_builder_check_player(builder, game->states.items[state].player + 1.0);
    return !builder->failed;
}

bool rgl_builder_check_player(rgl_builder *builder, double number)
{
    const size_t most = builder->game->players ? builder->game->players : RGL_MAX_PLAYERS;
    return (number >= 1 && number <= (double)most) ||
           rgl_builder_fail(builder, "there is no player %.0f: the players are 1 %s %zu", number,
                            most == 2 ? "and" : "to", most);
}

bool rgl_builder_tick(rgl_builder *builder)
{
    if (++builder->ticks % 4096 != 0 || builder->failed)
        return !builder->failed;
    const bool lists = builder->expected_ticks > 0;
    builder->failed = builder->interrupted = !rgl_progress_report(
        builder->progress, lists ? "listing the game" : "loading",
        lists ? (double)builder->ticks / builder->expected_ticks : 0, &builder->error);
    return !builder->failed;
}

uint32_t rgl_builder_label(rgl_builder *builder, const char *text)
{
    if (strlen(text) > RGL_MAX_LABEL)
        rgl_builder_fail(builder, "a label is longer than the limit of %d bytes", RGL_MAX_LABEL);
    if (builder->failed)
        return RGL_NONE;
    const uint32_t label = rgl_intern_add_text(&builder->game->labels, text);
    if (label == RGL_NONE ||
        (label == builder->last_user.count && !RGL_PUSH(builder->last_user, RGL_NONE))) {
        rgl_builder_fail(builder, "out of memory");
        return RGL_NONE;
    }
    return label;
}

static double add_up(const double *payoffs, size_t players, bool sizes)
{
    double sum = 0;
    for (size_t player = 0; player < players; player++)
        sum += sizes ? fabs(payoffs[player]) : payoffs[player];
    return sum;
}

static void measure_leaves(rgl_game *game)
{
    /* The smallest payoffs show the sum with the least rounding. */
    const size_t players = game->players;
    const double *first = game->payoffs.items, *end = first + game->payoffs.count,
                 *smallest = first;
    for (const double *leaf = first; leaf < end; leaf += players)
        smallest = add_up(leaf, players, true) < add_up(smallest, players, true) ? leaf : smallest;
    const double sum = players > 2 && fabs(add_up(smallest, players, false)) <
                                          1e-12 * add_up(smallest, players, true)
                           ? 0
                           : add_up(smallest, players, false);
    game->constant_sum = true;
    for (const double *leaf = first; leaf < end; leaf += players)
        game->constant_sum &=
            fabs(add_up(leaf, players, false) - sum) <= 1e-12 * add_up(leaf, players, true);
    game->payoff_sum = game->constant_sum ? sum : 0;
    for (const double *payoff = first; payoff < end; payoff++)
        game->payoff_limit =
            fmax(game->payoff_limit, fabs(*payoff - game->payoff_sum / (double)players));
}

/* Without a tree, payoffs cannot be told from their chances. No counterfactual value exceeds the
 * sum of the entries' sizes, and that is all that the bounds ask of U. */
static void measure_entries(rgl_game *game)
{
    double largest = 0, total = 0;
    game->constant_sum = true;
    for (size_t i = 0; i < game->entries; i++) {
        const double *payoff = &game->entry_payoffs.items[i * game->players];
        game->constant_sum &= add_up(payoff, game->players, false) == 0;
        largest = fmax(largest, fabs(payoff[0]));
        total += fabs(payoff[0]);
    }
    game->payoff_limit = rgl_game_is_matrix(game) ? largest : total;
}

static bool complete(rgl_builder *builder)
{
    rgl_game *game = builder->game;
    game->progress = builder->progress;
    if (game->public_tree)
        return !builder->failed;
    if (builder->path.count)
        rgl_builder_fail(builder, "the tree ends before every move has its node");
    if (!game->nodes.count && !game->entries && !builder->states_only)
        rgl_builder_fail(builder, "the game is empty");
    for (size_t state = 0; !builder->failed && state < game->states.count; state++) {
        if (!builder->placed.items[state])
            rgl_builder_fail(builder, "information set '%.100s' is not in the game",
                             rgl_game_state_name(game, state));
    }
    game->own_attributes = game->attributes.count;
    for (size_t i = 0; !builder->failed && i < game->attributes.count; i++) {
        if (!rgl_settle_attribute(&game->attributes.items[i], game->states.count))
            rgl_builder_fail(builder, "out of memory");
    }
    if (builder->failed)
        return false;
    rgl_intern_free(&builder->keys);
    uint32_t *columns[RGL_MAX_PLAYERS] = {0};
    bool ok = rgl_combine_others(game, columns, builder->progress, &builder->error) &&
              (rgl_lay_out_sequences(game, columns) || RGL_NO_MEMORY(&builder->error));
    for (size_t player = 0; !builder->states_only && player < game->players; player++) {
        ok = ok &&
             rgl_pack_payoffs(game, player, columns[player], builder->progress, &builder->error);
        free(columns[player]);
    }
    if (!ok)
        return false;
    if (!game->nodes.count) {
        measure_entries(game);
        return true;
    }
    game->histories = (double)game->nodes.count;
    measure_leaves(game);
    if (game->states.count != game->players) {
        free(game->entry_actions.items);
        free(game->entry_payoffs.items);
        game->entry_actions.items = NULL;
        game->entry_payoffs.items = NULL;
        game->entries = game->entry_actions.count = game->entry_payoffs.count = 0;
    }
    game->rules = rgl_rules_of_tree(game);
    return game->rules || rgl_builder_fail(builder, "out of memory");
}

rgl_game *rgl_builder_finish(rgl_builder *builder, rgl_error *error)
{
    rgl_game *game = NULL;
    if (builder && complete(builder)) {
        game = builder->game;
        builder->game = NULL;
    } else {
        rgl_error_set(error, "%s", builder ? builder->error.message : "out of memory");
    }
    rgl_builder_free(builder);
    return game;
}

// SPDX-License-Identifier: GPL-3.0-or-later
// A builder's start and finish.
#include "config.h"

#include "game/builder.h"

#include "game/layout.h"
#include "game/payoffs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

rgl_builder *rgl_builder_new(const char *name)
{
    rgl_builder *builder = rgl_allocate(1, sizeof *builder);
    if (!builder)
        return NULL;
    builder->game = rgl_allocate(1, sizeof *builder->game);
    if (builder->game)
        builder->game->name = strdup(name);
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

bool rgl_builder_tick(rgl_builder *builder)
{
    if (++builder->ticks % 4096 == 0 && !builder->failed)
        builder->failed = builder->interrupted =
            !rgl_progress_report(builder->progress, "loading", 0, &builder->error);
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

static double leaf_size(const rgl_leaf *leaf)
{
    return fabs(leaf->payoff[0]) + fabs(leaf->payoff[1]);
}

static void measure_leaves(rgl_game *game)
{
    /* The smallest payoffs show the sum with the least rounding. */
    const rgl_leaf *leaves = game->leaves.items, *smallest = leaves;
    for (size_t i = 0; i < game->leaves.count; i++) {
        if (leaf_size(&leaves[i]) < leaf_size(smallest))
            smallest = &leaves[i];
    }
    const double sum = smallest->payoff[0] + smallest->payoff[1];
    game->constant_sum = true;
    for (size_t i = 0; i < game->leaves.count; i++) {
        if (fabs(leaves[i].payoff[0] + leaves[i].payoff[1] - sum) > 1e-12 * leaf_size(&leaves[i]))
            game->constant_sum = false;
    }
    game->payoff_sum = game->constant_sum ? sum : 0;
    for (size_t i = 0; i < game->leaves.count; i++) {
        for (size_t player = 0; player < RGL_PLAYERS; player++) {
            const double centred = leaves[i].payoff[player] - game->payoff_sum / 2;
            game->payoff_limit = fmax(game->payoff_limit, fabs(centred));
        }
    }
}

/* Without a tree, payoffs cannot be told from their chances. No counterfactual value exceeds the
 * sum of the entries' sizes, and that is all that the bounds ask of U. */
static void measure_entries(rgl_game *game)
{
    double largest = 0, total = 0;
    game->constant_sum = true;
    for (size_t i = 0; i < game->entries.count; i++) {
        const double *payoff = game->entries.items[i].payoff;
        game->constant_sum &= payoff[0] == -payoff[1];
        largest = fmax(largest, fabs(payoff[0]));
        total += fabs(payoff[0]);
    }
    game->payoff_limit = rgl_game_is_matrix(game) ? largest : total;
}

static bool complete(rgl_builder *builder)
{
    rgl_game *game = builder->game;
    if (builder->path.count)
        rgl_builder_fail(builder, "the tree ends before every move has its node");
    if (!game->nodes.count && !game->entries.count)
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
    bool ok = rgl_lay_out_sequences(game) || RGL_NO_MEMORY(&builder->error);
    for (size_t player = 0; ok && player < RGL_PLAYERS; player++)
        ok = rgl_pack_payoffs(game, player, builder->progress, &builder->error);
    if (!ok)
        return false;
    if (!game->nodes.count) {
        measure_entries(game);
        return true;
    }
    measure_leaves(game);
    if (game->states.count != RGL_PLAYERS) {
        free(game->entries.items);
        memset(&game->entries, 0, sizeof game->entries);
    }
    return true;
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

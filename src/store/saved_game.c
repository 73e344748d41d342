// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "store/saved_game.h"

#include "game/builder_states.h"
#include "game/builder_tree.h"
#include "game/listing.h"
#include "games/builtin.h"
#include "games/poker.h"
#include "games/poker_size.h"
#include "lab/must.h"
#include "store/wire.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* RGL_NONE wraps round to 0. */
static void put_action(rgl_buffer *out, uint32_t action)
{
    put_count(out, (uint32_t)(action + 1));
}

static uint32_t get_action(wire *in)
{
    return (uint32_t)get_count(in, RGL_MAX_SEQUENCES) - 1;
}

static void put_node(rgl_buffer *out, const rgl_game *game, size_t index)
{
    const rgl_node *node = &game->nodes.items[index];
    put_count(out, node->kind);
    if (node->kind == RGL_DECISION) {
        put_count(out, node->index);
    } else if (node->kind == RGL_TERMINAL) {
        for (size_t player = 0; player < game->players; player++)
            put_real(out, rgl_leaf_payoffs(game, index)[player]);
    } else {
        const size_t count = rgl_node_children(game, index);
        put_count(out, count);
        for (size_t move = 0; move < count; move++) {
            put_text(out, rgl_move_name(game, index, move));
            put_real(out, rgl_move_probability(game, index, move, NULL));
        }
    }
}

enum { WHOLE_GAME, BUILTIN_GAME, POKER_RULES };

static void put_poker(rgl_buffer *out, const rgl_poker *poker)
{
    const unsigned counts[] = {poker->players, poker->rounds,   poker->ranks,  poker->suits,
                               poker->hole,    poker->no_limit, poker->merged, poker->size_count};
    for (size_t i = 0; i < RGL_COUNT(counts); i++)
        put_count(out, counts[i]);
    for (size_t i = 0; i < poker->size_count; i++)
        put_real(out, poker->sizes[i]);
    for (size_t player = 0; player < poker->players; player++) {
        put_count(out, poker->stack[player]);
        put_count(out, poker->blind[player]);
    }
    for (size_t round = 0; round < poker->rounds; round++) {
        put_count(out, poker->board[round]);
        put_count(out, poker->bet[round]);
        put_count(out, poker->raises[round]);
        put_count(out, poker->first[round]);
    }
}

static uint32_t get_between(wire *in, uint32_t least, uint32_t most)
{
    const uint32_t count = (uint32_t)get_count(in, most);
    in->damaged |= count < least;
    return count;
}

static void get_poker(wire *in, rgl_builder *builder)
{
    rgl_poker poker = {.players = get_between(in, 2, 2)};
    poker.rounds = get_between(in, 1, RGL_MAX_ROUNDS);
    poker.ranks = get_between(in, 1, 13);
    poker.suits = get_between(in, 1, 4);
    poker.hole = get_between(in, 1, RGL_MAX_HOLE);
    poker.no_limit = get_count(in, 1);
    poker.merged = get_count(in, 1);
    poker.size_count = get_between(in, 0, poker.no_limit ? RGL_MAX_SIZES : 0);
    for (size_t i = 0; i < poker.size_count; i++)
        poker.sizes[i] = get_within(in, 0, HUGE_VAL);
    for (size_t player = 0; player < poker.players; player++) {
        poker.stack[player] = get_between(in, 1, poker.no_limit ? INT32_MAX : RGL_NO_STACK);
        poker.blind[player] = get_between(in, 0, poker.stack[player]);
    }
    for (uint32_t round = 0, left = RGL_MAX_BOARD; round < poker.rounds; round++) {
        left -= poker.board[round] = get_between(in, 0, left);
        poker.bet[round] = get_between(in, 0, INT32_MAX);
        poker.raises[round] =
            get_between(in, 0, poker.no_limit || poker.bet[round] ? RGL_NO_CAP : 0);
        poker.first[round] = get_between(in, 0, 1);
    }
    in->damaged |= poker.merged && rgl_suits_matter(&poker);
    if (in->damaged)
        return;
    rgl_buffer text = {0};
    rgl_describe_poker(&poker, &text);
    builder->game->description = text.bytes;
    rgl_build_poker(builder, &poker);
}

void put_game(rgl_buffer *out, const rgl_game *game)
{
    put_text(out, game->name);
    put_count(out, game->builtin ? BUILTIN_GAME : game->public_tree ? POKER_RULES : WHOLE_GAME);
    if (!game->builtin && game->public_tree)
        put_poker(out, rgl_poker_of(game));
    if (game->builtin || game->public_tree)
        return;
    put_count(out, game->merged);
    put_count(out, game->players);
    put_count(out, game->poker);
    put_text(out, game->description ? game->description : "");
    put_real(out, game->big_blind);
    put_text(out, game->usual_features);
    put_count(out, game->states.count);
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        put_count(out, state->player);
        put_text(out, rgl_game_state_name(game, i));
        put_text(out, rgl_game_state_description(game, i));
        put_action(out, state->parent);
        put_count(out, state->width);
        for (size_t a = 0; a < state->width; a++)
            put_text(out, rgl_game_label(game, game->actions.items[state->first_action + a].given));
    }
    put_count(out, game->nodes.count);
    for (size_t i = 0; i < game->nodes.count; i++)
        put_node(out, game, i);
    const size_t entries = game->nodes.count ? 0 : game->entries;
    put_count(out, entries);
    for (size_t i = 0; i < entries * game->players; i++) {
        put_action(out, game->entry_actions.items[i]);
        put_real(out, game->entry_payoffs.items[i]);
    }
}

static void get_state(wire *in, rgl_builder *builder)
{
    const size_t player = get_count(in, builder->game->players - 1);
    const char *name = get_text(in), *description = get_text(in);
    const uint32_t parent = get_action(in);
    const size_t width = get_length(in, RGL_MAX_ACTIONS);
    const char **labels = must_allocate(width, sizeof *labels);
    for (size_t a = 0; a < width; a++)
        labels[a] = get_text(in);
    const uint32_t state = rgl_builder_add_state(builder, player, name, width, labels);
    rgl_builder_describe(builder, "%s", description);
    rgl_builder_place(builder, state, parent);
    free(labels);
}

static void get_node(wire *in, rgl_builder *builder)
{
    const uint64_t kind = get_count(in, RGL_TERMINAL);
    if (kind == RGL_DECISION) {
        const uint64_t state = get_count(in, UINT32_MAX);
        in->damaged |= state >= builder->game->states.count;
        if (!in->damaged)
            rgl_builder_visit(builder, (uint32_t)state);
    } else if (kind == RGL_TERMINAL) {
        double payoffs[RGL_MAX_PLAYERS];
        for (size_t player = 0; player < builder->game->players; player++)
            payoffs[player] = get_real(in);
        rgl_builder_payoffs(builder, builder->game->players, payoffs);
    } else {
        const size_t count = get_length(in, RGL_MAX_HISTORIES);
        const char **labels = must_allocate(count, sizeof *labels);
        double *probabilities = must_allocate(count, sizeof *probabilities);
        for (size_t move = 0; move < count; move++) {
            labels[move] = get_text(in);
            probabilities[move] = get_real(in);
        }
        rgl_builder_chance(builder, count, labels, probabilities);
        free(labels);
        free(probabilities);
    }
}

/* Version 2 has a poker game's blinds only in the words of its rules. */
static double big_blind_in(const char *rules)
{
    static const char lead[] = "They first put in";
    const char *at = strstr(rules, lead);
    double largest = at != NULL;
    for (char *end; at; at = *end == ',' ? end : NULL)
        largest = fmax(largest,
                       (double)(uint32_t)strtoul(at + (*at == ',' ? 1 : strlen(lead)), &end, 10));
    return largest;
}

rgl_game *get_game(wire *in, const rgl_progress *progress, rgl_error *error)
{
    const char *name = get_text(in);
    const uint64_t kind = get_count(in, in->version > 2 ? POKER_RULES : BUILTIN_GAME);
    if (kind == BUILTIN_GAME)
        return rgl_build_game(name, progress, error);
    rgl_builder *builder = rgl_builder_new(name);
    if (!builder)
        out_of_memory();
    builder->progress = progress;
    if (kind == POKER_RULES) {
        get_poker(in, builder);
        return rgl_builder_finish(builder, error);
    }
    builder->game->merged = in->version > 2 && get_count(in, 1);
    in->damaged |=
        !rgl_builder_players(builder, in->version > 1 ? get_count(in, RGL_MAX_PLAYERS) : 2);
    if (in->version > 1) {
        builder->game->poker = get_count(in, 1);
        const char *rules = get_text(in);
        builder->game->description = *rules ? must_copy(rules) : NULL;
        builder->game->big_blind =
            in->version > 2 ? get_within(in, 0, UINT32_MAX) : big_blind_in(rules);
        rgl_builder_usual_features(builder, in->version > 2 ? get_text(in) : "");
    }
    for (size_t left = get_length(in, RGL_MAX_SEQUENCES); left && !in->damaged && !builder->failed;
         left--)
        get_state(in, builder);
    const size_t nodes = get_length(in, RGL_MAX_HISTORIES);
    for (size_t i = 0; i < nodes && !in->damaged && !builder->failed; i++)
        get_node(in, builder);
    for (size_t left = get_length(in, nodes ? 0 : SIZE_MAX);
         left && !in->damaged && !builder->failed; left--) {
        uint32_t actions[RGL_MAX_PLAYERS];
        double payoffs[RGL_MAX_PLAYERS];
        for (size_t player = 0; player < builder->game->players; player++) {
            actions[player] = get_action(in);
            payoffs[player] = get_real(in);
        }
        rgl_builder_add_entry(builder, actions, payoffs);
    }
    in->damaged &= !builder->interrupted; /* it only lost its place */
    return rgl_builder_finish(builder, error);
}

void put_added_attributes(rgl_buffer *out, const rgl_game *game)
{
    const size_t first = game->builtin || game->public_tree ? game->own_attributes : 0;
    put_count(out, game->own_attributes - first);
    put_count(out, game->attributes.count - first);
    for (size_t i = first; i < game->attributes.count; i++) {
        const rgl_attribute *attribute = &game->attributes.items[i];
        put_text(out, attribute->name);
        for (size_t state = 0; state < game->states.count; state++) {
            put_text(out, rgl_attribute_text(attribute, state));
            put_real(out, attribute->numbers.items[attribute->of_state.items[state]]);
        }
    }
}

bool get_list(wire *in, const rgl_game *game)
{
    const bool listed = rgl_list_game(game, "this workspace", in->why);
    in->damaged |= !listed;
    return listed;
}

void get_added_attributes(wire *in, rgl_game *game)
{
    const size_t own =
        game->own_attributes + (in->version > 2 ? get_count(in, RGL_MAX_ATTRIBUTES) : 0);
    for (size_t left = get_length(in, RGL_MAX_ATTRIBUTES - game->attributes.count);
         left && !in->damaged && get_list(in, game); left--) {
        rgl_attribute attribute = rgl_attribute_named(get_text(in));
        bool ok = true;
        for (size_t state = 0; ok && state < game->states.count; state++) {
            const char *text = get_text(in);
            ok = rgl_give_attribute(&attribute, state, text, get_real(in));
        }
        if (!ok || !rgl_settle_attribute(&attribute, game->states.count))
            out_of_memory();
        MUST_PUSH(game->attributes, attribute);
    }
    game->own_attributes = rgl_min_size(own, game->attributes.count);
}

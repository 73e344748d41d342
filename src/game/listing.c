// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/listing.h"

#include "base/machine.h"
#include "base/number.h"
#include "game/builder_states.h"
#include "game/contests.h"
#include "game/enumerate.h"
#include "game/public_states.h"

#include <stdio.h>
#include <stdlib.h>

/* Roughly what a listed game takes, with the arrays of one run. */
enum { BYTES_PER_STATE = 250, BYTES_PER_ACTION = 100 };

static bool adopt_public_tree(rgl_game *game, rgl_rules *rules)
{
    game->rules = rules;
    const rgl_public_tree *tree = game->public_tree = rgl_grow_public_tree(rules);
    if (!tree)
        return false;
    const rgl_public_node *root = rgl_public_root(tree);
    game->states.count = root->states;
    game->histories = 1 + (double)rules->hands + root->histories;
    game->widest = tree->widest;
    game->constant_sum = true;
    game->payoff_limit = tree->payoff_limit;
    for (size_t i = 0; i < rules->attribute_count; i++) {
        rgl_attribute attribute = rgl_attribute_named(rules->attributes[i].name);
        attribute.numeric = !rules->attributes[i].categorical;
        if (!RGL_PUSH(game->attributes, attribute))
            return false;
    }
    game->own_attributes = game->attributes.count;
    return !rgl_game_has_tree(game) || rgl_number_as_listed(game->public_tree);
}

void rgl_builder_usual_features(rgl_builder *builder, const char *formula)
{
    snprintf(builder->game->usual_features, sizeof builder->game->usual_features, "%s", formula);
}

bool rgl_builder_rules(rgl_builder *builder, rgl_rules *rules, double histories)
{
    if (!rules)
        return rgl_builder_fail(builder, "out of memory");
    if (rules->public_rules && histories > builder->small_game) {
        rgl_builder_players(builder, 2);
        return adopt_public_tree(builder->game, rules) ||
               rgl_builder_fail(builder, "out of memory");
    }
    const bool ok = rgl_enumerate(builder, rules);
    rgl_rules_free(rules);
    return ok;
}

typedef struct lister {
    const rgl_public_tree *tree;
    rgl_builder *builder;
    const rgl_game *listed;
} lister;

/* Until the sequences are laid out, the tree's `sequences` hold actions. */
static rgl_next add_states(void *context, const rgl_spot *spot)
{
    const lister *work = context;
    const rgl_public_tree *tree = work->tree;
    const size_t player = spot->node->mover;
    for (uint32_t hand = 0; rgl_is_decision(spot->node) && hand < tree->hands; hand++) {
        if (!rgl_hand_is_possible(tree, spot, hand))
            continue;
        const rgl_position at = rgl_holding(tree->rules, spot->at, hand);
        const uint32_t state = rgl_add_ruled_state(work->builder, tree->rules, &at);
        uint32_t *actions = tree->sequences[player];
        const size_t last = spot->last_row[player];
        if (!rgl_builder_place(work->builder, state,
                               last == RGL_NO_ROW ? RGL_NONE : actions[last * tree->hands + hand]))
            return RGL_STOP_VISITING;
        for (uint32_t a = 0; a < at.moves; a++)
            actions[(spot->row[player] + a) * tree->hands + hand] =
                work->builder->game->states.items[state].first_action + a;
    }
    return RGL_GO_DEEPER;
}

/* A hand that is not possible gets a sequence that nothing else uses. */
static rgl_next map_sequences(void *context, const rgl_spot *spot)
{
    const lister *work = context;
    const rgl_public_tree *tree = work->tree;
    const size_t player = spot->node->mover;
    size_t place = spot->state;
    for (uint32_t hand = 0; rgl_is_decision(spot->node) && hand < tree->hands; hand++) {
        const rgl_state *state =
            rgl_hand_is_possible(tree, spot, hand)
                ? &work->listed->states.items[rgl_state_in_place(tree, place++)]
                : NULL;
        for (size_t a = 0; a < spot->node->moves; a++)
            tree->sequences[player][(spot->row[player] + a) * tree->hands + hand] =
                (uint32_t)(state ? rgl_sequence(state, a) : work->listed->sides[player].end - 1);
    }
    return RGL_GO_DEEPER;
}

static rgl_game *build_list(const rgl_game *game, rgl_error *error)
{
    rgl_public_tree *tree = game->public_tree;
    rgl_builder *builder = rgl_builder_new(game->name);
    if (!builder)
        return rgl_builder_finish(NULL, error);
    builder->progress = game->progress;
    builder->expected_ticks = rgl_game_has_tree(game) ? game->histories + (double)game->states.count
                                                      : (double)game->states.count;
    builder->states_only = !rgl_game_has_tree(game);
    for (size_t player = 0; player < 2; player++) {
        free(tree->sequences[player]); /* from a try that was interrupted */
        tree->sequences[player] = rgl_allocate(
            rgl_public_root(tree)->rows[player] * tree->hands + RGL_LINE, sizeof(uint32_t));
        if (!tree->sequences[player])
            rgl_builder_fail(builder, "out of memory");
    }
    if (!builder->states_only)
        rgl_enumerate(builder, game->rules);
    else if (rgl_builder_players(builder, 2))
        rgl_visit_spots(tree, add_states, &(lister){tree, builder, NULL});
    rgl_game *listed = rgl_builder_finish(builder, error);
    if (listed)
        rgl_visit_spots(tree, map_sequences, &(lister){tree, NULL, listed});
    return listed;
}

static void swap_bytes(void *a, void *b, size_t size)
{
    for (unsigned char *left = a, *right = b; size > 0; size--, left++, right++) {
        const unsigned char kept = *left;
        *left = *right;
        *right = kept;
    }
}

#define TAKE(field) swap_bytes(&game->field, &listed->field, sizeof game->field)

static void take_list(rgl_game *game, rgl_game *listed)
{
    TAKE(state_names);
    TAKE(labels);
    TAKE(states.items);
    TAKE(actions);
    TAKE(sequences);
    TAKE(parents);
    TAKE(sides);
    TAKE(nodes);
    TAKE(outcomes);
    TAKE(payoffs);
    for (size_t i = 0; i < listed->attributes.count; i++) {
        TAKE(attributes.items[i].levels);
        TAKE(attributes.items[i].numbers);
        TAKE(attributes.items[i].of_state);
    }
}

bool rgl_can_list(const rgl_game *game, const char *purpose, rgl_error *error)
{
    if (rgl_game_is_listed(game) || rgl_game_has_tree(game))
        return true;
    const double actions = rgl_count_actions(game);
    const double bytes = BYTES_PER_STATE * (double)game->states.count + BYTES_PER_ACTION * actions;
    return (bytes <= rgl_memory_for_a_table() && actions < INT32_MAX / 16) ||
           RGL_FAIL(error,
                    "%s needs a list of all %s states, which would take %s, and there is room for "
                    "%s. Load a smaller game, or look at this one with 'inspect' and 'strategy'",
                    purpose, rgl_grouped(game->states.count).text, rgl_bytes(bytes).text,
                    rgl_bytes(rgl_memory_for_a_table()).text);
}

bool rgl_list_game(const rgl_game *game, const char *purpose, rgl_error *error)
{
    rgl_public_tree *tree = game->public_tree;
    if (rgl_game_is_listed(game))
        return true;
    if (!rgl_can_list(game, purpose, error) || !rgl_prepare_contests(tree, error))
        return false;
    pthread_mutex_lock(&tree->making);
    rgl_game *listed = tree->is_listed ? NULL : build_list(game, error);
    if (listed) {
        take_list(game->self, listed);
        tree->is_listed = true;
    }
    pthread_mutex_unlock(&tree->making);
    rgl_game_free(listed);
    return tree->is_listed;
}

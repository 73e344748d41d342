// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/tree_rules.h"

#include <string.h>

typedef struct tree_rules {
    rgl_rules rules;
    const rgl_game *game;
    uint32_t action_of_identity[];
} tree_rules;

static const rgl_game *game_of(const rgl_rules *rules)
{
    return ((const tree_rules *)rules)->game;
}

size_t rgl_node_at(const rgl_position *at)
{
    size_t node;
    memcpy(&node, at->own, sizeof node);
    return node;
}

rgl_position rgl_position_of_node(const rgl_game *game, size_t node)
{
    const rgl_node *given = &game->nodes.items[node];
    rgl_position at = {.mover = RGL_NOBODY_MOVES};
    if (given->kind == RGL_DECISION) {
        at.mover = game->states.items[given->index].player;
        at.moves = game->states.items[given->index].width;
    } else if (given->kind == RGL_CHANCE) {
        at.mover = RGL_CHANCE_MOVES;
        at.moves = (uint32_t)rgl_node_children(game, node);
    }
    memcpy(at.own, &node, sizeof node);
    return at;
}

static void start(const rgl_rules *rules, rgl_position *at)
{
    *at = rgl_position_of_node(game_of(rules), 0);
}

static void apply(const rgl_rules *rules, rgl_position *at, uint32_t move)
{
    *at =
        rgl_position_of_node(game_of(rules), rgl_node_child(game_of(rules), rgl_node_at(at), move));
}

static void name_move(const rgl_rules *rules, const rgl_position *at, uint32_t move,
                      rgl_buffer *text)
{
    rgl_buffer_add(text, rgl_move_name(game_of(rules), rgl_node_at(at), move));
}

static double chance(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    return rgl_move_probability(game_of(rules), rgl_node_at(at), move, NULL);
}

static uint64_t key(const rgl_rules *rules, const rgl_position *at)
{
    return game_of(rules)->nodes.items[rgl_node_at(at)].index;
}

static uint32_t action(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    const rgl_game *game = game_of(rules);
    const rgl_action *given =
        &game->actions.items[game->states.items[key(rules, at)].first_action + move];
    return ((const tree_rules *)rules)->action_of_identity[given->identity] - 1;
}

static void name_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    rgl_buffer_add(text, rgl_game_state_name(game_of(rules), key(rules, at)));
}

static void describe_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    rgl_buffer_add(text, rgl_game_state_description(game_of(rules), key(rules, at)));
}

static double payoff(const rgl_rules *rules, const rgl_position *at, size_t player)
{
    return rgl_leaf_payoffs(game_of(rules), rgl_node_at(at))[player];
}

static const rgl_rules_type tree_type = {
    .start = start,
    .apply = apply,
    .name_move = name_move,
    .chance = chance,
    .key = key,
    .action = action,
    .name_state = name_state,
    .describe_state = describe_state,
    .payoff = payoff,
};

rgl_rules *rgl_rules_of_tree(const rgl_game *game)
{
    tree_rules *made =
        rgl_allocate(sizeof *made + rgl_intern_count(&game->labels) * sizeof(uint32_t), 1);
    if (!made)
        return NULL;
    made->rules = (rgl_rules){&tree_type, .players = game->players};
    made->game = game;
    for (size_t i = 0; i < game->actions.count; i++) {
        uint32_t *number = &made->action_of_identity[game->actions.items[i].identity]; /* from 1 */
        if (!*number)
            *number = (uint32_t)++made->rules.actions;
    }
    return &made->rules;
}

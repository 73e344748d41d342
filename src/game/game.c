// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/game.h"

#include "game/unlisted.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void rgl_game_free(rgl_game *game)
{
    if (!game)
        return;
    for (size_t player = 0; player < RGL_MAX_PLAYERS; player++) {
        rgl_side *side = &game->sides[player];
        free(side->blocks.items);
        free(side->others.items);
        free(side->payoffs.panels.items);
        free(side->payoffs.strips.items);
        free(side->payoffs.column_starts);
        free(side->payoffs.by_column);
        free(side->payoffs.patterns);
    }
    for (size_t i = 0; i < game->attributes.count; i++)
        rgl_free_attribute(&game->attributes.items[i]);
    free(game->attributes.items);
    for (size_t i = 0; i < game->starts.count; i++) {
        free(game->starts.items[i].name);
        free(game->starts.items[i].policy);
    }
    free(game->starts.items);
    rgl_intern_free(&game->state_names);
    rgl_intern_free(&game->labels);
    free(game->name);
    free(game->states.items);
    free(game->actions.items);
    free(game->parents);
    free(game->nodes.items);
    free(game->outcomes.items);
    free(game->payoffs.items);
    free(game->entry_actions.items);
    free(game->entry_payoffs.items);
    free(game->description);
    rgl_free_public_tree(game->public_tree);
    rgl_rules_free(game->rules);
    rgl_buffer_free(&game->remarks);
    free(game);
}

const char *rgl_game_name(const rgl_game *game)
{
    return game->name;
}

const char *rgl_game_remarks(const rgl_game *game)
{
    return rgl_buffer_text(&game->remarks);
}

size_t rgl_game_players(const rgl_game *game)
{
    return game->players;
}

size_t rgl_game_states(const rgl_game *game)
{
    return game->states.count;
}

double rgl_count_actions(const rgl_game *game)
{
    return (double)(game->public_tree ? rgl_public_root(game->public_tree)->actions
                                      : game->actions.count);
}

/* A suit's letter follows a rank. The first move of a round follows a colon or a slash. */
rgl_phrase rgl_strip_suits(const char *name)
{
    rgl_phrase bare = {""};
    bool in_cards = true, after_rank = false;
    for (size_t length = 0; *name && length + 1 < sizeof bare.text; name++) {
        if (*name == ':' || *name == '/')
            in_cards = isupper((unsigned char)name[1]) || isdigit((unsigned char)name[1]);
        if (!in_cards || !after_rank || !strchr("shdc", *name))
            bare.text[length++] = *name;
        after_rank = isupper((unsigned char)*name) || isdigit((unsigned char)*name);
    }
    return bare;
}

bool rgl_game_find_state(const rgl_game *game, const char *name, size_t *state)
{
    const rgl_phrase bare = game->merged ? rgl_strip_suits(name) : (rgl_phrase){""};
    name = game->merged && strlen(name) < sizeof bare.text ? bare.text : name;
    if (!rgl_game_is_listed(game))
        return rgl_find_unlisted_state(game->public_tree, name, state);
    const uint32_t found = rgl_intern_find_text(&game->state_names, name);
    if (found == RGL_NONE)
        return false;
    *state = found;
    return true;
}

static const char *ask_for_text(const rgl_game *game, size_t state,
                                void (*write)(const rgl_rules *, const rgl_position *,
                                              rgl_buffer *))
{
    const rgl_position at = rgl_state_position(game->public_tree, state);
    rgl_buffer text = {0};
    write(game->rules, &at, &text);
    return rgl_lasting_text(game->public_tree, &text);
}

const char *rgl_game_state_name(const rgl_game *game, size_t state)
{
    if (!rgl_game_is_listed(game))
        return ask_for_text(game, state, game->rules->type->name_state);
    return rgl_intern_key(&game->state_names, state);
}

int rgl_game_state_player(const rgl_game *game, size_t state)
{
    if (!rgl_game_is_listed(game))
        return (int)rgl_state_position(game->public_tree, state).mover + 1;
    return (int)game->states.items[state].player + 1;
}

size_t rgl_game_actions(const rgl_game *game, size_t state)
{
    if (!rgl_game_is_listed(game))
        return rgl_state_position(game->public_tree, state).moves;
    return game->states.items[state].width;
}

const char *rgl_game_label(const rgl_game *game, uint32_t label)
{
    return rgl_intern_key(&game->labels, label);
}

const char *rgl_game_action_name(const rgl_game *game, size_t state, size_t action)
{
    if (!rgl_game_is_listed(game)) {
        const rgl_position at = rgl_state_position(game->public_tree, state);
        rgl_buffer text = {0};
        game->rules->type->name_move(game->rules, &at, (uint32_t)action, &text);
        return rgl_lasting_text(game->public_tree, &text);
    }
    const size_t index = game->states.items[state].first_action + action;
    return rgl_game_label(game, game->actions.items[index].name);
}

const char *rgl_game_state_description(const rgl_game *game, size_t state)
{
    if (!rgl_game_is_listed(game))
        return ask_for_text(game, state, game->rules->type->describe_state);
    return rgl_game_label(game, game->states.items[state].description);
}

rgl_attribute_value rgl_state_attribute(const rgl_game *game, size_t attribute, size_t state)
{
    const rgl_attribute *listed = &game->attributes.items[attribute];
    if (rgl_game_is_listed(game))
        return (rgl_attribute_value){rgl_attribute_text(listed, state),
                                     listed->numbers.items[listed->of_state.items[state]]};
    const rgl_position at = rgl_state_position(game->public_tree, state);
    const double value = rgl_attribute_at(game->rules, &at, attribute);
    rgl_buffer text = {0};
    rgl_name_value(game->rules, attribute, value, &text);
    return (rgl_attribute_value){rgl_lasting_text(game->public_tree, &text),
                                 listed->numeric ? value : (double)NAN};
}

size_t rgl_action_sequence(const rgl_game *game, size_t player, uint32_t action)
{
    if (action == RGL_NONE)
        return game->sides[player].root;
    const rgl_state *state = &game->states.items[game->actions.items[action].state];
    return rgl_sequence(state, action - state->first_action);
}

bool rgl_game_is_matrix(const rgl_game *game)
{
    bool matrix = game->states.count == game->players && game->entries;
    for (size_t i = 0; matrix && i < game->entry_actions.count; i++)
        matrix = game->entry_actions.items[i] != RGL_NONE;
    return matrix;
}

size_t rgl_matrix_state(const rgl_game *game, size_t player)
{
    size_t state = 0;
    while (game->states.items[state].player != player)
        state++;
    return state;
}

size_t rgl_node_children(const rgl_game *game, size_t node)
{
    const rgl_node *nodes = game->nodes.items;
    size_t count = 0;
    for (size_t child = node + 1; child < nodes[node].end; child = nodes[child].end)
        count++;
    return count;
}

size_t rgl_node_child(const rgl_game *game, size_t node, size_t move)
{
    size_t child = node + 1;
    for (; move > 0; move--)
        child = game->nodes.items[child].end;
    return child;
}

size_t rgl_node_move(const rgl_game *game, size_t node)
{
    const rgl_node *nodes = game->nodes.items;
    size_t move = 0;
    for (size_t child = nodes[node].parent + 1; child != node; child = nodes[child].end)
        move++;
    return move;
}

const char *rgl_move_name(const rgl_game *game, size_t node, size_t move)
{
    const rgl_node *at = &game->nodes.items[node];
    if (at->kind == RGL_CHANCE)
        return rgl_game_label(game, game->outcomes.items[at->index + move].label);
    return rgl_game_action_name(game, at->index, move);
}

double rgl_move_probability(const rgl_game *game, size_t node, size_t move, const double *policy)
{
    const rgl_node *at = &game->nodes.items[node];
    if (at->kind == RGL_CHANCE)
        return game->outcomes.items[at->index + move].probability;
    return policy[rgl_sequence(&game->states.items[at->index], move)];
}

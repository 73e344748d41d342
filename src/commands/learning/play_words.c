// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/learning/play_words.h"

#include <stdlib.h>
#include <string.h>

#include "commands/inspecting/histories.h"
#include "games/builtin.h"
#include "lab/must.h"

/* The nodes on the way to one, itself first and without the root. */
typedef RGL_ARRAY(size_t) path;

const char *spoken_action(const rgl_game *game, size_t state, size_t action)
{
    const char *name = rgl_game_action_name(game, state, action);
    if (!game->poker || strcmp(rgl_game_action_name(game, state, 0), "fold") == 0)
        return name;
    return strcmp(name, "call") == 0 ? "check" : strcmp(name, "raise") == 0 ? "bet" : name;
}

static path path_to(const rgl_game *game, size_t node)
{
    path nodes = {0};
    for (; node != 0; node = game->nodes.items[node].parent)
        MUST_PUSH(nodes, node);
    return nodes;
}

static const char *move_to(const rgl_game *game, size_t node)
{
    return rgl_move_name(game, game->nodes.items[node].parent, rgl_node_move(game, node));
}

static rgl_phrase name_player(const rgl_game *game, size_t mover, size_t player)
{
    return mover == player      ? rgl_phrase_of("you")
           : game->players == 2 ? rgl_phrase_of("they")
                                : rgl_phrase_of("player %zu", mover + 1);
}

/* Poker and liar's dice open with a chance move for each player. */
static bool deals_hands(const rgl_game *game)
{
    return game->poker || (game->builtin && rgl_game_type_of(game->name) == &rgl_liars_dice);
}

/* "you bet", "player 3 passes", "they play 4". */
static void tell_action(const rgl_game *game, size_t node, bool known, size_t player,
                        rgl_buffer *text)
{
    const size_t state = game->nodes.items[game->nodes.items[node].parent].index,
                 mover = game->states.items[state].player;
    const char *name = spoken_action(game, state, rgl_node_move(game, node)),
               *ending = mover != player && game->players > 2 ? "s" : "";
    rgl_buffer_add(text, name_player(game, mover, player).text);
    if (!known)
        rgl_buffer_printf(text, " move%s in secret", ending);
    else if (game->poker && !strpbrk(name, "0123456789"))
        rgl_buffer_printf(text, " %s%s%s", name, *ending && rgl_ends_with(name, "s") ? "e" : "",
                          ending);
    else
        rgl_buffer_printf(text, " play%s %s", ending, name);
}

/* `hidden` is by place in the path. It is NULL once the hand is over, when the deal is told too. */
static void tell_moves(const rgl_game *game, const path *nodes, const bool *hidden, size_t player,
                       rgl_buffer *text)
{
    for (size_t turn = 0; turn < nodes->count; turn++) {
        const size_t back = nodes->count - 1 - turn, node = nodes->items[back];
        const bool known = !hidden || !hidden[back],
                   is_chance = game->nodes.items[game->nodes.items[node].parent].kind == RGL_CHANCE,
                   is_deal = is_chance && deals_hands(game) && turn < game->players;
        if (is_chance && (!known || !*move_to(game, node) || (is_deal && hidden)))
            continue;
        rgl_buffer_add(text, text->length ? ", " : "");
        if (is_deal)
            rgl_buffer_printf(text, "%s get%s %s", name_player(game, turn, player).text,
                              turn != player && game->players > 2 ? "s" : "", move_to(game, node));
        else if (is_chance)
            rgl_buffer_printf(text, "%s %s", game->poker ? "the board shows" : "chance picks",
                              move_to(game, node));
        else
            tell_action(game, node, known, player, text);
    }
}

void tell_hand(const rgl_game *game, size_t node, size_t player, rgl_buffer *text)
{
    const path nodes = path_to(game, node);
    tell_moves(game, &nodes, NULL, player, text);
    free(nodes.items);
}

/* A past move is known only if every history of the state has it. Histories are compared from
 * their ends, and if their shapes differ even the number of moves is hidden. */
void tell_known_moves(const rgl_game *game, size_t node, rgl_buffer *text)
{
    const rgl_node *nodes = game->nodes.items;
    const size_t state = nodes[node].index;
    path own = path_to(game, node);
    bool *hidden = must_allocate(own.count + 1, sizeof *hidden);
    for (size_t other = 0; other < game->nodes.count && own.count; other++) {
        if (!is_node_of(game, other, state))
            continue;
        size_t back = 0, at = other;
        bool alike = true;
        for (; at != 0 && back < own.count; at = nodes[at].parent, back++) {
            hidden[back] |= strcmp(move_to(game, own.items[back]), move_to(game, at)) != 0;
            alike &= nodes[nodes[own.items[back]].parent].kind == nodes[nodes[at].parent].kind;
        }
        own.count = at == 0 && back == own.count && alike ? own.count : 0;
    }
    tell_moves(game, &own, hidden, game->states.items[state].player, text);
    free(hidden);
    free(own.items);
}

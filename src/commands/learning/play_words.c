// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/learning/play_words.h"

#include "games/builtin.h"
#include "lab/must.h"

#include <stdlib.h>
#include <string.h>

const char *spoken_action(const rgl_game *game, size_t state, size_t action)
{
    const char *name = rgl_game_action_name(game, state, action);
    if (!game->poker || strcmp(rgl_game_action_name(game, state, 0), "fold") == 0)
        return name;
    return strcmp(name, "call") == 0 ? "check" : strcmp(name, "raise") == 0 ? "bet" : name;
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

static rgl_phrase move_at(const rgl_history *hand, size_t step)
{
    const rgl_rules *rules = hand->game->rules;
    rgl_buffer name = {0};
    rules->type->name_move(rules, &hand->steps.items[step].from, hand->steps.items[step].move,
                           &name);
    const rgl_phrase copy = rgl_phrase_of("%s", rgl_buffer_text(&name));
    rgl_buffer_free(&name);
    return copy;
}

static bool is_by_chance(const rgl_history *hand, size_t step)
{
    return hand->steps.items[step].from.mover == RGL_CHANCE_MOVES;
}

/* "you bet", "player 3 passes", "they play 4". */
static void tell_action(const rgl_history *hand, size_t step, bool known, size_t player,
                        rgl_buffer *text)
{
    const rgl_game *game = hand->game;
    const size_t mover = hand->steps.items[step].from.mover;
    const char *name =
                   spoken_action(game, rgl_state_at_step(hand, step), hand->steps.items[step].move),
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

/* `hidden` is by step. It is NULL once the hand is over, when the deal is told too. */
static void tell_moves(const rgl_history *hand, const bool *hidden, size_t player, rgl_buffer *text)
{
    const rgl_game *game = hand->game;
    for (size_t step = 0; step < hand->steps.count; step++) {
        const rgl_phrase move = move_at(hand, step);
        const bool known = !hidden || !hidden[step], is_chance = is_by_chance(hand, step);
        const bool is_deal = is_chance && deals_hands(game) && step < game->players;
        if (is_chance && (!known || !*move.text || (is_deal && hidden)))
            continue;
        rgl_buffer_add(text, text->length ? ", " : "");
        if (is_deal)
            rgl_buffer_printf(text, "%s get%s %s", name_player(game, step, player).text,
                              step != player && game->players > 2 ? "s" : "", move.text);
        else if (is_chance)
            rgl_buffer_printf(text, "%s %s", game->poker ? "the board shows" : "chance picks",
                              move.text);
        else
            tell_action(hand, step, known, player, text);
    }
}

void tell_hand(const rgl_history *hand, size_t player, rgl_buffer *text)
{
    tell_moves(hand, NULL, player, text);
}

typedef struct secrets {
    const rgl_history *hand;
    bool *hidden; /* by step */
    bool shapes_differ;
} secrets;

static void compare_history(void *context, const rgl_history *other)
{
    secrets *found = context;
    found->shapes_differ |= other->steps.count != found->hand->steps.count;
    for (size_t step = 0; !found->shapes_differ && step < other->steps.count; step++) {
        found->hidden[step] |=
            strcmp(move_at(found->hand, step).text, move_at(other, step).text) != 0;
        found->shapes_differ = is_by_chance(found->hand, step) != is_by_chance(other, step);
    }
}

/* A past move is known only if every history of the state has it. If their shapes differ, even the
 * number of moves is hidden. */
void tell_known_moves(const rgl_history *hand, rgl_buffer *text)
{
    secrets found = {hand, .hidden = must_allocate(hand->steps.count, sizeof(bool))};
    if (!rgl_visit_histories(hand->game, rgl_history_state(hand), compare_history, &found))
        out_of_memory();
    if (!found.shapes_differ)
        tell_moves(hand, found.hidden, hand->now.mover, text);
    free(found.hidden);
}

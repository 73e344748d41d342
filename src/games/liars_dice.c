// SPDX-License-Identifier: GPL-3.0-or-later
// Liar's dice. A bid claims that so many of all the dice show a face. Each player in turn bids
// higher or calls the last bid a lie.
#include "config.h"

#include "game/builder_states.h"
#include "games/builtin.h"
#include "games/cards.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIDES, DICE, WILD };
enum {
    MOST_SIDES = 9,
    MOST_DICE = 5,
    MOST_BIDS = 24,
    MOST_ROLLS = 32
}; /* the limit allows no more */

typedef struct cup {
    rgl_builder *builder;
    unsigned sides, dice, bids;
    bool wild; /* the highest face counts as any */
    size_t rolls;
    rgl_card_name roll_names[MOST_ROLLS], bid_names[MOST_BIDS]; /* a roll is its faces, rising */
    double chances[MOST_ROLLS];
    const char *actions[MOST_BIDS + 1]; /* the bids in rising order, then the call */
    const char *rolled[2];
    rgl_buffer bidding;
} cup;

/* `face` counts from 1. */
static unsigned showing(const cup *game, size_t player, unsigned face)
{
    unsigned count = 0;
    for (const char *die = game->rolled[player]; face && *die; die++)
        count += *die == (char)('0' + face) || (game->wild && *die == (char)('0' + game->sides));
    return count;
}

static void call(const cup *game, size_t caller, unsigned bid)
{
    const unsigned quantity = bid / game->sides + 1, face = bid % game->sides + 1;
    const size_t winner =
        showing(game, 0, face) + showing(game, 1, face) >= quantity ? 1 - caller : caller;
    rgl_builder_terminal(game->builder, winner == 0 ? 1 : -1, winner == 0 ? -1 : 1);
}

static void describe(const cup *game, size_t player, unsigned lowest_bid, unsigned bids)
{
    const char *roll = game->rolled[player], *bid = bids ? game->actions[lowest_bid - 1] : "";
    const unsigned face = bids ? (lowest_bid - 1) % game->sides + 1 : 0;
    rgl_builder_describe(game->builder, "player %zu rolled %s, %s%s", player + 1, roll,
                         bids ? "facing a bid of " : "first to bid", bid);
    rgl_builder_number(game->builder, "die", (double)strtol(roll, NULL, 10));
    rgl_builder_rank(game->builder, "bid", bids ? bid : "none", lowest_bid);
    rgl_builder_number(game->builder, "quantity", bids ? (lowest_bid - 1) / game->sides + 1 : 0);
    rgl_builder_number(game->builder, "face", face);
    rgl_builder_number(game->builder, "matches", showing(game, player, face));
    rgl_builder_number(game->builder, "bids", bids);
    rgl_builder_category(game->builder, "bidding",
                         bids ? rgl_buffer_text(&game->bidding) : "start");
}

static void take_turn(cup *game, unsigned bids, unsigned lowest_bid)
{
    const size_t player = bids % 2, length = game->bidding.length;
    const rgl_phrase state =
        rgl_phrase_of("%s:%s", game->rolled[player], rgl_buffer_text(&game->bidding));
    rgl_builder_decision(game->builder, (int)player + 1, state.text,
                         game->bids - lowest_bid + (bids > 0), game->actions + lowest_bid);
    if (rgl_builder_wants_description(game->builder))
        describe(game, player, lowest_bid, bids);
    for (unsigned bid = lowest_bid; bid < game->bids && !game->builder->failed; bid++) {
        rgl_buffer_join(&game->bidding, "-", game->actions[bid]);
        take_turn(game, bids + 1, bid + 1);
        rgl_buffer_truncate(&game->bidding, length);
    }
    if (bids)
        call(game, player, lowest_bid - 1);
}

/* The order of the dice does not matter, so a roll has the chance of all its orders. */
static void list_rolls(cup *game, rgl_card_name roll, unsigned done, double chance)
{
    if (done == game->dice) {
        game->roll_names[game->rolls] = roll;
        game->chances[game->rolls++] = chance;
        return;
    }
    for (unsigned face = done ? (unsigned)(roll.text[done - 1] - '0') : 1; face <= game->sides;
         face++) {
        roll.text[done] = (char)('0' + face);
        const size_t alike = strlen(strchr(roll.text, roll.text[done]));
        list_rolls(game, roll, done + 1, chance * (done + 1) / (double)(alike * game->sides));
    }
}

static void build(rgl_builder *builder, const rgl_game_spec *spec)
{
    cup game = {builder, spec->value[SIDES], spec->value[DICE],
                2 * spec->value[DICE] * spec->value[SIDES], .wild = !spec->value[WILD]};
    for (unsigned bid = 0; bid < game.bids; bid++) {
        snprintf(game.bid_names[bid].text, sizeof game.bid_names[bid].text, "%ux%c",
                 bid / game.sides % 100 + 1, (char)('1' + bid % game.sides));
        game.actions[bid] = game.bid_names[bid].text;
    }
    game.actions[game.bids] = "liar";
    list_rolls(&game, (rgl_card_name){""}, 0, 1);
    const char *rolls[MOST_ROLLS];
    for (size_t i = 0; i < game.rolls; i++)
        rolls[i] = game.roll_names[i].text;

    rgl_builder_chance(builder, game.rolls, rolls, game.chances);
    for (size_t first = 0; first < game.rolls; first++) {
        rgl_builder_chance(builder, game.rolls, rolls, game.chances);
        for (size_t second = 0; second < game.rolls; second++) {
            game.rolled[0] = rolls[first];
            game.rolled[1] = rolls[second];
            take_turn(&game, 0, 0);
        }
    }
    if (game.bidding.failed)
        rgl_builder_fail(builder, "out of memory");
    rgl_buffer_free(&game.bidding);
}

/* Every set of bids is one history, and each but the empty one can be called. */
static double histories(const rgl_game_spec *spec)
{
    double rolls = 1;
    for (unsigned die = 1; die <= spec->value[DICE]; die++)
        rolls = rolls * (spec->value[SIDES] - 1 + die) / die;
    return 1 + rolls +
           rolls * rolls * (2 * pow(4, (double)spec->value[DICE] * spec->value[SIDES]) - 1);
}

static void rules(const rgl_game_spec *spec, rgl_buffer *text)
{
    rgl_buffer_printf(
        text,
        "Each of two players rolls %u %s of %u sides, in secret. A bid such as 2x3 claims that at "
        "least two of all the dice show a 3. Bids rise by quantity, and then by face. Instead of "
        "bidding, a player may call the last bid a lie, and whoever is right wins 1. %s",
        spec->value[DICE], spec->value[DICE] == 1 ? "die" : "dice", spec->value[SIDES],
        spec->value[WILD] ? "No face is wild."
                          : "The highest face is wild: it counts as any face.");
}

const rgl_game_type rgl_liars_dice = {
    .name = "liars-dice",
    .summary = "one die each; bid or call a lie",
    .options = {{"sides", 6, .least = 2, .most = MOST_SIDES},
                {"dice", 1, .least = 1, .most = MOST_DICE},
                {"wild", .choices = {"on", "off"}}},
    .histories = histories,
    .build = build,
    .describe = rules,
};

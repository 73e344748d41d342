// SPDX-License-Identifier: GPL-3.0-or-later
// Liar's dice with one die each. A bid claims that so many dice show a face, and the highest face
// is wild. Each player in turn bids higher or calls the last bid a lie.
#include "config.h"

#include "game/builder_states.h"
#include "games/builtin.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { DICE = 2, MOST_SIDES = 9, MOST_BIDS = DICE * MOST_SIDES };

typedef struct cup {
    rgl_builder *builder;
    unsigned sides, bids, dice[DICE];
    rgl_card_name bid_names[MOST_BIDS];
    const char *actions[MOST_BIDS + 1]; /* the bids in rising order, then the call */
    rgl_buffer state[RGL_PLAYERS];      /* the player's die, then the bids so far */
} cup;

static void call(const cup *game, size_t caller, unsigned bid)
{
    const unsigned quantity = bid / game->sides + 1, face = bid % game->sides;
    unsigned showing = 0;
    for (size_t die = 0; die < DICE; die++)
        showing += game->dice[die] == face || game->dice[die] == game->sides - 1;
    const size_t winner = showing >= quantity ? 1 - caller : caller;
    rgl_builder_terminal(game->builder, winner == 0 ? 1 : -1, winner == 0 ? -1 : 1);
}

static void give_attributes(const cup *game, size_t player, unsigned lowest_bid)
{
    const char *bidding = strchr(rgl_buffer_text(&game->state[player]), ':');
    const unsigned die = game->dice[player],
                   face = lowest_bid ? (lowest_bid - 1) % game->sides + 1 : 0;
    unsigned bids = 0;
    for (const char *at = bidding; at && *at; at++)
        bids += *at == 'x';
    rgl_builder_number(game->builder, "die", die + 1);
    rgl_builder_rank(game->builder, "bid", lowest_bid ? game->actions[lowest_bid - 1] : "none",
                     lowest_bid);
    rgl_builder_number(game->builder, "quantity",
                       lowest_bid ? (lowest_bid - 1) / game->sides + 1 : 0);
    rgl_builder_number(game->builder, "face", face);
    rgl_builder_number(game->builder, "matches",
                       face && (die + 1 == face || die + 1 == game->sides));
    rgl_builder_number(game->builder, "bids", bids);
    rgl_builder_category(game->builder, "bidding", bids ? bidding + 1 : "start");
}

static void take_turn(cup *game, size_t player, unsigned lowest_bid)
{
    const bool opening = lowest_bid == 0;
    rgl_builder_decision(game->builder, (int)player + 1, rgl_buffer_text(&game->state[player]),
                         game->bids - lowest_bid + !opening, game->actions + lowest_bid);
    if (rgl_builder_wants_description(game->builder))
        give_attributes(game, player, lowest_bid);
    rgl_builder_describe(game->builder, "player %zu rolled %u, %s%s", player + 1,
                         game->dice[player] + 1, opening ? "first to bid" : "facing a bid of ",
                         opening ? "" : game->actions[lowest_bid - 1]);
    const size_t length = game->state[player].length;
    for (unsigned bid = lowest_bid; bid < game->bids && !game->builder->failed; bid++) {
        for (size_t p = 0; p < RGL_PLAYERS; p++) {
            rgl_buffer_truncate(&game->state[p], length);
            rgl_buffer_add(&game->state[p], opening ? "" : "-");
            rgl_buffer_add(&game->state[p], game->actions[bid]);
        }
        take_turn(game, 1 - player, bid + 1);
    }
    if (!opening)
        call(game, player, lowest_bid - 1);
}

static void build(rgl_builder *builder, rgl_game_options options)
{
    cup game = {.builder = builder, .sides = options.size, .bids = DICE * options.size};
    rgl_card_name faces[MOST_SIDES] = {0};
    for (unsigned face = 0; face < game.sides; face++) {
        faces[face].text[0] = (char)('1' + face);
        for (unsigned quantity = 0; quantity < DICE; quantity++) {
            const unsigned bid = quantity * game.sides + face;
            snprintf(game.bid_names[bid].text, sizeof game.bid_names[bid].text, "%cx%c",
                     (char)('1' + quantity), (char)('1' + face));
            game.actions[bid] = game.bid_names[bid].text;
        }
    }
    game.actions[game.bids] = "liar";

    rgl_builder_deal(builder, game.sides, faces, NULL);
    for (game.dice[0] = 0; game.dice[0] < game.sides; game.dice[0]++) {
        rgl_builder_deal(builder, game.sides, faces, NULL);
        for (game.dice[1] = 0; game.dice[1] < game.sides; game.dice[1]++) {
            for (size_t p = 0; p < RGL_PLAYERS; p++) {
                rgl_buffer_truncate(&game.state[p], 0);
                rgl_buffer_printf(&game.state[p], "%u:", game.dice[p] + 1);
            }
            take_turn(&game, 0, 0);
        }
    }
    for (size_t p = 0; p < RGL_PLAYERS; p++) {
        if (game.state[p].failed)
            rgl_builder_fail(builder, "out of memory");
        rgl_buffer_free(&game.state[p]);
    }
}

/* Every set of bids is one history, and each but the empty one can be called. */
static double histories(unsigned sides)
{
    return 1.0 + sides + (double)sides * sides * (2 * pow(2, (double)DICE * sides) - 1);
}

const rgl_game_type rgl_liars_dice = {
    .name = "liars-dice",
    .summary = "one die each; bid or call a lie",
    .size_name = "sides",
    .least_size = 2,
    .default_size = 6,
    .histories = histories,
    .build = build,
};

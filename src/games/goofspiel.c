// SPDX-License-Identifier: GPL-3.0-or-later
// Goofspiel with hidden bids (Ross, 1971; Lanctot, 2013). Each round both players bid a card for a
// prize, and learn only who won it. A tied prize is discarded. The last round plays itself.
#include "config.h"

#include "game/builder_states.h"
#include "games/builtin.h"
#include "games/cards.h"

#include <stdio.h>
#include <string.h>

enum { MOST_CARDS = 9, SCORE_WIN = 0 };

typedef struct match {
    rgl_builder *builder;
    unsigned cards;
    bool random_prizes;
    size_t scoring;
    rgl_card_name names[MOST_CARDS];
    bool bid_gone[2][MOST_CARDS], prize_gone[MOST_CARDS];
    unsigned bids[2][MOST_CARDS], prizes[MOST_CARDS]; /* by round, counting from 0 */
} match;

static void start_round(match *game, unsigned round);

/* 1 if the player won the round, -1 if they lost it, 0 for a tie. */
static int result(const match *game, size_t player, unsigned round)
{
    return RGL_ORDER(game->bids[player][round], game->bids[1 - player][round]);
}

static void describe(const match *game, size_t player, unsigned round)
{
    static const char *const verbs[] = {"lost", "tied", "won"};
    rgl_buffer past = {0};
    for (unsigned r = 0; r < round; r++)
        rgl_buffer_printf(&past, "%s %s %u bidding %u", r ? "," : ";",
                          verbs[result(game, player, r) + 1], game->prizes[r] + 1,
                          game->bids[player][r] + 1);
    rgl_builder_describe(game->builder, "player %zu bids for prize %u%s", player + 1,
                         game->prizes[round] + 1, rgl_buffer_text(&past));
    rgl_buffer_free(&past);
}

static void give_attributes(const match *game, size_t player, unsigned round, const char *results)
{
    char hand[MOST_CARDS + 1] = "";
    double lead = 0, later = 0, strength = 0;
    size_t held = 0;
    for (unsigned card = 0; card < game->cards; card++) {
        lead += card < round ? result(game, player, card) * (game->prizes[card] + 1.0) : 0;
        later += game->prize_gone[card] ? 0 : card + 1;
        strength += game->bid_gone[player][card] ? 0 : card + 1;
        if (!game->bid_gone[player][card])
            hand[held++] = (char)('1' + card);
    }
    rgl_builder_number(game->builder, "round", round + 1);
    rgl_builder_number(game->builder, "prize", game->prizes[round] + 1);
    rgl_builder_number(game->builder, "later", later);
    rgl_builder_number(game->builder, "lead", lead);
    rgl_builder_category(game->builder, "hand", hand);
    rgl_builder_number(game->builder, "strength", strength);
    rgl_builder_number(game->builder, "highest", hand[held - 1] - '0');
    rgl_builder_number(game->builder, "last_bid", round ? game->bids[player][round - 1] + 1 : 0);
    rgl_builder_number(game->builder, "last_result", round ? result(game, player, round - 1) : 0);
    rgl_builder_category(game->builder, "results", results);
}

/* p1.53:5w4l3 is player 1, who bid 5 and 3, won prize 5, lost prize 4, and now bids for 3. */
static void decide(const match *game, size_t player, unsigned round)
{
    char state[8 + 3 * MOST_CARDS] = {'p', (char)('1' + player), '.'},
                       *at = state + (round ? 3 : 2);
    for (unsigned r = 0; r < round; r++)
        *at++ = (char)('1' + game->bids[player][r]);
    *at++ = ':';
    for (unsigned r = 0; r <= round; r++) {
        *at++ = (char)('1' + game->prizes[r]);
        if (r < round)
            *at++ = "ltw"[result(game, player, r) + 1];
    }
    const char *actions[MOST_CARDS];
    size_t count = 0;
    for (unsigned card = 0; card < game->cards; card++) {
        if (!game->bid_gone[player][card])
            actions[count++] = game->names[card].text;
    }
    rgl_builder_decision(game->builder, (int)player + 1, state, count, actions);
    if (rgl_builder_wants_description(game->builder)) {
        describe(game, player, round);
        give_attributes(game, player, round, strchr(state, ':') + 1);
    }
}

static void score(const match *game)
{
    double lead = 0;
    for (unsigned round = 0; round < game->cards; round++)
        lead += result(game, 0, round) * (game->prizes[round] + 1.0);
    /* As in OpenSpiel, points are counted from the mean of the two scores. */
    const double payoff = game->scoring == SCORE_WIN ? RGL_ORDER(lead, 0) : lead / 2;
    rgl_builder_terminal(game->builder, payoff, -payoff);
}

static void bid(match *game, size_t player, unsigned round)
{
    if (round + 1 < game->cards)
        decide(game, player, round);
    for (unsigned card = 0; card < game->cards; card++) {
        if (game->bid_gone[player][card])
            continue;
        game->bids[player][round] = card;
        game->bid_gone[player][card] = true;
        if (player == 0)
            bid(game, 1, round);
        else
            start_round(game, round + 1);
        game->bid_gone[player][card] = false;
    }
}

static void start_round(match *game, unsigned round)
{
    if (round == game->cards || game->builder->failed) {
        score(game);
        return;
    }
    if (game->random_prizes && round + 1 < game->cards)
        rgl_builder_deal(game->builder, game->cards, game->names, game->prize_gone);
    for (unsigned prize = 0; prize < game->cards; prize++) {
        if (game->prize_gone[prize] || (!game->random_prizes && prize != game->cards - 1 - round))
            continue;
        game->prizes[round] = prize;
        game->prize_gone[prize] = true;
        bid(game, 0, round);
        game->prize_gone[prize] = false;
    }
}

static void build(rgl_builder *builder, const rgl_game_spec *spec)
{
    match game = {.builder = builder,
                  .cards = spec->value[0],
                  .random_prizes = spec->type == &rgl_random_goofspiel,
                  .scoring = spec->value[1]};
    for (unsigned card = 0; card < game.cards; card++)
        game.names[card].text[0] = (char)('1' + card);
    start_round(&game, 0);
}

static double histories(const rgl_game_spec *spec)
{
    double count = 1;
    for (unsigned cards = 2; cards <= spec->value[0]; cards++) {
        count = 1 + cards * (1 + cards * count);
        count = spec->type == &rgl_random_goofspiel ? 1 + cards * count : count;
    }
    return count;
}

static void rules(const rgl_game_spec *spec, rgl_buffer *text)
{
    rgl_buffer_printf(
        text,
        "Each player has the cards 1 to %u, and the prizes 1 to %u come up in %s order. For each "
        "prize both bid a card, and learn only who won it; a tied prize is discarded. %s",
        spec->value[0], spec->value[0], spec->type == &rgl_random_goofspiel ? "random" : "falling",
        spec->value[1] == SCORE_WIN ? "The player with more points wins 1."
                                    : "Each is paid half of their lead in points.");
}

const rgl_game_type rgl_goofspiel = {
    .name = "goofspiel",
    .summary = "hidden bids, prizes in falling order",
    .options = {{"cards", 5, .least = 2, .most = MOST_CARDS},
                {"scoring", .choices = {"win", "points"}}},
    .histories = histories,
    .build = build,
    .describe = rules,
};

const rgl_game_type rgl_random_goofspiel = {
    .name = "random-goofspiel",
    .summary = "hidden bids, prizes in random order",
    .options = {{"cards", 4, .least = 2, .most = MOST_CARDS},
                {"scoring", .choices = {"win", "points"}}},
    .histories = histories,
    .build = build,
    .describe = rules,
};

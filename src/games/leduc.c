// SPDX-License-Identifier: GPL-3.0-or-later
// Leduc hold'em (Southey et al., 2005): two suits, an ante of 1, a private card each, a round of
// betting, a public card, and a second round. Raises are 2 and then 4, at most two in a round.
#include "config.h"

#include "game/builder_states.h"
#include "games/builtin.h"

#include <stdio.h>
#include <string.h>

enum { SUITS = 2, MOST_RAISES = 2, MOST_CARDS = 128 };

typedef struct table {
    rgl_builder *builder;
    unsigned cards;
    rgl_card_name names[MOST_CARDS];
    bool gone[MOST_CARDS];
    unsigned hole[RGL_PLAYERS], board;
} table;

typedef struct betting {
    unsigned round, raises;
    double stake[RGL_PLAYERS];
    char moves[2][8]; /* by round: c for call or check, r for raise */
} betting;

static void bet(table *game, betting now);

static void describe(const table *game, const betting *now, size_t player)
{
    const char *moves = now->moves[now->round];
    const char *situation = !*moves            ? "first to act"
                            : !now->raises     ? "after a check"
                            : now->raises == 1 ? "facing a raise"
                                               : "facing a re-raise";
    rgl_builder_describe(game->builder, "player %zu holds %s%s%s, %s; pot %.0f", player + 1,
                         game->names[game->hole[player]].text, now->round ? ", board " : "",
                         now->round ? game->names[game->board].text : "", situation,
                         now->stake[0] + now->stake[1]);
}

static void give_attributes(const table *game, const betting *now, size_t player)
{
    rgl_builder *builder = game->builder;
    const unsigned ranks = game->cards / SUITS, card = game->hole[player] / SUITS,
                   board = game->board / SUITS;
    rgl_builder_rank(builder, "card", rgl_rank_name(card, ranks).text, card);
    rgl_builder_category(builder, "suit", game->hole[player] % SUITS ? "h" : "s");
    rgl_builder_rank(builder, "board", now->round ? rgl_rank_name(board, ranks).text : "none",
                     now->round ? (double)board : -1);
    rgl_builder_number(builder, "pair", now->round && card == board);
    rgl_builder_number(builder, "round", now->round + 1);
    rgl_builder_number(builder, "pot", now->stake[0] + now->stake[1]);
    const rgl_phrase moves =
        rgl_phrase_of("%s%s%s", now->moves[0], now->round ? "/" : "", now->moves[1]);
    rgl_builder_category(builder, "betting", *moves.text ? moves.text : "start");
    for (unsigned round = 0; round < 2; round++) {
        unsigned raises = 0;
        for (const char *move = now->moves[round]; *move; move++)
            raises += *move == 'r';
        rgl_builder_number(builder, round ? "raises2" : "raises1", raises);
        rgl_builder_number(builder, round ? "checked2" : "checked1", now->moves[round][0] == 'c');
    }
}

static void decide(const table *game, const betting *now, size_t player)
{
    static const char *const actions[] = {"fold", "call", "raise"};
    const char *hole = game->names[game->hole[player]].text;
    char state[64];
    if (now->round == 0)
        snprintf(state, sizeof state, "%s:%s", hole, now->moves[0]);
    else
        snprintf(state, sizeof state, "%s:%s/%s%s%s", hole, now->moves[0],
                 game->names[game->board].text, *now->moves[1] ? "/" : "", now->moves[1]);
    const size_t first = now->raises ? 0 : 1, end = now->raises < MOST_RAISES ? 3 : 2;
    rgl_builder_decision(game->builder, (int)player + 1, state, end - first, actions + first);
    if (rgl_builder_wants_description(game->builder)) {
        describe(game, now, player);
        give_attributes(game, now, player);
    }
}

/* A pair beats any single card. */
static unsigned strength(const table *game, size_t player)
{
    const unsigned rank = game->hole[player] / SUITS;
    return rank == game->board / SUITS ? game->cards : rank;
}

static void end_round(table *game, betting now)
{
    if (now.round == 1) {
        const double winnings = now.stake[0] * RGL_ORDER(strength(game, 0), strength(game, 1));
        rgl_builder_terminal(game->builder, winnings, -winnings);
        return;
    }
    now.round = 1;
    now.raises = 0;
    rgl_builder_deal(game->builder, game->cards, game->names, game->gone);
    for (game->board = 0; game->board < game->cards; game->board++) {
        if (!game->gone[game->board])
            bet(game, now);
    }
}

static void bet(table *game, betting now)
{
    const size_t made = strlen(now.moves[now.round]), player = made % 2;
    decide(game, &now, player);
    if (now.raises) {
        const double winnings = player == 0 ? -now.stake[0] : now.stake[1];
        rgl_builder_terminal(game->builder, winnings, -winnings);
    }

    now.stake[player] = now.stake[1 - player];
    now.moves[now.round][made] = 'c';
    if (made == 0)
        bet(game, now);
    else
        end_round(game, now);

    if (now.raises < MOST_RAISES) {
        now.stake[player] += now.round == 0 ? 2 : 4;
        now.moves[now.round][made] = 'r';
        now.raises++;
        bet(game, now);
    }
}

static void deal_hole_card(table *game, size_t player)
{
    rgl_builder_deal(game->builder, game->cards, game->names, game->gone);
    for (unsigned card = 0; card < game->cards && !game->builder->failed; card++) {
        if (game->gone[card])
            continue;
        game->hole[player] = card;
        game->gone[card] = true;
        if (player == 0)
            deal_hole_card(game, 1);
        else
            bet(game, (betting){.stake = {1, 1}});
        game->gone[card] = false;
    }
}

static void build(rgl_builder *builder, rgl_game_options options)
{
    table game = {.builder = builder, .cards = SUITS * options.size};
    for (unsigned card = 0; card < game.cards; card++)
        snprintf(game.names[card].text, sizeof game.names[card].text, "%.8s%c",
                 rgl_rank_name(card / SUITS, options.size).text, card % SUITS ? 'h' : 's');
    deal_hole_card(&game, 0);
}

/* A round has 15 nodes, of which 5 go on to the public card. */
static double histories(unsigned ranks)
{
    const double cards = (double)SUITS * ranks;
    return 1 + cards + cards * (cards - 1) * (15 + 5 * (cards - 2) * 15);
}

const rgl_game_type rgl_leduc = {
    .name = "leduc",
    .summary = "hold'em with two rounds of betting",
    .poker = true,
    .size_name = "ranks",
    .least_size = 2,
    .default_size = 3,
    .histories = histories,
    .build = build,
};

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/poker.h"

#include "base/number.h"
#include "base/text.h"
#include "game/builder_states.h"
#include "games/cards.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CARDS = RGL_MAX_HOLE + RGL_MAX_BOARD };

typedef struct dealer {
    rgl_builder *builder;
    const rgl_poker *rules;
    bool *gone;
    rgl_card_name *names;
    unsigned hole[RGL_MAX_PLAYERS][RGL_MAX_HOLE], board[RGL_MAX_BOARD], board_count;
    rgl_buffer line;  /* all that is public: rc/Qh/r */
    rgl_buffer moves; /* the betting alone: rc/r */
    rgl_buffer text;
} dealer;

static void bet(dealer *table, rgl_betting now);

static void add_cards(const dealer *table, size_t count, const unsigned cards[], bool with_suits,
                      rgl_buffer *text)
{
    for (size_t i = 0; i < count; i++)
        rgl_buffer_add(
            text, with_suits
                      ? table->names[cards[i]].text
                      : rgl_rank_name(cards[i] / table->rules->suits, table->rules->ranks).text);
}

static uint64_t strength(const dealer *table, size_t player)
{
    const rgl_poker *rules = table->rules;
    unsigned cards[MOST_CARDS];
    memcpy(cards, table->hole[player], rules->hole * sizeof *cards);
    memcpy(cards + rules->hole, table->board, table->board_count * sizeof *cards);
    return rgl_hand_strength(rules->hole + table->board_count, cards, rules->ranks, rules->suits);
}

static double pot_of(const rgl_betting *now)
{
    double pot = 0;
    for (size_t player = 0; player < RGL_MAX_PLAYERS; player++)
        pot += now->spent[player];
    return pot;
}

static const char *situation(const dealer *table, const rgl_betting *now)
{
    const char *moves = rgl_base_name(rgl_buffer_text(&table->moves));
    const unsigned raises = now->raises[now->round];
    if (!*moves)
        return "first to act";
    if (table->rules->kuhn && raises < 2)
        return !raises                            ? "after a pass"
               : strspn(moves, "p") > now->player ? "passed and faces a bet"
                                                  : "facing a bet";
    bool even = true; /* then nobody has had anything to call, or to fold to */
    for (size_t player = 0; player < table->rules->players; player++)
        even &= table->rules->blind[player] == table->rules->blind[0];
    if (!raises)
        return now->round || even ? "after a check" : "before any raise";
    return raises == 1 ? "facing a raise" : "facing a re-raise";
}

static void describe(dealer *table, const rgl_betting *now)
{
    rgl_buffer_truncate(&table->text, 0);
    add_cards(table, table->rules->hole, table->hole[now->player], true, &table->text);
    rgl_buffer_add(&table->text, table->board_count ? ", board " : "");
    add_cards(table, table->board_count, table->board, true, &table->text);
    rgl_builder_describe(table->builder, "player %u holds %s, %s%s", now->player + 1,
                         rgl_buffer_text(&table->text), situation(table, now),
                         table->rules->kuhn ? "" : rgl_phrase_of("; pot %.0f", pot_of(now)).text);
}

/* Several cards are ordered by their ranks, the first card's above all. */
static void give_ranks(dealer *table, const char *attribute, size_t count, const unsigned cards[])
{
    double order = 0;
    for (size_t i = 0; i < count; i++)
        order =
            order * (table->rules->ranks + 1) + floor((double)cards[i] / table->rules->suits) + 1;
    rgl_buffer_truncate(&table->text, 0);
    add_cards(table, count, cards, false, &table->text);
    rgl_builder_rank(table->builder, attribute, count ? rgl_buffer_text(&table->text) : "none",
                     order);
}

static void give_attributes(dealer *table, const rgl_betting *now)
{
    static const char *const kinds[] = {"nothing",    "pair",     "two-pairs",
                                        "three",      "straight", "flush",
                                        "full-house", "four",     "straight-flush"};
    const rgl_poker *rules = table->rules;
    rgl_builder *builder = table->builder;
    const char *moves = rgl_buffer_text(&table->moves);
    const size_t kind = strength(table, now->player) >> RGL_KIND_SHIFT;
    char suits[RGL_MAX_HOLE + 1] = "";
    unsigned seen = rules->hole;
    for (size_t i = 0; i < rules->hole; i++)
        suits[i] = "shdc"[table->hole[now->player][i] % rules->suits];
    for (size_t round = 0; round < rules->rounds; round++)
        seen += rules->board[round];

    give_ranks(table, "card", rules->hole, table->hole[now->player]);
    if (rules->suits > 1)
        rgl_builder_category(builder, "suit", suits);
    if (seen > rules->hole)
        give_ranks(table, "board", table->board_count, table->board);
    if (seen > 1)
        rgl_builder_number(builder, "pair", kind && kind != 4 && kind != 5 && kind != 8);
    if (seen > 2)
        rgl_builder_rank(builder, "hand", kinds[kind], (double)kind);
    if (!rules->kuhn) {
        rgl_builder_number(builder, "round", now->round + 1);
        rgl_builder_number(builder, "pot", pot_of(now));
    }
    rgl_builder_category(builder, "betting", *moves ? moves : "start");
    for (unsigned round = 0; !rules->kuhn && round < rules->rounds; round++) {
        rgl_builder_number(builder, rgl_phrase_of("raises%u", round + 1).text, now->raises[round]);
        rgl_builder_number(builder, rgl_phrase_of("checked%u", round + 1).text, *moves == 'c');
        moves += strcspn(moves, "/");
        moves += *moves == '/';
    }
}

/* Its first letter and any number stand for it in a state's name. */
static rgl_card_name move_name(const rgl_poker *rules, rgl_moves moves, uint32_t move)
{
    rgl_card_name name = {"raise"};
    if (rules->kuhn && move < 2)
        return move ? (rgl_card_name){"bet"} : (rgl_card_name){"pass"};
    if (move <= moves.folds)
        return move < moves.folds ? (rgl_card_name){"fold"} : (rgl_card_name){"call"};
    if (rules->no_limit)
        snprintf(name.text, sizeof name.text, "r%u", moves.least_raise + move - moves.folds - 1);
    return name;
}

static void decide(dealer *table, const rgl_betting *now, rgl_moves moves, rgl_card_name *names,
                   const char **actions)
{
    for (uint32_t move = 0; move < moves.count; move++) {
        names[move] = move_name(table->rules, moves, move);
        actions[move] = names[move].text;
    }
    rgl_buffer_truncate(&table->text, 0);
    add_cards(table, table->rules->hole, table->hole[now->player], true, &table->text);
    rgl_buffer_add(&table->text, ":");
    rgl_buffer_add(&table->text, rgl_buffer_text(&table->line));
    rgl_builder_decision(table->builder, (int)now->player + 1, rgl_buffer_text(&table->text),
                         moves.count, actions);
    if (rgl_builder_wants_description(table->builder)) {
        describe(table, now);
        give_attributes(table, now);
    }
}

static void take_turn(dealer *table, const rgl_betting *now)
{
    const rgl_moves moves = rgl_legal_moves(table->rules, now);
    const size_t line = table->line.length, betting = table->moves.length;
    const bool after_board =
        table->rules->board[now->round] && !*rgl_base_name(rgl_buffer_text(&table->moves));
    rgl_card_name *names = rgl_allocate(moves.count, sizeof *names);
    const char **actions = rgl_allocate(moves.count, sizeof *actions);
    if (names && actions)
        decide(table, now, moves, names, actions);
    else
        rgl_builder_fail(table->builder, "out of memory");
    for (uint32_t move = 0; names && move < moves.count && !table->builder->failed; move++) {
        const size_t length = 1 + strspn(names[move].text + 1, "0123456789");
        rgl_buffer_add(&table->line, after_board ? "/" : "");
        rgl_buffer_append(&table->line, names[move].text, length);
        rgl_buffer_append(&table->moves, names[move].text, length);
        bet(table, rgl_make_move(table->rules, *now, moves, move));
        rgl_buffer_truncate(&table->line, line);
        rgl_buffer_truncate(&table->moves, betting);
    }
    free(names);
    free(actions);
}

/* Cards that come together are one outcome, since their order tells nothing. */
typedef struct hand {
    unsigned cards[RGL_MAX_BOARD];
    char name[3 * RGL_MAX_BOARD];
} hand;
typedef RGL_ARRAY(hand) hand_list;

/* Each has its highest card first. */
static bool list_hands(const dealer *table, hand partial, unsigned done, unsigned count,
                       hand_list *list)
{
    if (done == count)
        return RGL_PUSH(*list, partial);
    const size_t length = strlen(partial.name);
    for (unsigned card = 0;
         card < (done ? partial.cards[done - 1] : table->rules->ranks * table->rules->suits);
         card++) {
        if (table->gone[card])
            continue;
        partial.cards[done] = card;
        snprintf(partial.name + length, sizeof partial.name - length, "%s",
                 table->names[card].text);
        if (!list_hands(table, partial, done + 1, count, list))
            return false;
    }
    return true;
}

static hand_list add_deal(const dealer *table, unsigned count)
{
    hand_list list = {0};
    const bool listed = list_hands(table, (hand){.name = ""}, 0, count, &list);
    const char **labels = rgl_allocate(list.count, sizeof *labels);
    double *chances = rgl_allocate(list.count, sizeof *chances);
    for (size_t i = 0; labels && chances && i < list.count; i++) {
        labels[i] = list.items[i].name;
        chances[i] = 1.0 / (double)list.count;
    }
    if (!listed || !labels || !chances)
        rgl_builder_fail(table->builder, "out of memory");
    else if (count)
        rgl_builder_chance(table->builder, list.count, labels, chances);
    free(labels);
    free(chances);
    return list;
}

/* To a player, or after the last of them to the board. */
static void deal(dealer *table, rgl_betting now, unsigned seat)
{
    const bool to_board = seat == table->rules->players;
    const unsigned count = to_board ? table->rules->board[now.round] : table->rules->hole;
    unsigned *cards = to_board ? &table->board[table->board_count] : table->hole[seat];
    const size_t line = table->line.length;
    const hand_list hands = add_deal(table, count);
    table->board_count += to_board ? count : 0;
    for (size_t i = 0; i < hands.count && !table->builder->failed; i++) {
        for (unsigned k = 0; k < count; k++)
            table->gone[cards[k] = hands.items[i].cards[k]] = true;
        rgl_buffer_add(&table->line, to_board ? hands.items[i].name : "");
        if (to_board)
            bet(table, now);
        else
            deal(table, now, seat + 1);
        rgl_buffer_truncate(&table->line, line);
        for (unsigned k = 0; k < count; k++)
            table->gone[cards[k]] = false;
    }
    table->board_count -= to_board ? count : 0;
    free(hands.items);
}

static void bet(dealer *table, rgl_betting now)
{
    const rgl_poker *rules = table->rules;
    if (now.waiting) {
        take_turn(table, &now);
    } else if (rgl_hand_is_over(rules, &now)) {
        uint64_t strengths[RGL_MAX_PLAYERS];
        double payoffs[RGL_MAX_PLAYERS];
        for (size_t player = 0; player < rules->players; player++)
            strengths[player] = now.folded >> player & 1 ? 0 : strength(table, player);
        rgl_share_pot(rules, &now, strengths, payoffs);
        rgl_builder_payoffs(table->builder, rules->players, payoffs);
    } else {
        const size_t betting = table->moves.length;
        rgl_buffer_add(&table->line, "/");
        rgl_buffer_add(&table->moves, "/");
        deal(table, rgl_next_round(rules, now), rules->players);
        rgl_buffer_truncate(&table->moves, betting);
    }
}

static bool check_rules(rgl_builder *builder, const rgl_poker *rules)
{
    unsigned dealt = rules->players * rules->hole;
    for (size_t round = 0; round < rules->rounds; round++)
        dealt += rules->board[round];
    if (dealt > rules->ranks * rules->suits)
        return rgl_builder_fail(builder, "the game deals %u cards, but its deck has only %u", dealt,
                                rules->ranks * rules->suits);
    bool exact;
    const double histories = rgl_poker_histories(rules, &exact);
    return histories <= (double)rgl_most_histories(rules->players) ||
           rgl_builder_fail(builder,
                            "the game is too large: it has %s%.3g histories, and the limit is %s",
                            exact ? "" : "more than ", histories,
                            rgl_grouped(rgl_most_histories(rules->players)).text);
}

bool rgl_build_poker(rgl_builder *builder, const rgl_poker *rules)
{
    if (!rgl_builder_players(builder, rules->players) || !check_rules(builder, rules))
        return false;
    const unsigned cards = rules->ranks * rules->suits;
    dealer table = {builder, rules, rgl_allocate(cards, sizeof(bool)),
                    .names = rgl_allocate(cards, sizeof(rgl_card_name))};
    for (unsigned card = 0; table.names && card < cards; card++)
        snprintf(table.names[card].text, sizeof table.names[card].text, "%.8s%.*s",
                 rgl_rank_name(card / rules->suits, rules->ranks).text, rules->suits > 1,
                 &"shdc"[card % rules->suits]);
    if (table.gone && table.names)
        deal(&table, rgl_post_blinds(rules), 0);
    if (!table.gone || !table.names || table.line.failed || table.moves.failed || table.text.failed)
        rgl_builder_fail(builder, "out of memory");
    builder->game->poker = true;
    builder->game->big_blind = fmax(rgl_big_blind(rules), 1);
    free(table.gone);
    free(table.names);
    rgl_buffer_free(&table.line);
    rgl_buffer_free(&table.moves);
    rgl_buffer_free(&table.text);
    return !builder->failed;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/betting.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

/* Those who have neither folded nor put in their whole stack. */
static unsigned able_players(const rgl_poker *rules, const rgl_betting *now)
{
    unsigned able = 0;
    for (unsigned player = 0; player < rules->players; player++)
        able |= (unsigned)(now->spent[player] < rules->stack[player]) << player;
    return able & ~now->folded;
}

static bool has_several(unsigned players)
{
    return players & (players - 1);
}

static bool one_is_left(const rgl_poker *rules, const rgl_betting *now)
{
    return !has_several(~now->folded & ((1U << rules->players) - 1));
}

static rgl_betting pass_turn(const rgl_poker *rules, rgl_betting now, unsigned from)
{
    for (now.player = from;
         now.player >= rules->players || (now.waiting && !(now.waiting >> now.player & 1));)
        now.player = now.player >= rules->players ? now.player - rules->players : now.player + 1;
    return now;
}

uint32_t rgl_big_blind(const rgl_poker *rules)
{
    uint32_t largest = 0;
    for (unsigned player = 0; player < rules->players; player++)
        largest = rules->blind[player] > largest ? rules->blind[player] : largest;
    return largest;
}

static rgl_betting open_round(const rgl_poker *rules, rgl_betting now)
{
    now.waiting = able_players(rules, &now);
    now.waiting = has_several(now.waiting) || now.round == 0 ? now.waiting : 0;
    now.least_raise = now.stake + (rgl_big_blind(rules) ? (uint64_t)rgl_big_blind(rules) : 1);
    return pass_turn(rules, now, rules->first[now.round]);
}

rgl_betting rgl_post_blinds(const rgl_poker *rules)
{
    rgl_betting now = {.stake = rgl_big_blind(rules)};
    memcpy(now.spent, rules->blind, sizeof now.spent);
    return open_round(rules, now);
}

rgl_betting rgl_next_round(const rgl_poker *rules, rgl_betting now)
{
    now.round++;
    return open_round(rules, now);
}

/* Each is to the nearest chip, at least the least raise and at most all-in. Gives how many differ.
 */
static uint32_t list_sizes(const rgl_poker *rules, const rgl_betting *now, rgl_moves *moves)
{
    const double after_calling = rgl_pot_of(now) + now->stake - now->spent[now->player];
    uint32_t count = 0;
    for (size_t i = 0; i < rules->size_count; i++) {
        const double wanted =
            isinf(rules->sizes[i]) ? HUGE_VAL : now->stake + round(rules->sizes[i] * after_calling);
        const uint32_t legal =
            (uint32_t)fmin(fmax(wanted, moves->least_raise), rules->stack[now->player]);
        if (!count || legal > moves->sized[count - 1])
            moves->sized[count++] = legal;
    }
    return count;
}

rgl_moves rgl_legal_moves(const rgl_poker *rules, const rgl_betting *now)
{
    const uint32_t stack = rules->stack[now->player];
    const uint64_t least =
        rules->no_limit ? now->least_raise : (uint64_t)now->stake + rules->bet[now->round];
    rgl_moves moves = {.folds = now->spent[now->player] < now->stake,
                       .least_raise = least < stack ? (uint32_t)least : stack};
    moves.count = moves.folds + 1U;
    if (now->raises[now->round] < rules->raises[now->round] && now->stake < stack &&
        has_several(able_players(rules, now)))
        moves.count += rules->size_count ? list_sizes(rules, now, &moves)
                       : rules->no_limit ? stack - moves.least_raise + 1
                                         : 1;
    return moves;
}

rgl_betting rgl_make_move(const rgl_poker *rules, rgl_betting now, const rgl_moves *moves,
                          uint32_t move)
{
    const unsigned own = 1U << now.player;
    if (move > moves->folds) {
        const uint32_t stake = rgl_raise_to(moves, move);
        if (2 * (uint64_t)stake - now.stake > now.least_raise)
            now.least_raise = 2 * (uint64_t)stake - now.stake;
        now.stake = stake;
        now.raises[now.round]++;
        now.waiting = able_players(rules, &now);
    }
    if (move < moves->folds)
        now.folded |= own;
    else
        now.spent[now.player] =
            now.stake < rules->stack[now.player] ? now.stake : rules->stack[now.player];
    now.waiting = one_is_left(rules, &now) ? 0 : now.waiting & ~own;
    return pass_turn(rules, now, now.player + 1);
}

bool rgl_hand_is_over(const rgl_poker *rules, const rgl_betting *now)
{
    return now->round + 1 == rules->rounds || one_is_left(rules, now);
}

/* Each layer of the pot goes to the best of those who have paid into it and stayed. */
void rgl_share_pot(const rgl_poker *rules, const rgl_betting *now, const uint64_t strengths[],
                   double payoffs[])
{
    for (unsigned player = 0; player < rules->players; player++)
        payoffs[player] = -(double)now->spent[player];
    for (uint32_t floor = 0, level; floor < now->stake; floor = level) {
        uint64_t best = 0;
        unsigned winners = 0;
        level = now->stake;
        for (unsigned player = 0; player < rules->players; player++) {
            if (now->spent[player] <= floor || now->folded >> player & 1)
                continue;
            level = now->spent[player] < level ? now->spent[player] : level;
            winners = (strengths[player] > best ? 0 : winners) |
                      (unsigned)(strengths[player] >= best) << player;
            best = strengths[player] > best ? strengths[player] : best;
        }
        double pot = 0;
        for (unsigned player = 0; player < rules->players; player++)
            pot += fmax(fmin(now->spent[player], level) - floor, 0);
        for (unsigned player = 0; player < rules->players; player++)
            payoffs[player] += winners >> player & 1 ? pot / __builtin_popcount(winners) : 0;
    }
}

double rgl_pot_of(const rgl_betting *now)
{
    uint64_t pot = 0;
    for (size_t player = 0; player < RGL_MAX_PLAYERS; player++)
        pot += now->spent[player];
    return (double)pot;
}

unsigned rgl_cards_seen(const rgl_poker *rules)
{
    unsigned seen = rules->hole;
    for (size_t round = 0; round < rules->rounds; round++)
        seen += rules->board[round];
    return seen;
}

static void add_chips(rgl_buffer *text, const char *what, const uint32_t chips[], unsigned players)
{
    for (unsigned player = 0; player < players; player++)
        rgl_buffer_printf(text, "%s%u", player ? ", " : what, chips[player]);
}

static void add_sizes(rgl_buffer *text, const rgl_poker *rules)
{
    for (size_t i = 0; i < rules->size_count; i++) {
        rgl_buffer_add(text, i ? " or " : "");
        rgl_buffer_printf(text, isinf(rules->sizes[i]) ? "all-in" : "%s times the pot",
                          rgl_exact(rules->sizes[i]).text);
    }
}

void rgl_describe_poker(const rgl_poker *rules, rgl_buffer *text)
{
    rgl_buffer_printf(text,
                      "%u players each get %u private card%s, from a deck of %u ranks in %u suit%s",
                      rules->players, rules->hole, rules->hole == 1 ? "" : "s", rules->ranks,
                      rules->suits, rules->suits == 1 ? "" : "s");
    add_chips(text, ". They first put in ", rules->blind, rules->players);
    add_chips(text, ", from stacks of ", rules->stack,
              rules->stack[0] == RGL_NO_STACK ? 0 : rules->players);
    for (unsigned round = 0; round < rules->rounds; round++) {
        rgl_buffer_printf(text, ". In round %u ", round + 1);
        if (rules->board[round])
            rgl_buffer_printf(text, "the board gets %u card%s, ", rules->board[round],
                              rules->board[round] == 1 ? "" : "s");
        rgl_buffer_printf(text, "player %u opens, and a bet is ", rules->first[round] + 1);
        if (rules->size_count)
            add_sizes(text, rules);
        else
            rgl_buffer_printf(text, rules->no_limit ? "any legal number of chips" : "%u",
                              rules->bet[round]);
        if (rules->raises[round] < RGL_NO_CAP)
            rgl_buffer_printf(text, ", with at most %u bet%s", rules->raises[round],
                              rules->raises[round] == 1 ? "" : "s or raises");
    }
    rgl_buffer_add(text, ". The best poker hand wins, and a tie splits the pot.");
    rgl_buffer_add(text, rules->kuhn ? " Facing a bet, pass folds and bet calls."
                                     : " With nothing to pay, a call is a check.");
    rgl_buffer_add(text, rules->merged ? " States that differ only by suit are merged." : "");
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/cards.h"

#include "base/memory.h"

#include <stdio.h>

rgl_card_name rgl_rank_name(unsigned rank, unsigned ranks)
{
    static const char deck[] = "23456789TJQKA";
    enum { DECK = sizeof deck - 1 };
    rgl_card_name name = {{0}};
    if (ranks > DECK)
        snprintf(name.text, sizeof name.text, "%u", rank + 1);
    else
        name.text[0] = deck[ranks == DECK ? rank : DECK - 1 - ranks + rank];
    return name;
}

enum { HIGH_CARD, PAIR, TWO_PAIRS, THREE, STRAIGHT, FLUSH, FULL_HOUSE, FOUR, STRAIGHT_FLUSH };
enum { RANK_BITS = 12, ANY_SUIT = 4, FULL_DECK = 13 };

/* The ranks that occur, highest first, and how often. */
typedef struct holding {
    size_t count;
    unsigned rank[RGL_MAX_HAND], times[RGL_MAX_HAND];
} holding;

static holding gather(size_t count, const unsigned cards[], unsigned suits, unsigned suit)
{
    holding held = {0};
    for (size_t i = 0; i < count; i++) {
        const unsigned rank = cards[i] / suits;
        if (suit != ANY_SUIT && cards[i] % suits != suit)
            continue;
        size_t at = 0;
        while (at < held.count && held.rank[at] > rank)
            at++;
        if (at == held.count || held.rank[at] != rank) {
            for (size_t k = held.count++; k > at; k--) {
                held.rank[k] = held.rank[k - 1];
                held.times[k] = held.times[k - 1];
            }
            held.rank[at] = rank;
            held.times[at] = 0;
        }
        held.times[at]++;
    }
    return held;
}

/* Takes the highest rank that has each group's size in turn. 0 if a pair or more is not there. */
static uint64_t score(holding held, uint64_t kind, const char *groups)
{
    uint64_t strength = kind << RGL_KIND_SHIFT;
    for (unsigned shift = RGL_KIND_SHIFT - RANK_BITS; *groups; groups++, shift -= RANK_BITS) {
        size_t at = 0;
        while (at < held.count && held.times[at] < (unsigned)(*groups - '0'))
            at++;
        if (at == held.count)
            return *groups == '1' ? strength : 0;
        strength |= (uint64_t)(held.rank[at] + 1) << shift;
        held.times[at] = 0;
    }
    return strength;
}

/* In a full deck the ace also counts low. */
static uint64_t score_straight(const holding *held, uint64_t kind, unsigned ranks)
{
    for (size_t top = 0; top + 5 <= held->count; top++) {
        if (held->rank[top] - held->rank[top + 4] == 4)
            return kind << RGL_KIND_SHIFT | held->rank[top];
    }
    const bool wheel = ranks == FULL_DECK && held->count >= 5 && held->rank[0] == FULL_DECK - 1 &&
                       held->rank[held->count - 4] == 3;
    return wheel ? kind << RGL_KIND_SHIFT | 3 : 0;
}

static uint64_t higher(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* As score() would, but quickly, since sampling in Kuhn and Leduc asks for little else. */
static uint64_t score_one_or_two(size_t count, const unsigned cards[], unsigned suits)
{
    const unsigned first_shift = RGL_KIND_SHIFT - RANK_BITS;
    const uint64_t first = (suits > 1 ? cards[0] / suits : cards[0]) + 1;
    const uint64_t second = count < 2 ? 0 : (suits > 1 ? cards[1] / suits : cards[1]) + 1;
    if (count == 2 && first == second)
        return (uint64_t)PAIR << RGL_KIND_SHIFT | first << first_shift;
    const uint64_t high = higher(first, second), low = first + second - high;
    return high << first_shift | low << (first_shift - RANK_BITS);
}

uint64_t rgl_hand_strength(size_t count, const unsigned cards[], unsigned ranks, unsigned suits)
{
    static const char *const groups[] = {
        [HIGH_CARD] = "11111", [PAIR] = "2111",     [TWO_PAIRS] = "221",
        [THREE] = "311",       [FULL_HOUSE] = "32", [FOUR] = "41"};
    if (count <= 2)
        return score_one_or_two(count, cards, suits);
    const holding all = gather(count, cards, suits, ANY_SUIT);
    uint64_t best = score_straight(&all, STRAIGHT, ranks);
    for (uint64_t kind = 0; kind < (all.count == count ? PAIR : RGL_COUNT(groups)); kind++)
        best = groups[kind] ? higher(best, score(all, kind, groups[kind])) : best;
    for (unsigned suit = 0; count >= 5 && suit < suits; suit++) {
        const holding suited = gather(count, cards, suits, suit);
        if (suited.count >= 5)
            best = higher(best, higher(score(suited, FLUSH, "11111"),
                                       score_straight(&suited, STRAIGHT_FLUSH, ranks)));
    }
    return best;
}

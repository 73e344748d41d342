// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "games/deck.h"

#include "games/cards.h"

rgl_deck rgl_deck_of(const rgl_poker *poker)
{
    return poker->merged ? (rgl_deck){poker->ranks, .suits = 1, .copies = poker->suits}
                         : (rgl_deck){poker->ranks, poker->suits, .copies = 1};
}

static unsigned count_copies(size_t count, const uint16_t cards[], unsigned card)
{
    unsigned copies = 0;
    for (size_t i = 0; i < count; i++)
        copies += cards[i] == card;
    return copies;
}

static bool complete_deal(const rgl_deck *deck, rgl_deal so_far, unsigned cards, rgl_deals *deals)
{
    if (so_far.count == cards)
        return RGL_PUSH(*deals, so_far);
    const unsigned highest =
        so_far.count ? so_far.cards[so_far.count - 1] : deck->ranks * deck->suits - 1;
    for (unsigned card = 0; card <= highest; card++) {
        rgl_deal longer = so_far;
        longer.cards[longer.count++] = (uint16_t)card;
        if (count_copies(longer.count, longer.cards, card) <= deck->copies &&
            !complete_deal(deck, longer, cards, deals))
            return false;
    }
    return true;
}

bool rgl_list_deals(const rgl_deck *deck, unsigned cards, rgl_deals *deals)
{
    return complete_deal(deck, (rgl_deal){0}, cards, deals);
}

double rgl_ways_to_deal(const rgl_deck *deck, const rgl_pile *gone, const rgl_deal *deal)
{
    unsigned ways = 1;
    for (size_t i = 0; i < deal->count; i++) {
        const unsigned before = count_copies(i, deal->cards, deal->cards[i]);
        const unsigned taken = before + count_copies(gone->count, gone->cards, deal->cards[i]);
        if (taken >= deck->copies)
            return 0;
        ways *= deck->copies - taken;
        if (before) /* the order of equal cards does not count */
            ways /= before + 1;
    }
    return ways;
}

double rgl_all_ways(const rgl_deck *deck, size_t gone, size_t cards)
{
    const size_t left = (size_t)deck->ranks * deck->suits * deck->copies - gone;
    double ways = 1;
    for (size_t i = 0; i < cards; i++)
        ways = ways * (double)(left - i) / (double)(i + 1);
    return ways;
}

static void sort_pile(rgl_pile *pile)
{
    for (size_t i = 1; i < pile->count; i++) {
        const uint16_t card = pile->cards[i];
        size_t at = i;
        for (; at > 0 && pile->cards[at - 1] > card; at--)
            pile->cards[at] = pile->cards[at - 1];
        pile->cards[at] = card;
    }
}

unsigned rgl_draw_card(const rgl_deck *deck, rgl_pile *gone, double fraction)
{
    const unsigned left = deck->ranks * deck->suits * deck->copies - (unsigned)gone->count;
    unsigned place = (unsigned)(fraction * left);
    sort_pile(gone);
    for (size_t i = 0; i < gone->count; i++)
        place += place >= gone->cards[i] * deck->copies;
    return place / deck->copies;
}

void rgl_name_deal(const rgl_deck *deck, const rgl_deal *deal, rgl_buffer *text)
{
    for (size_t i = 0; i < deal->count; i++) {
        rgl_buffer_add(text, rgl_rank_name(deal->cards[i] / deck->suits, deck->ranks).text);
        rgl_buffer_append(text, &"shdc"[deal->cards[i] % deck->suits], deck -> suits > 1);
    }
}

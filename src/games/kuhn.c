// SPDX-License-Identifier: GPL-3.0-or-later
// Kuhn poker (Kuhn, 1950): an ante of 1, one card each, and at most one bet of 1.
#include "config.h"

#include "game/builder_states.h"
#include "games/builtin.h"

#include <stdio.h>
#include <stdlib.h>

static void decide(rgl_builder *builder, int player, const rgl_card_name *names, unsigned rank,
                   const char *betting, const char *situation)
{
    static const char *const actions[] = {"pass", "bet"};
    const rgl_card_name *card = &names[rank];
    const rgl_phrase state = rgl_phrase_of("%s:%s", card->text, betting);
    rgl_builder_decision(builder, player, state.text, RGL_COUNT(actions), actions);
    if (!rgl_builder_wants_description(builder))
        return;
    rgl_builder_describe(builder, "player %d holds %s, %s", player, card->text, situation);
    rgl_builder_rank(builder, "card", card->text, rank);
    rgl_builder_category(builder, "betting", *betting ? betting : "start");
}

static void pay(rgl_builder *builder, double winnings)
{
    rgl_builder_terminal(builder, winnings, -winnings);
}

/* The indentation of the comments is that of the tree. */
static void play_hand(rgl_builder *builder, const rgl_card_name *names, unsigned first,
                      unsigned second)
{
    const double showdown = first > second ? 1 : -1;
    decide(builder, 1, names, first, "", "first to act");
    decide(builder, 2, names, second, "p", "after a pass");           /* pass */
    pay(builder, showdown);                                           /*   pass */
    decide(builder, 1, names, first, "pb", "passed and faces a bet"); /*   bet */
    pay(builder, -1);                                                 /*     pass, which folds */
    pay(builder, 2 * showdown);                                       /*     bet, which calls */
    decide(builder, 2, names, second, "b", "facing a bet");           /* bet */
    pay(builder, 1);                                                  /*   pass, which folds */
    pay(builder, 2 * showdown);                                       /*   bet, which calls */
}

static void build(rgl_builder *builder, rgl_game_options options)
{
    const unsigned cards = options.size;
    rgl_card_name *names = rgl_allocate(cards, sizeof *names);
    bool *gone = rgl_allocate(cards, sizeof *gone);
    if (names && gone) {
        for (unsigned card = 0; card < cards; card++)
            names[card] = rgl_rank_name(card, cards);
        rgl_builder_deal(builder, cards, names, gone);
        for (unsigned first = 0; first < cards && !builder->failed; first++) {
            gone[first] = true;
            rgl_builder_deal(builder, cards, names, gone);
            for (unsigned second = 0; second < cards; second++) {
                if (second != first)
                    play_hand(builder, names, first, second);
            }
            gone[first] = false;
        }
    } else {
        rgl_builder_fail(builder, "out of memory");
    }
    free(names);
    free(gone);
}

static double histories(unsigned cards)
{
    return 1.0 + cards + 9.0 * cards * (cards - 1);
}

const rgl_game_type rgl_kuhn = {
    .name = "kuhn",
    .summary = "one card each and one bet; start here",
    .poker = true,
    .size_name = "cards",
    .least_size = 2,
    .default_size = 3,
    .histories = histories,
    .build = build,
};

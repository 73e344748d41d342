// SPDX-License-Identifier: GPL-3.0-or-later
// What the rules of a game can add, if it has this shape: chance deals a hand to each of two
// players, in secret, and all that follows is seen by both. One wins what the other loses.
//
// A hand's number is that of the chance move that deals it. The later moves have the same numbers
// whatever was dealt.
#ifndef REGRETLAB_GAME_PUBLIC_RULES_H
#define REGRETLAB_GAME_PUBLIC_RULES_H

#include "game/rules.h"

/* The limits. A range is the hands that the public cards leave possible. */
enum { RGL_MOST_PUBLIC_NODES = 2000000, RGL_MOST_HANDS_IN_RANGES = 20000000 };
#define RGL_MOST_STATES 1e10

typedef struct rgl_public_facts {
    uint64_t future; /* 0, or the same wherever the rest of the game is the same */
    uint64_t range;  /* the same wherever the same hands are possible */
    double deals;    /* the sum of the ways, over pairs of hands */

    /* At the end of the game. */
    uint64_t showdown; /* 0 after a fold, or else the same wherever hands compare in the same way */
    double stake[2];   /* what each player gets: in a showdown, if the other's score is below their
                          bar */
} rgl_public_facts;

/* In a showdown a player loses the stake if the other's score is above their bar, and gets nothing
 * if the two are equal. */
typedef struct rgl_showing {
    uint64_t score, bar;
} rgl_showing;

/* No card is in both hands. To count the pairs of hands that can occur, take all pairs, less those
 * that share a card, plus those that share two, and so on. This is one such part of a hand. */
typedef struct rgl_overlap {
    uint32_t part;
    float sign;
    double ways; /* to be dealt the rest of the hand */
} rgl_overlap;

enum { RGL_MOST_OVERLAPS = 6 };

typedef struct rgl_removal {
    double whole_sign; /* of the whole hand; 0 if hands take nothing from each other */
    size_t overlaps;   /* of each hand, without the whole */
    size_t parts;      /* how many different ones there are */
} rgl_removal;

typedef struct rgl_public_rules {
    /* The position after the deal, with nothing in either hand. */
    void (*open)(const rgl_rules *rules, rgl_position *at);
    void (*hold)(const rgl_rules *rules, rgl_position *at, size_t player, uint32_t hand);
    /* A state's name is its hand's, a colon, and this. Each move adds to its end. */
    void (*name_line)(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text);

    rgl_public_facts (*facts)(const rgl_rules *rules, const rgl_position *at);
    /* In how many ways the hand could be dealt, beside the public cards and any hand that is held.
     */
    double (*ways)(const rgl_rules *rules, const rgl_position *at, uint32_t hand);
    /* How many pairs of hands can occur there. */
    double (*pairs)(const rgl_rules *rules, const rgl_position *at);
    rgl_showing (*show)(const rgl_rules *rules, const rgl_position *at, uint32_t hand);

    /* Both may be NULL. */
    rgl_removal (*removal)(const rgl_rules *rules);
    void (*overlaps)(const rgl_rules *rules, const rgl_position *at, uint32_t hand,
                     rgl_overlap overlaps[]);
} rgl_public_rules;

#endif

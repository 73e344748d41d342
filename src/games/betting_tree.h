// SPDX-License-Identifier: GPL-3.0-or-later
// Every way that the betting can go. It is the same whatever the cards, so it is worked out once.
#ifndef REGRETLAB_GAMES_BETTING_TREE_H
#define REGRETLAB_GAMES_BETTING_TREE_H

#include "base/intern.h"
#include "game/rules.h"
#include "games/betting.h"
#include "games/cards.h"

typedef struct rgl_betting_node {
    uint32_t mover, moves; /* as in a position; the dealing of the board counts as one move */
    uint32_t first_child, parent;
    uint32_t decision; /* its number among the nodes where a player moves */
    uint32_t action;   /* of the move that led here */
    uint32_t checked;  /* a bit for each round that opened with a call or a check */
    rgl_betting now;
    double stake; /* at the end, what player 1 gets with the best hand */
} rgl_betting_node;

typedef struct rgl_betting_tree {
    RGL_ARRAY(rgl_betting_node) nodes; /* the first is the start, and siblings lie side by side */
    RGL_ARRAY(uint32_t) decisions;
    rgl_intern actions; /* their names */
} rgl_betting_tree;

/* False if memory runs out. */
bool rgl_grow_betting_tree(const rgl_poker *poker, rgl_betting_tree *tree);
void rgl_free_betting_tree(rgl_betting_tree *tree);

/* fold, call, raise or r250; in Kuhn pass or bet. */
rgl_card_name rgl_name_bet(const rgl_poker *poker, const rgl_betting *now, uint32_t move);
/* The moves of one round on the way to a node, each as its first letter and any number: crr250. */
void rgl_name_round(const rgl_poker *poker, const rgl_betting_tree *tree, uint32_t node,
                    unsigned round, rgl_buffer *text);

#endif

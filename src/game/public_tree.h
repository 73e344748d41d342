// SPDX-License-Identifier: GPL-3.0-or-later
// The tree of what both players see. At each of its nodes a player may hold any hand, so a decision
// stands for a vector of states. Where the rest of the game is the same, nodes are shared: the 33
// million of liar's dice with two dice each take fewer than 100.
//
// A row is one action at one place in the tree, with a number for each hand. Rows and states are
// numbered depth first, and each edge says how many come before it.
#ifndef REGRETLAB_GAME_PUBLIC_TREE_H
#define REGRETLAB_GAME_PUBLIC_TREE_H

#include "base/error.h"
#include "base/intern.h"
#include "game/public_rules.h"

#include <pthread.h>
#include <stdatomic.h>

/* The hands that the public cards leave possible. */
typedef struct rgl_range {
    rgl_position at;
    size_t possible;
    double pairs;
    uint32_t fold;         /* the contest in which every pair counts alike */
    double *ways;          /* by hand; this and the next are made by contests.h */
    rgl_overlap *overlaps; /* by hand, then by part */
} rgl_range;

/* With more hands than this, one sum settles a fold sooner than a matrix does. */
enum { RGL_MOST_HANDS_IN_A_FOLD = 8 };

/* How the hands meet at the end of the game. contests.h makes the arrays. */
typedef struct rgl_contest {
    rgl_position at;
    uint32_t range;
    bool is_showdown;
    const double *ways;      /* those of its range */
    uint32_t *order;         /* the hands by rising score */
    uint32_t *below, *up_to; /* by hand: how many of those are below its bar, and not above it */
    double *matrix;          /* NULL, or with few hands a vector for each of the other's */
} rgl_contest;

typedef struct rgl_public_node {
    uint32_t mover, moves, first_edge;
    uint32_t range, contest;
    double chance;   /* of coming here with two hands, for each way to deal them */
    double stake[2]; /* at the end, times that chance */
    double limit;    /* about the most that a hand's value can be, if the other's reach is 1 */

    /* From here down. */
    size_t states, actions, rows[2], nodes, height;
    size_t room; /* the vectors that a walk needs */
    double histories;
} rgl_public_node;

typedef struct rgl_edge {
    uint32_t node, move;
    size_t state, row[2]; /* the child's first, counted from the parent's */
    uint32_t contest;     /* RGL_NONE unless the game ends there, or after one forced move */
    double stake[2];      /* of that end */
} rgl_edge;

typedef struct rgl_public_tree {
    const rgl_rules *rules;
    size_t hands; /* in a row: those of the rules, and then impossible ones up to a multiple of 4 */
    size_t padded; /* the length of a vector to work in */
    rgl_removal removal;
    RGL_ARRAY(rgl_public_node) nodes; /* children come first, and the root is last */
    RGL_ARRAY(rgl_edge) edges;
    RGL_ARRAY(rgl_range) ranges;
    RGL_ARRAY(rgl_contest) contests;
    size_t widest;
    double payoff_limit;

    /* NULL if the game numbers its states as the tree does: see public_states.h. */
    uint32_t *place_of_state, *state_of_place;

    /* What is made when it is first needed. Threads may share a game, so it has locks. */
    pthread_mutex_t making, naming;
    atomic_bool has_contests, is_listed;
    bool has_matrices;      /* for every contest but the folds that one sum settles */
    uint32_t *sequences[2]; /* once it is listed: by player, then by row and hand */
    rgl_intern names;       /* those given out before then, and their lasting copies */
    RGL_ARRAY(char *) copies;
} rgl_public_tree;

/* The rules must outlive it. NULL if memory runs out. */
rgl_public_tree *rgl_grow_public_tree(const rgl_rules *rules);
void rgl_free_public_tree(rgl_public_tree *tree);

static inline const rgl_public_node *rgl_public_root(const rgl_public_tree *tree)
{
    return &tree->nodes.items[tree->nodes.count - 1];
}

static inline bool rgl_is_decision(const rgl_public_node *node)
{
    return node->mover < RGL_CHANCE_MOVES;
}

/* A table by row and hand has player 1's rows, and then after a spare line player 2's. */
static inline size_t rgl_first_in_table(const rgl_public_tree *tree, size_t player)
{
    const size_t *rows = rgl_public_root(tree)->rows;
    size_t first = 0;
    for (size_t before = 0; before < player; before++)
        first += rgl_round_up(rows[before] * tree->hands, RGL_LINE) + RGL_LINE;
    return first;
}

#define RGL_NO_ROW SIZE_MAX

/* One place in the tree, as if no node were shared. */
typedef struct rgl_spot {
    const rgl_public_node *node;
    rgl_position at;
    size_t state, row[2]; /* the first from here down */
    size_t last_row[2];   /* of each player's last move, or RGL_NO_ROW */
    size_t depth;
} rgl_spot;

rgl_spot rgl_first_spot(const rgl_public_tree *tree);
rgl_spot rgl_spot_after(const rgl_public_tree *tree, const rgl_spot *from, size_t edge);

typedef enum rgl_next { RGL_GO_DEEPER, RGL_PASS_OVER, RGL_STOP_VISITING } rgl_next;
typedef rgl_next rgl_spot_visitor(void *context, const rgl_spot *spot);

/* Depth first, to every spot where somebody moves. False if the visitor stopped it. */
bool rgl_visit_spots(const rgl_public_tree *tree, rgl_spot_visitor *visit, void *context);

static inline bool rgl_hand_is_possible(const rgl_public_tree *tree, const rgl_spot *spot,
                                        uint32_t hand)
{
    const rgl_range *range = &tree->ranges.items[spot->node->range];
    const rgl_rules *rules = tree->rules;
    return hand < rules->hands && (range->possible == rules->hands ||
                                   rules->public_rules->ways(rules, &range->at, hand) > 0);
}

/* The position of the state in which the spot's mover has this hand. */
static inline rgl_position rgl_holding(const rgl_rules *rules, rgl_position at, uint32_t hand)
{
    rules->public_rules->hold(rules, &at, at.mover, hand);
    return at;
}

#endif

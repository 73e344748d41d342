// SPDX-License-Identifier: GPL-3.0-or-later
// A game in sequence form, with its history tree when it has one.
//
// A sequence is an action of a state, or a player's empty sequence, the root. Policies, plans and
// regrets are arrays indexed by sequence, with all players in one array.
#ifndef REGRETLAB_GAME_GAME_H
#define REGRETLAB_GAME_GAME_H

#include <regretlab/game.h>

#include "base/text.h"
#include "game/attributes.h"
#include "game/public_tree.h"
#include "game/rules.h"

enum {

    RGL_MAX_HISTORIES = 20000000, /* with two players: see rgl_most_histories() */
    RGL_MAX_SEQUENCES = 10000000,
    RGL_MAX_DEPTH = 100000,
    RGL_MAX_ACTIONS = 100000,
    RGL_MAX_LABEL = 4096,
};
#define RGL_MAX_PAYOFF 1e100

typedef struct rgl_state {
    uint32_t player; /* from 0 */
    uint32_t width;  /* its number of actions */
    uint32_t depth;  /* how many of the player's own moves precede it */
    uint32_t parent; /* the action that the player took last, or RGL_NONE */
    uint32_t first_action;
    uint32_t description;
    uint32_t slot;                   /* its place in block order */
    uint32_t first_sequence, stride; /* see rgl_sequence() */
} rgl_state;

typedef struct rgl_action {
    uint32_t state;
    uint32_t given;    /* the label as the game's author wrote it */
    uint32_t name;     /* unique within the state */
    uint32_t identity; /* actions with the same identity share an estimator */
} rgl_action;

/* States of one player, depth and width. None is an ancestor of another, and their sequences are
 * stored action by action, so a vector instruction works on several states at once. */
typedef struct rgl_block {
    size_t states, width, first_slot, first_sequence;
} rgl_block;

/* Up to RGL_LINE consecutive rows of a payoff matrix that have columns in common. A product
 * writes a whole line for each panel, in order, so the next panel overwrites any surplus. */
typedef struct rgl_panel {
    uint32_t first_row, first_strip;
} rgl_panel;

/* One column of a panel. */
typedef struct rgl_strip {
    uint32_t column;
    uint32_t pattern; /* where its RGL_LINE payoffs start in `patterns` */
} rgl_strip;

/* The same strips, listed by column. */
typedef struct rgl_placed_strip {
    uint32_t first_row, pattern;
} rgl_placed_strip;

/* Rows are the player's sequences and columns the opponent's, or else those of rgl_side's `others`.
 * Chance is folded in. */
typedef struct rgl_payoff_matrix {
    RGL_ARRAY(rgl_panel) panels; /* and one more, which marks the end */
    RGL_ARRAY(rgl_strip) strips; /* by panel, then by column */
    size_t first_column, end_column;
    uint32_t *column_starts; /* in `by_column`, from the first column to the end */
    rgl_placed_strip *by_column;
    double *patterns; /* each distinct strip once: card games repeat a few, which stay in cache */
} rgl_payoff_matrix;

/* A combination of other players' sequences: an earlier combination, and one sequence more. */
typedef struct rgl_combination {
    uint32_t earlier, sequence;
} rgl_combination;

typedef struct rgl_side {
    size_t root, end;            /* the player's sequences, and a spare line before `end` */
    RGL_ARRAY(rgl_block) blocks; /* shallowest first */
    const uint32_t *parents;     /* the sequence that leads to the state in each slot */
    rgl_payoff_matrix payoffs;
    RGL_ARRAY(rgl_combination) others; /* unless there are two players; the first is empty */
} rgl_side;

typedef enum rgl_node_kind { RGL_DECISION, RGL_CHANCE, RGL_TERMINAL } rgl_node_kind;

/* Nodes are in depth-first order: a first child follows its parent, and the next sibling of a
 * node is at its `end`. */
typedef struct rgl_node {
    rgl_node_kind kind;
    uint32_t parent, end;
    uint32_t index; /* of its state, its first outcome or its leaf */
} rgl_node;

typedef struct rgl_outcome {
    double probability;
    uint32_t label;
} rgl_outcome;

/* A policy that runs can start from, under the name that the setting `start` gives it. */
typedef struct rgl_start {
    char *name;
    double *policy; /* by sequence */
} rgl_start;

struct rgl_game {
    char *name;
    char *description;  /* its rules in words; may be NULL */
    rgl_buffer remarks; /* a line for each guess that its reader had to make */
    size_t players;
    double histories; /* 0 if it came in sequence form, without a tree */
    rgl_rules *rules; /* NULL likewise */

    /* NULL unless the game is large and has one. Then see listing.h: until it is listed, `states`
     * has only its count, `attributes` have only their names, and the arrays further down are
     * empty. */
    rgl_public_tree *public_tree;
    rgl_game *self;               /* through which it is listed */
    const rgl_progress *progress; /* NULL, or who hears of work that comes after loading */

    char usual_features[32]; /* empty, or a formula for a run without a table */
    bool merged;             /* states that differ only by suit are one */
    bool builtin;            /* then `name` is a spec that builds it again */
    bool poker;              /* payoffs are chips */
    bool constant_sum;
    double big_blind;    /* in chips, and at least 1 in poker; otherwise 0 */
    double payoff_sum;   /* of a constant-sum game */
    double payoff_limit; /* the paper's U */

    rgl_intern state_names; /* numbered like the states */
    rgl_intern labels;      /* every other text */
    RGL_ARRAY(rgl_state) states;
    RGL_ARRAY(rgl_action) actions;

    rgl_attributes attributes;
    size_t own_attributes;       /* the first ones, which came with the game */
    RGL_ARRAY(rgl_start) starts; /* the list only grows */
    size_t sequences, widest;
    uint32_t *parents;
    rgl_side sides[RGL_MAX_PLAYERS];

    RGL_ARRAY(rgl_node) nodes; /* empty when the game came without a tree */
    RGL_ARRAY(rgl_outcome) outcomes;
    RGL_ARRAY(double) payoffs; /* by leaf, then by player */

    /* An entry is each player's last action (RGL_NONE for no move yet) and payoff, times its
     * chance. They are kept only without a tree, or for a matrix game. */
    size_t entries;
    RGL_ARRAY(uint32_t) entry_actions;
    RGL_ARRAY(double) entry_payoffs;
};

/* Memory and time grow with histories times players. */
static inline size_t rgl_most_histories(size_t players)
{
    return (size_t)2 * RGL_MAX_HISTORIES / rgl_max_size(players, 2);
}

static inline bool rgl_game_is_listed(const rgl_game *game)
{
    return !game->public_tree || game->public_tree->is_listed;
}

/* Whether it has `nodes`, once it is listed. With suits merged the public tree takes over sooner.
 */
static inline bool rgl_game_has_tree(const rgl_game *game)
{
    if (!game->public_tree)
        return game->nodes.count > 0;
    return game->histories <= (game->merged ? RGL_MAX_HISTORIES / 20 : RGL_MAX_HISTORIES);
}

/* Of all states together. */
double rgl_count_actions(const rgl_game *game);

typedef struct rgl_attribute_value {
    const char *text;
    double number; /* NaN for a category */
} rgl_attribute_value;

rgl_attribute_value rgl_state_attribute(const rgl_game *game, size_t attribute, size_t state);
/* A poker state's name without its suits. */
rgl_phrase rgl_strip_suits(const char *name);

static inline const double *rgl_leaf_payoffs(const rgl_game *game, size_t node)
{
    return &game->payoffs.items[game->nodes.items[node].index * game->players];
}

static inline size_t rgl_sequence(const rgl_state *state, size_t action)
{
    return state->first_sequence + action * state->stride;
}

/* The sequence of an index into `actions`, or the player's root for RGL_NONE. */
size_t rgl_action_sequence(const rgl_game *game, size_t player, uint32_t action);
const char *rgl_game_label(const rgl_game *game, uint32_t label);
const char *rgl_game_state_description(const rgl_game *game, size_t state);
/* Whether each player has one state, and moves there knowing nothing. */
bool rgl_game_is_matrix(const rgl_game *game);
/* The state of a player in a matrix game. */
size_t rgl_matrix_state(const rgl_game *game, size_t player);

size_t rgl_node_children(const rgl_game *game, size_t node);
size_t rgl_node_child(const rgl_game *game, size_t node, size_t move);
/* Which of its parent's moves leads to the node. */
size_t rgl_node_move(const rgl_game *game, size_t node);
const char *rgl_move_name(const rgl_game *game, size_t node, size_t move);
/* By chance, or under `policy`. */
double rgl_move_probability(const rgl_game *game, size_t node, size_t move, const double *policy);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// A store holds what a run has learned when it samples a game by its rules, and so has no list of
// the states. It observes the states that samples meet, and predicts for any state. Each kind is a
// constant type, in a file of its own.
#ifndef REGRETLAB_ESTIMATE_STORE_H
#define REGRETLAB_ESTIMATE_STORE_H

#include "base/settings.h"
#include "estimate/ledger.h"
#include "game/arena.h"
#include "kernels/kernels.h"

/* A state, as a store sees it. Those with the same player, moves and code get the same answers. */
typedef struct rgl_sight {
    const rgl_position *at;
    const double *code;
} rgl_sight;

/* What one turn's samples found at a state. The arrays are by action. */
typedef struct rgl_observation {
    const double *regrets; /* NULL unless its player's samples came there */
    double visits;         /* how often they did, as a share of a batch */
    const double *average; /* NULL, or what is to be added to the average */
} rgl_observation;

typedef struct rgl_store rgl_store;

typedef struct rgl_store_type {
    /* Sets the sizes in the store, and asks for any arrays of its own. */
    bool (*open)(rgl_store *self, rgl_arena *arena, rgl_error *error);
    /* With `only_hand`, the code is already that of the same spot with another hand. */
    void (*encode)(const rgl_store *self, const rgl_position *at, bool only_hand, double *code);
    /* The cumulative regrets; or for the average, numbers in proportion to it. */
    void (*predict)(const rgl_store *self, rgl_sight sight, bool average, double *numbers,
                    double *scratch);
    /* False if memory runs out. */
    bool (*observe)(rgl_store *self, rgl_sight sight, const rgl_observation *seen);
    /* The numbers that it stores for the regrets. */
    double (*count_parameters)(const rgl_store *self);
} rgl_store_type;

extern const rgl_store_type rgl_visited_table;

struct rgl_store {
    /* Its owner provides these, and keeps them up to date. */
    const rgl_store_type *type;
    const rgl_game *game;
    const rgl_settings *settings;
    double regret_weight;  /* of the iteration in hand */
    rgl_discount discount; /* of a sum of regrets, once that is added */

    size_t code_length, scratch;
    double cost; /* of encoding and predicting, roughly in nanoseconds */
    rgl_ledger ledger;
};

#endif

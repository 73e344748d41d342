// SPDX-License-Identifier: GPL-3.0-or-later
// A store holds what a run has learned when it samples a game by its rules, and so has no list of
// the states. It observes the states that samples meet, and predicts for any state. Each kind is a
// constant type, in a file of its own.
#ifndef REGRETLAB_ESTIMATE_STORE_H
#define REGRETLAB_ESTIMATE_STORE_H

#include "base/settings.h"
#include "estimate/estimator.h"
#include "estimate/factors.h"
#include "estimate/ledger.h"
#include "game/arena.h"
#include "kernels/kernels.h"

/* A state, as a store sees it. Those with the same player, moves and code get the same answers. */
typedef struct rgl_sight {
    const rgl_position *at;
    const double *code;
    /* NULL, or by move: where predict() may note what it found, to spare observe() the search. */
    uint32_t *notes;
} rgl_sight;

/* What one turn's samples found at a state. The arrays are by action. */
typedef struct rgl_observation {
    const double *regrets; /* NULL unless its player's samples came there */
    double visits;         /* how often they did, as a share of a batch */
    const double *average; /* NULL, or what is to be added to the average */
    double average_weight; /* the sum of that */
} rgl_observation;

typedef enum rgl_prediction {
    RGL_FOR_LINK,    /* the cumulative regrets */
    RGL_PER_VISIT,   /* the mean regret of a visit */
    RGL_FOR_AVERAGE, /* numbers in proportion to the average policy */
} rgl_prediction;

typedef struct rgl_store rgl_store;

/* A function that a type has no use for is NULL. One that fails has run out of memory, unless it
 * has set the store's error. */
typedef struct rgl_store_type {
    const char *phrase; /* it completes "The estimate ..." */

    /* Whether estimates that are all below 0 are raised, so that a link which ignores negative ones
     * plays the best action rather than all alike (Brown et al., 2019). */
    bool lifts;
    /* Sets the sizes in the store, and asks for any arrays of its own. */
    bool (*open)(rgl_store *self, rgl_arena *arena, rgl_error *error);
    /* With `only_hand`, the code is already that of the same spot with another hand. */
    void (*encode)(const rgl_store *self, const rgl_position *at, bool only_hand, double *code);
    void (*predict)(const rgl_store *self, rgl_sight sight, rgl_prediction wanted, double *numbers,
                    double *scratch);
    bool (*observe)(rgl_store *self, rgl_sight sight, const rgl_observation *seen);
    /* After each of a player's turns. */
    bool (*fit)(rgl_store *self, size_t player);
    /* Before the average is predicted. It changes nothing that later learning depends on. */
    bool (*fit_average)(rgl_store *self, size_t player);
    /* After its arrays and its ledger have been replaced. False if they make no sense. */
    bool (*restore)(rgl_store *self);
    /* The terms that add up to one estimate. */
    void (*itemize)(const rgl_store *self, rgl_sight sight, uint32_t move, rgl_terms terms);
    /* The numbers that it stores for the regrets. */
    double (*count_parameters)(const rgl_store *self);
} rgl_store_type;

extern const rgl_store_type rgl_visited_table, rgl_one_term, rgl_running_ridge, rgl_sampled_trees,
    rgl_deep_cfr;

const rgl_store_type *rgl_store_type_of(const rgl_settings *settings);

/* What a store counts for each player: the sum of the iterations' weights; the traversals, now and
 * at the last fit; and the steps of training. */
enum { RGL_ELAPSED, RGL_TRAVERSALS, RGL_FITTED_AT, RGL_STEPS, RGL_COUNTS };

struct rgl_store {
    /* Its owner provides these, and keeps them up to date. */
    const rgl_store_type *type;
    const rgl_game *game;
    const rgl_settings *settings;
    const rgl_kernels *kernels;
    const rgl_progress *progress; /* NULL, or a long fit gives up once this has stopped */
    rgl_error *error;
    double *counts;
    double regret_weight;  /* of the iteration in hand */
    rgl_discount discount; /* of a sum of regrets, once that is added */

    size_t code_length, scratch;
    /* Roughly in nanoseconds: of encoding and predicting, of learning from a traversal for each
     * player, and of fitting the average. */
    double cost, learning_cost, fitting_cost;
    rgl_factors factors;
    rgl_ledger ledger;
    double *numbers, *offered; /* arrays that the type may ask for */
    void *own;                 /* NULL, or the type's, for free() */
};

static inline double *rgl_counts_of(const rgl_store *self, size_t player)
{
    return self->counts + player * RGL_COUNTS;
}

/* There is one for each player and action. */
static inline size_t rgl_count_regressions(const rgl_store *self)
{
    return self->game->players * self->game->rules->actions;
}

static inline size_t rgl_regression_of(const rgl_store *self, const rgl_position *at, uint32_t move)
{
    const rgl_rules *rules = self->game->rules;
    return at->mover * rules->actions + rules->type->action(rules, at, move);
}

/* A regression gives the mean regret of a visit. The link gets what that would add up to, if the
 * state were visited in every iteration. */
static inline double rgl_prediction_scale(const rgl_store *self, const rgl_position *at,
                                          rgl_prediction wanted)
{
    return wanted == RGL_FOR_LINK ? rgl_counts_of(self, at->mover)[RGL_ELAPSED] : 1;
}

/* A code that is the factors' values. */
void rgl_encode_values(const rgl_store *self, const rgl_position *at, bool only_hand, double *code);

/* Whether `spacing` times the root of the traversals have passed since the last fit. If so, it
 * counts one as done. */
bool rgl_fit_is_due(rgl_store *self, size_t player, double spacing);

#endif

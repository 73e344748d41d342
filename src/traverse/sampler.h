// SPDX-License-Identifier: GPL-3.0-or-later
// The traversals of Monte Carlo CFR (Lanctot, Waugh, Zinkevich and Bowling, 2009). They follow a
// few paths, and give estimates of the regrets that are right on average.
#ifndef REGRETLAB_TRAVERSE_SAMPLER_H
#define REGRETLAB_TRAVERSE_SAMPLER_H

#include "base/settings.h"
#include "kernels/kernels.h"

/* Where a sampler adds a policy to the average. On average a state must get its player's own reach,
 * times a factor that is the same in every iteration. So no other player's policy may decide
 * whether the walk comes there: where that policy is 0, no weight could make up for it. */
typedef enum rgl_averaging {
    RGL_AT_OWN_MOVES,       /* no other player's move is drawn */
    RGL_AT_OPPONENTS_MOVES, /* the traverser tries every move, or may */
    RGL_IN_A_SECOND_WALK,   /* a third player would be in the way */
} rgl_averaging;

static inline rgl_averaging rgl_averaging_of(uint32_t sampling, size_t players)
{
    if (sampling == RGL_CHANCE_SAMPLING || players == 1)
        return RGL_AT_OWN_MOVES;
    return players == 2 ? RGL_AT_OPPONENTS_MOVES : RGL_IN_A_SECOND_WALK;
}

typedef struct rgl_visit {
    uint32_t player;    /* whose traversal it is */
    uint32_t node;      /* RGL_NONE by the rules of a game with a public tree */
    double probability; /* that the sample came here */
    double weight;      /* the reach of chance and the other players, over that probability */
    size_t depth;
    size_t move;    /* where the name of the move that led here starts in the watch's `names` */
    uint64_t state; /* its number; by the rules, its key; or RGL_NO_STATE */
    double payoff;  /* the player's, or NaN if the game goes on */
} rgl_visit;

#define RGL_NO_STATE UINT64_MAX

/* For explaining and testing an iteration. Start one as {0}. */
typedef struct rgl_sample_watch {
    RGL_ARRAY(rgl_visit) visits; /* depth first */
    rgl_buffer names;
    double *instant; /* NULL, or the sampled regrets are added to it: by sequence, or by the rules
                      * those of one state by action */
    uint64_t key;    /* of that state */
    /* NULL, or it picks each move in place of the random numbers. */
    size_t (*steer)(void *context, size_t moves);
    void *context;
    double probability; /* is multiplied by that of each move that is picked */
} rgl_sample_watch;

/* All but `instant`. */
void rgl_free_sample_watch(rgl_sample_watch *watch);

/* Where a state's actions are, in the arrays by sequence. */
typedef struct rgl_place {
    uint32_t player, first, stride, width;
} rgl_place;

/* What a batch of traversals reads and adds to. The arrays are by sequence. */
typedef struct rgl_sampling {
    const rgl_settings *settings;
    uint64_t iteration; /* those that came before */
    double weight;      /* of this one, in the average */
    const double *policy;
    double *instant, *plan_sum; /* it adds regrets to the first, and policies to the second */
    double *value;              /* to work in */
    /* NULL, or it brings a state's policy up to date just before that is read. */
    void (*renew)(void *context, rgl_place state);
    /* A sampler that goes by the rules has no sequences. This gives a state its place in the
     * arrays, with its policy, and may move them. `visits` counts those that add regret, by first
     * action. */
    size_t (*meet)(void *context, const rgl_position *at);
    double *visits;
    double *averaged; /* likewise, the weight of what was added to `plan_sum` */
    void *context;
    const rgl_progress *progress; /* may be NULL */
    rgl_sample_watch *watch;      /* may be NULL */
} rgl_sampling;

/* One block of memory, for free(). NULL if there is none. */
typedef struct rgl_sampler rgl_sampler;
rgl_sampler *rgl_sampler_new(const rgl_game *game, bool by_rules);

/* A batch of traversals for one player. Gives the histories that it visited. */
uint64_t rgl_sample(rgl_sampler *sampler, size_t player, const rgl_sampling *task);
/* The states that have had regret added since the last call. They last until the next batch. */
size_t rgl_take_touched(rgl_sampler *sampler, const rgl_place **states);

#endif

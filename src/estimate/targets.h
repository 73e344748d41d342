// SPDX-License-Identifier: GPL-3.0-or-later
// Where the regrets that the link would see lie in an array: these are what an estimator aims at.
// External regrets lie by sequence. Internal ones lie by state, with one for each swap of actions.
#ifndef REGRETLAB_ESTIMATE_TARGETS_H
#define REGRETLAB_ESTIMATE_TARGETS_H

#include "game/arena.h"
#include "game/game.h"

enum { RGL_MAX_INTERNAL_WIDTH = 256, RGL_MAX_INTERNAL_REGRETS = 20000000 };

typedef struct rgl_targets {
    const rgl_game *game;
    size_t start[RGL_MAX_PLAYERS + 1], count; /* each player's first, and the end */
    size_t *first_swap;                       /* by state; NULL under external regret */
    bool *held_out; /* by state; NULL unless the fit is to do without some: see holdout.h */
} rgl_targets;

/* False if memory runs out. */
bool rgl_number_targets(rgl_targets *targets, const rgl_game *game, bool internal);
void rgl_free_targets(rgl_targets *targets);
/* Asks for an array with a number for each target. */
void rgl_add_by_target(const rgl_targets *targets, rgl_arena *arena, const char *name,
                       double **numbers);

static inline bool rgl_state_is_held_out(const rgl_targets *targets, size_t state)
{
    return targets->held_out && targets->held_out[state];
}

/* Swaps are stored by a, then by b; the identity, whose regret is always 0, is last. */
static inline size_t rgl_swap_index(size_t actions, size_t a, size_t b)
{
    return a * (actions - 1) + (b < a ? b : b - 1);
}

static inline size_t rgl_internal_count(size_t actions)
{
    return actions * (actions - 1) + 1;
}

/* Of one state, without the identity. */
static inline size_t rgl_target_count(const rgl_targets *targets, size_t state)
{
    const size_t width = targets->game->states.items[state].width;
    return targets->first_swap ? rgl_internal_count(width) - 1 : width;
}

static inline size_t rgl_target(const rgl_targets *targets, size_t state, size_t k)
{
    return targets->first_swap ? targets->first_swap[state] + k
                               : rgl_sequence(&targets->game->states.items[state], k);
}

#endif

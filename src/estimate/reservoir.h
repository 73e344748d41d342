// SPDX-License-Identifier: GPL-3.0-or-later
// A fair sample of all the visits so far, of at most `samples` of them (Vitter, 1985). Each player
// has one for the regrets and one for the average, and may keep its latest visits beside them. They
// are records in a store's ledger.
#ifndef REGRETLAB_ESTIMATE_RESERVOIR_H
#define REGRETLAB_ESTIMATE_RESERVOIR_H

#include "estimate/store.h"

extern const rgl_setting rgl_samples;

typedef enum rgl_visits {
    RGL_REGRET_VISITS,
    RGL_AVERAGE_VISITS,
    RGL_LATEST_VISITS,
    RGL_KINDS_OF_VISITS
} rgl_visits;

static inline rgl_visits rgl_visits_for(bool average)
{
    return average ? RGL_AVERAGE_VISITS : RGL_REGRET_VISITS;
}

/* Valid until the ledger grows. */
typedef struct rgl_reservoir {
    const rgl_store *store;
    size_t number, count;
} rgl_reservoir;

typedef struct rgl_kept_visit {
    uint8_t levels[RGL_MOST_FACTORS];
    double weight;
    size_t moves;
    const double *packed; /* by move: see below */
} rgl_kept_visit;

/* Chooses the factors, and asks for the counts. A state's code is then its levels. */
bool rgl_open_reservoirs(rgl_store *self, rgl_arena *arena, rgl_error *error);
void rgl_encode_levels(const rgl_store *self, const rgl_position *at, bool only_hand, double *code);
bool rgl_keep_visit(rgl_store *self, rgl_sight sight, const rgl_observation *seen);
bool rgl_keep_latest_visit(rgl_store *self, rgl_sight sight, const rgl_observation *seen);
/* Whether the ledger holds what the counts say. */
bool rgl_reservoirs_are_whole(const rgl_store *self);

rgl_reservoir rgl_reservoir_of(const rgl_store *self, size_t player, rgl_visits kind);
void rgl_read_visit(rgl_reservoir reservoir, size_t index, rgl_kept_visit *visit);
/* Gives the move's action, with its mean regret or its probability. */
size_t rgl_read_move(const rgl_store *self, const rgl_kept_visit *visit, size_t move,
                     float *target);

#endif

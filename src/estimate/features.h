// SPDX-License-Identifier: GPL-3.0-or-later
// The regressions, one for each player and action, and the features of their states.
#ifndef REGRETLAB_ESTIMATE_FEATURES_H
#define REGRETLAB_ESTIMATE_FEATURES_H

#include "base/settings.h"
#include "base/text.h"
#include "estimate/targets.h"
#include "kernels/kernels.h"

/* For one action, or under internal regret for one ordered pair of actions. A row is a state. */
typedef struct rgl_regression {
    size_t player;
    uint32_t identity[2];         /* labels; the second is RGL_NONE under external regret */
    size_t buckets;               /* in each random partition: no more than there are states */
    size_t columns, first_column; /* of its features, and their place among all regressions' */
    uint32_t *states, *targets;   /* by row */
    rgl_codes features;
    bool *held_out; /* NULL, or by row: it gets an estimate, but has no say in the fit */
} rgl_regression;

static inline bool rgl_row_is_held_out(const rgl_regression *regression, size_t row)
{
    return regression->held_out && regression->held_out[row];
}

size_t rgl_training_rows(const rgl_regression *regression);

typedef struct rgl_regressions {
    rgl_regression *items;
    size_t count, capacity;
    double bytes; /* of their features, and of what solves them */
} rgl_regressions;

/* Lists each regression's rows, player 1's regressions first. False if memory runs out. */
bool rgl_list_regressions(rgl_regressions *list, const rgl_targets *targets,
                          const rgl_settings *settings);
rgl_phrase rgl_name_features(const rgl_settings *settings);
/* Notes the size of the features, with so many bytes beside them. Fails if it is over the limit. */
bool rgl_features_fit(rgl_regressions *list, const rgl_settings *settings, double bytes,
                      rgl_error *error);
/* Tug-of-war features (Bellemare et al., 2012): each row draws a bucket and a sign in each
 * partition. A formula's features are left as they are. */
bool rgl_draw_features(const rgl_regressions *list, uint32_t seed, const rgl_progress *progress,
                       rgl_error *error);
void rgl_free_regressions(rgl_regressions *list);

/* The action, or a>b for playing b in place of a. */
void rgl_name_regression(const rgl_game *game, const rgl_regression *regression, rgl_buffer *name);

#endif

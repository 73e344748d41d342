// SPDX-License-Identifier: GPL-3.0-or-later
// The values that define a run. learn/setting_list.h leads to their names, ranges and defaults.
#ifndef REGRETLAB_BASE_SETTINGS_H
#define REGRETLAB_BASE_SETTINGS_H

#include <regretlab/callbacks.h>
#include <regretlab/settings.h>

#include "base/expression.h"
#include "base/formula.h"

#include <stdint.h>
#include <string.h>

enum { RGL_SIMULTANEOUS, RGL_ALTERNATING, RGL_UPDATE_AUTO };
enum { RGL_EXTERNAL, RGL_INTERNAL };
enum { RGL_RIDGE, RGL_GRADIENT, RGL_TREE, RGL_NETWORK, RGL_CALLBACK_FIT };
enum { RGL_NO_SAMPLING, RGL_CHANCE_SAMPLING, RGL_EXTERNAL_SAMPLING, RGL_OUTCOME_SAMPLING };
enum { RGL_UNIFORM_START, RGL_RANDOM_START };
enum { RGL_OFF, RGL_ON };
enum { RGL_TABLE_ON, RGL_TABLE_OFF };
enum { RGL_ANY_TRAVERSAL, RGL_SEQUENCE_FORM, RGL_PUBLIC_TREE, RGL_BY_THE_RULES };

enum { RGL_USUAL_PARTITIONS = 30 }; /* where random features are wanted, and no count is given */
enum { RGL_SCHEDULE_BYTES = 96, RGL_START_BYTES = 256 };

struct rgl_settings {
    uint32_t link, update, algorithm, regret, fit, bounds;
    uint32_t partitions, buckets, seed;
    uint32_t leaves, hidden, epochs, sampling, batch, period, start, table, samples;
    double p, temperature, ridge, alpha, beta, gamma, noise, explore, mu;
    double rate; /* 0 is auto */
    double holdout;
    char features[RGL_FORMULA_BYTES]; /* empty for hash */
    /* Each is empty, or a formula or a policy's name that was typed in place of a choice or a
     * number. Such a number is then the formula's value at t = 1, or in a solver at its iteration.
     */
    struct {
        char link[RGL_EXPRESSION_BYTES], start[RGL_START_BYTES];
        char p[RGL_SCHEDULE_BYTES], temperature[RGL_SCHEDULE_BYTES];
        char rate[RGL_SCHEDULE_BYTES], mu[RGL_SCHEDULE_BYTES];
    } typed;
    /* Only a caller of the library sets these. The second counts if `fit` is RGL_CALLBACK_FIT. */
    struct {
        rgl_link_callback *link;
        rgl_fit_callback *fit;
        void *link_context, *fit_context;
    } callbacks;
    /* These are no settings, and are 0 until the run begins: how many of the game's attributes it
     * began with, and what learn/traversal.h chose. */
    uint32_t attributes, traversal;
    uint32_t
        unseen; /* 0, or one of those attributes, from 1, that the game lacked when it was saved */
};

static inline bool rgl_has_callbacks(const struct rgl_settings *settings)
{
    return settings->callbacks.link || settings->fit == RGL_CALLBACK_FIT;
}

/* Whether the estimate is a sum of weights, if there are features. */
static inline bool rgl_fits_linearly(const struct rgl_settings *settings)
{
    return settings->fit == RGL_RIDGE || settings->fit == RGL_GRADIENT;
}

/* Without a table or any features, a run takes the game's usual formula. Trees do not,
 * since they choose among the attributes themselves. */
static inline bool rgl_takes_usual_features(const struct rgl_settings *settings)
{
    return settings->table == RGL_TABLE_OFF && !*settings->features &&
           (settings->fit == RGL_NETWORK || (rgl_fits_linearly(settings) && !settings->partitions));
}

/* Gives such settings the features that a run with them took. */
static inline void rgl_adopt_features(struct rgl_settings *settings,
                                      const struct rgl_settings *taken)
{
    if (!rgl_takes_usual_features(settings))
        return;
    memcpy(settings->features, taken->features, sizeof settings->features);
    settings->partitions = taken->partitions;
}

static inline bool rgl_reads_attributes(const struct rgl_settings *settings)
{
    return *settings->features || !rgl_fits_linearly(settings);
}

/* Without a table it always does. */
static inline bool rgl_is_sampled(const struct rgl_settings *settings)
{
    return settings->sampling != RGL_NO_SAMPLING || settings->table == RGL_TABLE_OFF;
}

static inline bool rgl_has_partitions(const struct rgl_settings *settings)
{
    return settings->partitions && !rgl_reads_attributes(settings);
}

#endif

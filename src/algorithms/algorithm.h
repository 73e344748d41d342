// SPDX-License-Identifier: GPL-3.0-or-later
// An algorithm is a rule for updating a run's tables. Each is a constant type, in a file of its
// own, and says only how it differs from CFR. learn/iterate.c has the loop that calls it.
#ifndef REGRETLAB_ALGORITHMS_ALGORITHM_H
#define REGRETLAB_ALGORITHMS_ALGORITHM_H

#include "algorithms/tally.h"
#include "links/link.h"
#include "traverse/full.h"

/* What a run has learned. The arrays are by sequence. */
typedef struct rgl_tables {
    const rgl_game *game;
    const rgl_settings *settings;
    rgl_evaluator *evaluator;
    rgl_tally tally;
    double *regret;        /* true and cumulative */
    double *plan_sum;      /* the weighted sum of realization plans, which gives the average */
    double *score;         /* NULL, or what the link is to see in place of the regret */
    double *own;           /* NULL, or whatever else the algorithm keeps or works in */
    double *policy, *plan; /* they follow from the estimate of the score or the regret */
    const double *faced;   /* the plans that regrets are taken against: usually `plan` */
    bool *is_locked;       /* NULL without locks, or by a state's first sequence */
} rgl_tables;

static inline bool rgl_is_locked(const rgl_tables *tables, size_t first_sequence)
{
    return tables->is_locked && tables->is_locked[first_sequence];
}

/* Whatever an algorithm has no use for is left out. */
typedef struct rgl_algorithm {
    rgl_parameters parameters;
    double usual_rate; /* what `rate auto` means, if it has that parameter */

    /* Of iteration t, from 1: what the sum of regrets is multiplied by, and its weight in the
     * average. In CFR all are 1. */
    rgl_discount (*discount)(const rgl_settings *settings, double t);
    double (*weight)(const rgl_settings *settings, double t);

    /* Asks for `score` or `own`. */
    void (*lay_out)(rgl_tables *tables, rgl_arena *arena);
    /* Once the first policy is known. */
    void (*start)(const rgl_tables *tables);
    /* Before each turn, it may set `faced`. */
    void (*face)(rgl_tables *tables);
    /* Changes a player's immediate payoffs in the evaluator, before regrets are taken. */
    void (*adjust)(const rgl_tables *tables, size_t player);
    /* Works out a player's scores, after the regrets and the average of all in the turn. */
    void (*revise)(const rgl_tables *tables, size_t player);
    /* After each iteration. */
    void (*finish)(const rgl_tables *tables);
    const rgl_link *link; /* its own, in place of the setting */
    bool predicts;        /* the score is the regret plus the last instant regret */

    /* What it can be combined with, and how it is used. */
    bool alternates;      /* what `update auto` means */
    bool samples;         /* it can leave alone the states that a sample misses */
    bool weighs_regrets;  /* its discount is the same as weighing them like the average */
    bool internal;        /* it is defined for internal regret */
    bool bounded;         /* the paper's theorems cover it */
    bool aims_at_current; /* the current policy is meant to converge */

    /* For `explain`. The first completes "The estimate ...", and the second is a sentence. */
    const char *score_phrase;
    rgl_phrase (*describe_values)(const rgl_settings *settings);
} rgl_algorithm;

extern const rgl_setting rgl_alpha, rgl_beta, rgl_gamma, rgl_mu, rgl_period;

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// A figure is one number about a run. Each is a constant type, and figures.h has their list.
#ifndef REGRETLAB_MEASURE_FIGURE_H
#define REGRETLAB_MEASURE_FIGURE_H

#include "algorithms/algorithm.h"
#include "estimate/estimator.h"
#include "measure/assess.h"
#include "measure/play_sums.h"

/* See bounds.h. */
typedef struct rgl_bounds {
    double link_error;
    double regret_bound; /* the CFR theorem's, from the true regrets */
    double bound;        /* the corollaries' */
    double learning;     /* what `bound` would be with no link error */
} rgl_bounds;

/* What a figure may look at. It works only in the evaluator, so it never changes the run. */
typedef struct rgl_subject {
    const rgl_game *game;
    const rgl_tables *tables;
    const rgl_algorithm *algorithm;
    const rgl_link *link;
    const rgl_estimator *estimator;
    const double *link_error; /* NULL, or by slot: see bounds.h */
    const double *joint;      /* NULL, or see joint_play.h */
    bool is_by_rows;          /* the tables are by row and hand of the public tree */
    bool forked;
    rgl_play_sums play;
    bool spares_passes; /* so it adds nothing to those sums */
    /* What several figures share. It is filled in only for them. */
    rgl_assessment average, current;
    double parameters, bytes, error;
    rgl_bounds bounds;
    double seconds;
} rgl_subject;

typedef struct rgl_figure {
    const char *name, *title, *meaning;
    /* NaN where it does not apply. */
    double (*measure)(const rgl_subject *run);
    /* NULL, or says why a run lacks it, where that is not plain. It gives NULL otherwise. */
    const char *(*obstacle)(const rgl_subject *run);
    bool milli;    /* shown in thousandths, as in the paper */
    bool counts;   /* a whole number, and no payoff */
    bool any_sign; /* so not on a log scale */
} rgl_figure;

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// A run's figures, and their curve over log-spaced iterations.
#ifndef REGRETLAB_LAB_CURVE_H
#define REGRETLAB_LAB_CURVE_H

#include "learn/view.h"
#include "measure/figures.h"

/* The figures by their places in rgl_figures. */
#define METRIC_NAME(name, type) name,
typedef enum metric { RGL_FIGURES(METRIC_NAME) METRICS } metric;
enum { FIRST_METRICS = PARAMETERS, OLDER_METRICS = SECONDS + 1 }; /* as RGL_FIRST_SETTINGS */

/* Their names, for matching a word. `room` holds them. */
rgl_words metric_names(const char *room[METRICS]);
/* The names of those since release 2, for rgl_match_older_first(). */
rgl_phrase newer_metrics(void);

/* A gradient step adds the rate times each regret, so its estimate is on another scale, and the
 * distance from the regrets is no error of a fit. */
const char *metric_title(metric shown, bool by_gradient);

/* NaN stands for a figure that does not apply. */
typedef struct sample {
    uint64_t iteration;
    double figure[METRICS];
} sample;

typedef RGL_ARRAY(sample) curve;

/* `seconds` is the time that its iterations took. */
sample take_sample(rgl_solver *solver, double seconds);
/* METRICS stands for the iteration. */
double sample_figure(const sample *point, size_t which);
/* As rgl_solver_next_point(), on a grid whose steps are at most 1% apart. */
uint64_t next_fine_iteration(uint64_t iteration);

/* Whether files from release 2 have a biased average for such a run. */
static inline bool average_was_biased(const rgl_settings *settings, size_t players)
{
    return (settings->sampling == RGL_OUTCOME_SAMPLING && players > 1) ||
           (settings->sampling == RGL_EXTERNAL_SAMPLING && players > 2);
}

/* The columns that curve and sweep files share: those of release 1, those that release 2 added, and
 * all since. Each file has its own between the sets. No function ends the line. */
typedef enum column_set { FIRST_COLUMNS, LATER_COLUMNS, NEWEST_COLUMNS } column_set;
void add_setting_cells(rgl_buffer *csv, column_set which,
                       const rgl_settings *settings); /* NULL for the header */
void add_curve_header(rgl_buffer *csv, column_set which);
void add_curve_row(rgl_buffer *csv, column_set which, const char *game,
                   const rgl_settings *settings, const sample *point);
/* Both kinds of file also have what the settings do not say: which game it was, by its
 * rgl_game_identity(), and whether the run has an earlier release's biased average. */
#define ORIGIN_COLUMNS ",game_id,biased"
void add_origin_cells(rgl_buffer *csv, uint64_t identity, bool biased);
/* Reads a game_id. 0 if it is not one. */
uint64_t parse_game_id(const char *cell);

/* "mbb/hand" or "milli-utils". */
const char *milli_unit(bool poker);
/* From payoffs to that unit: thousandths of the big blind, or where that is 0, of a payoff. */
double milli_scale(double big_blind);

#endif

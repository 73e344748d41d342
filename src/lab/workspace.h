// SPDX-License-Identifier: GPL-3.0-or-later
// Everything that `save` keeps: the runs, their games, the sweeps, and what is on the screen.
#ifndef REGRETLAB_LAB_WORKSPACE_H
#define REGRETLAB_LAB_WORKSPACE_H

#include "lab/must.h"
#include "lab/run.h"

enum { MOST_RUNS = 1000, MOST_CHARTED_RUNS = 8, MOST_PLOTS = 8, MOST_SWEEPS = 20 };

/* A plot is a metric or one of these. */
enum { PLOT_POLICY = METRICS, PLOT_REGRET, PLOT_LINK, PLOT_SIMPLEX, PLOT_STRATEGY, PLOTS };

typedef enum scale_choice { USUAL_SCALE, LINEAR_SCALE, LOG_SCALE } scale_choice;

typedef struct plot_axes {
    size_t x; /* a metric, or METRICS for iterations */
    scale_choice scale[2];
    double from[2], to[2]; /* of x and y; equal for no range */
} plot_axes;

typedef struct workspace {
    RGL_ARRAY(run *) runs;
    run *current;          /* NULL until a game is loaded */
    rgl_settings settings; /* the current run's, or those that the first will have */
    size_t last_number;
    size_t plots[MOST_PLOTS], plot_count;
    plot_axes axes;
    rgl_phrase strategy; /* the arguments of its chart */
    double pace;         /* iterations a second in a live run; 0 for no limit */
    size_t threads;      /* for a large run or a sweep; 0 for every core */
    string_list sweeps;  /* their results as CSV, the latest last */
    bool last_sweep_has_file;
    bool unsaved; /* there are iterations that no file holds */
} workspace;

workspace workspace_new(void);
void workspace_free(workspace *lab);

/* Each of these two starts a run at iteration 0. It replaces the current run if that has no
 * iterations, and otherwise leaves it be. Loading takes the game over, even if it fails. */
bool workspace_load(workspace *lab, rgl_game *game, rgl_error *error);
bool workspace_change(workspace *lab, const rgl_settings *settings, const rgl_locks *locks,
                      rgl_error *error);

/* Starts a run like the current one, which stays as it is. */
bool workspace_repeat(workspace *lab, rgl_error *error);

bool workspace_fork(workspace *lab, const rgl_settings *settings, rgl_error *error);

run *workspace_find(const workspace *lab, size_t number);
/* By its number or its name, as typed. */
run *find_run(const workspace *lab, const char *word);
void workspace_set_threads(workspace *lab, size_t threads);
void workspace_use(workspace *lab, run *chosen);
/* Dropping the only run leaves a fresh one, so that its game stays loaded. */
bool workspace_drop(workspace *lab, run *dropped, rgl_error *error);

/* Takes the results over. Those that a file holds too stay only until the next. True if the oldest
 * sweep had to go. */
bool workspace_add_sweep(workspace *lab, char *results, bool has_file);

bool is_plotted(const workspace *lab, size_t plot);
bool plots_follow_state(const workspace *lab);

#endif

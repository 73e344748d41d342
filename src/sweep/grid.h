// SPDX-License-Identifier: GPL-3.0-or-later
// The grid of a sweep: lists of games and of values, and the runs that they make.
#ifndef REGRETLAB_SWEEP_GRID_H
#define REGRETLAB_SWEEP_GRID_H

#include "base/intern.h"
#include "lab/label.h"
#include "lab/must.h"
#include "learn/settings.h"

enum { MOST_SWEEP_RUNS = 100000 };

typedef struct grid_run {
    size_t game;
    rgl_settings settings;
    size_t obstacle; /* 0, or its number in the grid plus 1 if the run is left out */
} grid_run;

typedef struct grid {
    string_list games;
    string_list values[RGL_SETTINGS];
    setting_mask named; /* those that have an axis */
    uint64_t iterations;
    RGL_ARRAY(grid_run) runs; /* filled by grid_expand() */
    rgl_intern obstacles;     /* why runs cannot be done, in words */
} grid;

/* `key` is game, iterations or a setting; `list` is A,B,C with ranges such as 1..5. */
bool grid_add_axis(grid *plan, const char *key, const char *list, rgl_error *error);
/* Settings without an axis come from `base`, which may be another at a second call. Seeds vary
 * slowest, so a part of a sweep is a fair sample of the whole. Runs whose settings do not go
 * together are left out, but keep their numbers.
 */
bool grid_expand(grid *plan, const rgl_settings *base, rgl_error *error);
void grid_leave_out(grid *plan, size_t run, const char *reason);
/* Fails, with a reason, if every run is left out. */
bool grid_is_possible(const grid *plan, rgl_error *error);
/* The settings that have several values. */
setting_mask grid_varied(const grid *plan);

/* The whole grid as one line, which grid_parse() expands again. */
void grid_describe(const grid *plan, rgl_buffer *text);
bool grid_parse(grid *plan, const char *text, rgl_error *error);
/* An ending for that line, with the numbers of the runs that are left out. */
void grid_describe_left_out(const grid *plan, rgl_buffer *text);
void grid_parse_left_out(grid *plan, const char *text);
void grid_free(grid *plan);

#endif

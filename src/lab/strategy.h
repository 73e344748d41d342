// SPDX-License-Identifier: GPL-3.0-or-later
// A policy at a glance: states gathered by their attributes into a grid.
#ifndef REGRETLAB_LAB_STRATEGY_H
#define REGRETLAB_LAB_STRATEGY_H

#include "chart/chart.h"
#include "lab/run.h"

/* `words` are the arguments of the strategy command. A tile's source is its most reached state.
 * `hint` is NULL, or receives how to see what was left out. */
bool add_strategy_chart(const run *one, const char *words, chart_list *charts, rgl_phrase *hint,
                        rgl_error *error);
/* The same for a policy, by sequence, that need not be the run's. */
bool add_policy_chart(const run *one, const double *policy, const char *name, const char *words,
                      chart_list *charts, rgl_phrase *hint, rgl_error *error);
/* Whether the word says what to show, or is a pattern that some state matches. */
bool is_strategy_word(const rgl_game *game, const char *word);

#endif

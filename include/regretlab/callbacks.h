// SPDX-License-Identifier: GPL-3.0-or-later
// A link or an estimator of the caller's own. See libregretlab(3).
#ifndef REGRETLAB_CALLBACKS_H
#define REGRETLAB_CALLBACKS_H

#include <regretlab/settings.h>

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* A callback fails by returning false, and may say why in `error`. It must not use the solver that
 * calls it. The library owns both kinds of task, and adds new fields only at their ends. */

/* Some states with the same number of actions. Action a of state s is at [a * states + s]. */
typedef struct rgl_link_task {
    size_t states, actions;
    const double *estimates;
    double *weights; /* to be filled in, in any scale */
} rgl_link_task;

/* A state's weights must depend on its estimates alone. */
typedef bool rgl_link_callback(void *context, const rgl_link_task *task, rgl_error *error);

/* The regression of one player and action. A row is a state, and a column is an input. */
typedef struct rgl_fit_task {
    size_t regression; /* from 0; its rows and inputs are the same in every iteration */
    int player;
    const char *action;
    uint32_t seed; /* the setting */
    size_t rows, columns;
    size_t fitted_rows; /* the first ones; the rest are held out */
    const size_t *states;
    const char *const *column_names;
    const double *inputs;  /* row by row */
    const double *regrets; /* of the fitted rows */
    double *estimates;     /* to be filled in, for every row */
} rgl_fit_task;

typedef bool rgl_fit_callback(void *context, const rgl_fit_task *task, rgl_error *error);

/* Each takes the place of the setting `link` or `fit`, until that is set again. The context must
 * outlive whatever is made from the settings. A failure changes nothing. */
bool rgl_settings_set_link(rgl_settings *settings, rgl_link_callback *link, void *context,
                           rgl_error *error);
bool rgl_settings_set_fit(rgl_settings *settings, rgl_fit_callback *fit, void *context,
                          rgl_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif

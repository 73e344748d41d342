// SPDX-License-Identifier: GPL-3.0-or-later
// What changes with the iteration: parameters that were typed as formulas in t, and with them the
// link. Iteration t, counted from 1, uses t throughout, and so does the policy that it leaves.
#ifndef REGRETLAB_LEARN_SCHEDULE_H
#define REGRETLAB_LEARN_SCHEDULE_H

#include "links/link.h"

enum { RGL_MOST_SCHEDULES = 4 };

/* A run's formulas, ready to be evaluated. */
typedef struct rgl_formulas {
    rgl_expression link;
    size_t count;
    const rgl_setting *scheduled[RGL_MOST_SCHEDULES];
    rgl_expression schedules[RGL_MOST_SCHEDULES];
    bool link_varies; /* the same estimates may give another policy in the next iteration */
} rgl_formulas;

/* Sets a parameter to a formula in t, or to its value if t is not in it. */
bool rgl_parse_schedule(const rgl_setting *setting, const char *text, rgl_settings *settings,
                        rgl_error *error);
/* Those that affect the run. */
void rgl_read_formulas(const rgl_settings *settings, rgl_formulas *formulas);
/* Gives the parameters their values at t. False, with none changed, if one is out of its range. */
bool rgl_follow_schedules(const rgl_formulas *formulas, double t, rgl_settings *settings,
                          rgl_error *error);

#endif

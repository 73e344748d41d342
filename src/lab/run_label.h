// SPDX-License-Identifier: GPL-3.0-or-later
// What runs are called, in lists and on charts. No two have the same label.
#ifndef REGRETLAB_LAB_RUN_LABEL_H
#define REGRETLAB_LAB_RUN_LABEL_H

#include "lab/workspace.h"

/* With the settings in which it differs from the defaults. */
rgl_phrase describe_run(const run *one);
/* The same, with its number if an earlier run is just like it. */
rgl_phrase unique_label(const workspace *lab, const run *one);
/* With those that the other runs on its game do not all share. */
rgl_phrase tell_run_apart(const workspace *lab, const run *one);
/* The game, and the settings that they do share and that are not the default. */
rgl_phrase describe_loaded_game(const workspace *lab);
/* The commands that forked the run, or nothing. */
rgl_phrase describe_forks(const run *one);

#endif

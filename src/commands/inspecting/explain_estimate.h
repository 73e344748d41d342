// SPDX-License-Identifier: GPL-3.0-or-later
// The part of explain that follows an estimate down to its terms.
#ifndef REGRETLAB_COMMANDS_INSPECTING_EXPLAIN_ESTIMATE_H
#define REGRETLAB_COMMANDS_INSPECTING_EXPLAIN_ESTIMATE_H

#include "learn/view.h"
#include "shell/shell.h"

/* For a prepared solver with a model. */
void explain_estimate(shell *sh, const rgl_solver *solver, size_t state);
/* Every weight with what it stands for: for trees, their rules. `action` may be NULL for all. */
bool explain_rules(shell *sh, const char *action);

#endif

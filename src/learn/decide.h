// SPDX-License-Identifier: GPL-3.0-or-later
// From the estimates to the policies.
#ifndef REGRETLAB_LEARN_DECIDE_H
#define REGRETLAB_LEARN_DECIDE_H

#include "learn/solver.h"

/* Works out a player's policy and plan. `changed` may be NULL. */
void rgl_decide(rgl_solver *solver, size_t player, const bool *changed);
/* Takes up the settings of this iteration's phase. True if they are new. */
bool rgl_enter_phase(rgl_solver *solver);
/* Works out all that follows from the solver's state. */
void rgl_solver_refresh(rgl_solver *solver);

#endif

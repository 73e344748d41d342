// SPDX-License-Identifier: GPL-3.0-or-later
// A typed link or schedule may give a number that cannot be used. That is a fault. The iteration
// ends all the same, with the uniform policy where the link failed, and stepping then undoes it.
#ifndef REGRETLAB_LEARN_FAULT_H
#define REGRETLAB_LEARN_FAULT_H

#include "learn/solver.h"

/* Notes which of the player's states the link has failed at, unless a fault is known already. */
void rgl_note_link_fault(rgl_solver *solver, const rgl_link *link, size_t player);
/* The same for one state, if the link does fail there. The estimates have room for as many more. */
bool rgl_note_fault_at(rgl_solver *solver, const rgl_link *link, const rgl_position *at,
                       double *estimates);
/* Sets the link and the scheduled parameters to those of iteration t, or notes why it cannot. */
bool rgl_turn_clock_to(rgl_solver *solver, double t);
void rgl_forget_faults(rgl_solver *solver);
/* False, with the error set, if there is one. */
bool rgl_is_faultless(const rgl_solver *solver, rgl_error *error);

#endif

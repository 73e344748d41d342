// SPDX-License-Identifier: GPL-3.0-or-later
// How the current policy changed over some steps.
#ifndef REGRETLAB_LAB_POLICY_CHANGE_H
#define REGRETLAB_LAB_POLICY_CHANGE_H

#include "lab/run.h"

typedef struct policy_change {
    size_t states;        /* in which it changed */
    size_t state, action; /* whose probability rose most */
    double before, after;
} policy_change;

/* For the caller to free. NULL if the game is too large for that to be worth it. */
double *remember_policy(const rgl_solver *solver);
policy_change find_policy_change(const rgl_solver *solver, const double *remembered);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// The public tree in place of a payoff matrix, for a game that is listed. Arrays are by sequence,
// so the rest of an iteration is as in any other game.
#ifndef REGRETLAB_TRAVERSE_PUBLIC_PAYOFFS_H
#define REGRETLAB_TRAVERSE_PUBLIC_PAYOFFS_H

#include "kernels/kernels.h"

/* The doubles that these work in. */
size_t rgl_public_scratch(const rgl_public_tree *tree);
/* As rgl_immediate_payoffs(). */
void rgl_public_payoffs(const rgl_game *game, const rgl_kernels *kernels, size_t player,
                        const double *plan, double *value, double *magnitude, double *scratch);
/* How likely play is to reach each state. False if memory runs out. */
bool rgl_public_reaches(const rgl_game *game, const double *plan, double *by_state);

#endif

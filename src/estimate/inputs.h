// SPDX-License-Identifier: GPL-3.0-or-later
// The states' attributes as a matrix of numbers, which is what most libraries of regression take.
// A numeric attribute is one column, and a categorical one has a column of 0 or 1 for each value.
#ifndef REGRETLAB_ESTIMATE_INPUTS_H
#define REGRETLAB_ESTIMATE_INPUTS_H

#include "estimate/groups.h"

size_t rgl_count_inputs(const rgl_game *game, const rgl_selection *chosen);
/* Adds "card", "bin(card,30)" or "betting=rc" for each column, each with its NUL. */
void rgl_name_inputs(const rgl_game *game, const rgl_selection *chosen, rgl_buffer *names);
/* `row` must start as zeros. */
void rgl_fill_inputs(const rgl_game *game, const rgl_selection *chosen, size_t state, double *row);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// A policy for every player: reading, scoring and writing one. See libregretlab(3).
#ifndef REGRETLAB_STRATEGY_H
#define REGRETLAB_STRATEGY_H

#include <regretlab/solver.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* It has a number for each action of each state. Its game must outlive it. */
typedef struct rgl_strategy rgl_strategy;

/* A file, or its text, in any format of regretlab(5). A state or a player that it leaves out is an
 * error, unless `missing_is_uniform`. */
rgl_strategy *rgl_strategy_read(const rgl_game *game, const char *path, bool missing_is_uniform,
                                rgl_error *error);
rgl_strategy *rgl_strategy_parse(const rgl_game *game, const char *text, bool missing_is_uniform,
                                 rgl_error *error);
/* A copy of the solver's average policy, or of its current one. */
rgl_strategy *rgl_solver_strategy(const rgl_solver *solver, bool average, rgl_error *error);
void rgl_strategy_free(rgl_strategy *strategy);

/* What the reader had to assume. It may be empty. */
const char *rgl_strategy_remarks(const rgl_strategy *strategy);
double rgl_strategy_probability(const rgl_strategy *strategy, size_t state, size_t action);
/* By player, from 0: their value, and what they would gain by a best response. */
bool rgl_strategy_evaluate(const rgl_strategy *strategy, double values[], double gains[],
                           rgl_error *error);
/* As CSV or JSON, by the end of the name. */
bool rgl_strategy_write(const rgl_strategy *strategy, const char *path, rgl_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif

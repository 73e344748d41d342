// SPDX-License-Identifier: GPL-3.0-or-later
// CFR and f-RCFR. See libregretlab(3).
#ifndef REGRETLAB_SOLVER_H
#define REGRETLAB_SOLVER_H

#include <regretlab/game.h>
#include <regretlab/settings.h>

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct rgl_solver rgl_solver;

/* The solver copies the settings. The game must outlive it. */
rgl_solver *rgl_solver_new(const rgl_game *game, const rgl_settings *settings, rgl_error *error);
void rgl_solver_free(rgl_solver *solver);
/* The most that a large run may use. At first that is 1, and with a callback it stays so. */
void rgl_solver_set_threads(rgl_solver *solver, size_t threads);

bool rgl_solver_step(rgl_solver *solver, uint64_t iterations, rgl_error *error);
uint64_t rgl_solver_iteration(const rgl_solver *solver);

/* Figures of the average profile, in the game's payoffs. The value is player 1's. */
double rgl_solver_exploitability(rgl_solver *solver);
double rgl_solver_value(rgl_solver *solver);
/* Any player's value, and what they would gain by a best response. */
double rgl_solver_player_value(rgl_solver *solver, int player);
double rgl_solver_player_gain(rgl_solver *solver, int player);

/* All the figures of regretlab(7), with NaN for those that do not apply. Later releases may add
 * more at the end. */
size_t rgl_figure_count(void);
const char *rgl_figure_name(size_t figure);
bool rgl_solver_measure(rgl_solver *solver, double figures[], rgl_error *error);
/* The first iteration after this one at which the run's curve has a point. Points are evenly spaced
 * in the logarithm, and fewer where measuring would take more than about half of the time. */
uint64_t rgl_solver_next_point(const rgl_solver *solver, uint64_t iteration);

double rgl_solver_average_policy(const rgl_solver *solver, size_t state, size_t action);
double rgl_solver_current_policy(const rgl_solver *solver, size_t state, size_t action);
double rgl_solver_regret(const rgl_solver *solver, size_t state, size_t action);
/* Those three and the estimates, for each action of a state. */
bool rgl_solver_read_state(const rgl_solver *solver, size_t state, double regrets[],
                           double estimates[], double current[], double average[],
                           rgl_error *error);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif

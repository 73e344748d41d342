// SPDX-License-Identifier: GPL-3.0-or-later
// The sequence-form linear program of a part of a game, which may grow. Only this module knows
// GLPK, which is not for several threads: one program may exist at a time.
#ifndef REGRETLAB_MEASURE_SEQUENCE_PROGRAM_H
#define REGRETLAB_MEASURE_SEQUENCE_PROGRAM_H

#include "game/game.h"

typedef struct rgl_sequence_program rgl_sequence_program;

/* For two players. At first they may play nothing. NULL if memory runs out. */
rgl_sequence_program *rgl_program_new(const rgl_game *game);
void rgl_program_free(rgl_sequence_program *self);

/* Lets the players use each sequence that the plan reaches. False if they already could. */
bool rgl_program_allow(rgl_sequence_program *self, const double *plan);
/* Fills `plan` with an equilibrium of the game in which they have only those sequences. It starts
 * from its last answer. A `careful` solution is slower, and suffers less from rounding. After a
 * failure the program can only be freed. */
bool rgl_program_solve(rgl_sequence_program *self, bool careful, double *plan, const char *task,
                       const rgl_progress *progress, rgl_error *error);

#endif

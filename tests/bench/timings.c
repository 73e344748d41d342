// SPDX-License-Identifier: GPL-3.0-or-later
// Times tabular CFR in the library, and prints microseconds as JSON. Usage: timings GAME UPDATE
#include "config.h"

#include "learn/settings.h"
#include "learn/solver.h"
#include "stopwatch.h"

#include <stdio.h>
#include <stdlib.h>

enum { ITERATIONS_PER_CALL = 10 };

static void iterate(void *solver)
{
    rgl_solver_step(solver, ITERATIONS_PER_CALL, NULL);
}

/* A large run remembers its figures until it moves, so this is timed with an iteration. */
static void step_and_measure(void *solver)
{
    rgl_solver_step(solver, 1, NULL);
    rgl_solver_exploitability(solver);
}

int main(int count, char **words)
{
    rgl_settings settings = rgl_default_settings();
    const rgl_game *game = count == 3 ? rgl_game_builtin(words[1], NULL) : NULL;
    rgl_solver *solver = game && rgl_settings_set(&settings, "update", words[2], NULL)
                             ? rgl_solver_new(game, &settings, NULL)
                             : NULL;
    if (!solver)
        return EXIT_FAILURE;
    const double iteration = microseconds_per_call(iterate, solver) / ITERATIONS_PER_CALL;
    printf("{\"iteration\": %g, \"exploitability\": %g}\n", iteration,
           microseconds_per_call(step_and_measure, solver) - iteration);
    return EXIT_SUCCESS;
}

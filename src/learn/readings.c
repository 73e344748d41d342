// SPDX-License-Identifier: GPL-3.0-or-later
// What the library's callers read from a run: its figures, the points of its curve, and one state.
#include "config.h"

#include "learn/solver.h"
#include "learn/view.h"
#include "measure/figures.h"

#define FIGURE_PLACE(name, type) name,
enum { RGL_FIGURES(FIGURE_PLACE) FIGURES };

size_t rgl_figure_count(void)
{
    return FIGURES;
}

const char *rgl_figure_name(size_t figure)
{
    return rgl_figures[figure]->name;
}

/* Why a number that always applies is NaN. */
static bool fail_to_read(const rgl_solver *solver, rgl_error *error)
{
    return rgl_callbacks_worked(solver, error) && RGL_NO_MEMORY(error);
}

bool rgl_solver_measure(rgl_solver *solver, double figures[], rgl_error *error)
{
    /* Only a keeper can fail here. It remembers what it finds, so these cost nothing more. */
    if (solver->keeper && (isnan(rgl_assess_average(solver).exploitability) ||
                           isnan(rgl_assess_current(solver).exploitability)))
        return fail_to_read(solver, error);
    rgl_solver_figures(solver, (double)NAN, figures);
    return true;
}

/* The gap is reckoned without a clock, so a curve is the same on every machine. */
uint64_t rgl_solver_next_point(const rgl_solver *solver, uint64_t iteration)
{
    const uint64_t gap = rgl_measuring_gap(solver);
    /* A sampled run learns much before that gap is over, so its first point comes early. */
    uint64_t measured = !gap          ? rgl_next_round_number(iteration)
                        : gap >= 1000 ? rgl_next_round_number(gap / 10)
                                      : 0;
    while (measured <= iteration)
        measured = rgl_next_round_number(measured + gap - 1);
    return measured;
}

bool rgl_solver_read_state(const rgl_solver *solver, size_t state, double regrets[],
                           double estimates[], double current[], double average[], rgl_error *error)
{
    for (size_t a = 0; a < rgl_game_actions(solver->game, state); a++) {
        const rgl_action_view view = rgl_view_action(solver, state, a);
        if (isnan(view.current))
            return fail_to_read(solver, error);
        regrets[a] = view.regret;
        estimates[a] = view.estimate;
        current[a] = view.current;
        average[a] = view.average;
    }
    return true;
}

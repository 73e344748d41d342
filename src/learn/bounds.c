// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/bounds.h"

#include "learn/solver.h"
#include "links/links.h"

#include <math.h>

const char *rgl_bounds_obstacle(const rgl_solver *solver)
{
    const rgl_settings *settings = &solver->settings;
    if (solver->game->players != 2)
        return solver->game->players > 2
                   ? "with more than two players, low regret does not bound exploitability"
                   : "the theorems are about two players";
    if (settings->sampling)
        return "the theorems need exact regrets, and these are sampled";
    if (!solver->game->constant_sum)
        return "the game is general-sum, where low regret does not bound exploitability";
    if (!solver->algorithm->bounded)
        return "the theorems cover algorithm cfr, not its variants";
    if (settings->update != RGL_SIMULTANEOUS)
        return "the theorems cover simultaneous updates, not alternating ones";
    if (solver->phase)
        return "the theorems keep the same settings throughout, and this run was forked";
    if (settings->start == RGL_RANDOM_START)
        return "the theorems start from the link's policy, not a random one";
    if (solver->tables.is_locked)
        return "a locked policy does not minimize regret";
    if (settings->bounds == RGL_OFF)
        return "bounds is off";
    if (solver->tables.tally.iteration == 0)
        return "the run has no iterations yet";
    return NULL;
}

static rgl_bound_terms state_terms(const rgl_solver *solver, size_t width)
{
    return (rgl_bound_terms){
        .rounds = (double)solver->tables.tally.iteration,
        .reward_limit = solver->game->payoff_limit,
        .transformations = (double)(solver->swaps ? rgl_internal_count(width) : width),
        .activation = (double)width - 1,
    };
}

/* Exploitability is half the sum over both players, so each state counts half. An action's
 * external regret is the sum of the internal regrets of the width - 1 swaps to it. */
static double share(const rgl_solver *solver, const rgl_bound_terms *terms)
{
    if (solver->swaps && terms->activation == 0)
        return 0;
    return solver->link.type->bound(&solver->link, terms) *
           (solver->swaps ? terms->activation : 1) / 2;
}

/* `learning` is the same for every state of a width, so the caller works it out. */
static rgl_bounds bound_state(const rgl_solver *solver, const rgl_block *block, size_t offset,
                              double learning)
{
    rgl_bound_terms terms = state_terms(solver, block->width);
    terms.link_error = solver->link_error ? solver->link_error[block->first_slot + offset] : 0;
    double regret = 0;
    for (size_t a = 0; a < block->width; a++) {
        const double action_regret =
            solver->tables.regret[block->first_sequence + a * block->states + offset];
        regret = action_regret > regret ? action_regret : regret;
    }
    return (rgl_bounds){
        .link_error = terms.link_error,
        .regret_bound = regret / terms.rounds / 2,
        .bound = terms.link_error > 0 ? share(solver, &terms) : learning,
        .learning = learning,
    };
}

rgl_bounds rgl_state_bounds(const rgl_solver *solver, size_t state)
{
    const rgl_state *at = &solver->game->states.items[state];
    const rgl_block from_here = {at->stride, at->width, at->slot, at->first_sequence};
    const rgl_bound_terms exact = state_terms(solver, at->width);
    return bound_state(solver, &from_here, 0, share(solver, &exact));
}

rgl_bounds rgl_solver_bounds(const rgl_solver *solver)
{
    if (rgl_bounds_obstacle(solver))
        return (rgl_bounds){(double)NAN, (double)NAN, (double)NAN, (double)NAN};
    rgl_bounds sum = {0};
    for (size_t player = 0; player < solver->game->players; player++) {
        const rgl_side *side = &solver->game->sides[player];
        for (size_t b = 0; b < side->blocks.count; b++) {
            const rgl_block *block = &side->blocks.items[b];
            const rgl_bound_terms exact = state_terms(solver, block->width);
            const double learning = share(solver, &exact);
            for (size_t offset = 0; offset < block->states; offset++) {
                const rgl_bounds state = bound_state(solver, block, offset, learning);
                sum.link_error += state.link_error;
                sum.regret_bound += state.regret_bound;
                sum.bound += state.bound;
                sum.learning += state.learning;
            }
        }
    }
    return sum;
}

// SPDX-License-Identifier: GPL-3.0-or-later
// From true regrets to the estimates that the link sees: regression, gradient step and noise.
#include "config.h"

#include "learn/solver.h"

#include "learn/swap_regret.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

static void apply_regressions(rgl_solver *const solvers[], size_t count, size_t first, size_t end)
{
    const rgl_estimator *estimator = solvers[0]->estimator;
    rgl_lanes lanes = {.count = count, .scratch = solvers[0]->smoothing_scratch};
    for (size_t i = 0; i < count; i++) {
        lanes.in[i] = solvers[i]->learned ? solvers[i]->spare : solvers[i]->target;
        lanes.out[i] = solvers[i]->learned ? solvers[i]->spare : solvers[i]->estimate;
    }
    const size_t starts[] = {0, estimator->second_player, estimator->regressions.count};
    /* Every other iteration goes backwards, to start with the matrices that are still in cache. */
    const bool backwards = solvers[0]->tally.iteration % 2;
    for (size_t i = starts[first]; i < starts[end]; i++) {
        const size_t which = backwards ? starts[first] + starts[end] - 1 - i : i;
        rgl_smooth(estimator, &estimator->regressions.items[which], &lanes);
    }
}

/* The bootstrap target is the variant's update applied to the estimate in place of the true
 * regret. `spare` receives the target minus the estimate. */
static void find_residuals(rgl_solver *solver, size_t first, size_t end)
{
    const rgl_discount discount =
        rgl_variant_discount(&solver->settings, solver->tally.iteration + 1);
    for (size_t i = solver->targets[first]; i < solver->targets[end]; i++) {
        const double sum = solver->learned[i] + solver->instant[i];
        const double kept = sum > 0 ? discount.positive : discount.negative;
        solver->spare[i] = solver->instant[i] + (kept - 1) * sum;
    }
}

/* A step on half the squared error is w += rate X' residual, so X w += rate X X' residual. */
static void take_gradient_step(rgl_solver *solver, size_t first, size_t end)
{
    for (size_t i = solver->targets[first]; i < solver->targets[end]; i++) {
        const double before = solver->learned[i], step = solver->settings.rate * solver->spare[i];
        solver->learned[i] = rgl_drop_rounding(before + step, fabs(before) + fabs(step));
    }
}

/* SplitMix64 (Steele, Lea and Flood, 2014) as a GSL generator. Its whole state is one number, so
 * each iteration can have its own stream, and a run needs no generator saved or rewound. */
static uint64_t split_mix(uint64_t *state)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

static unsigned long next_integer(void *state)
{
    return (unsigned long)(split_mix(state) >> 32);
}

static double next_fraction(void *state)
{
    return (double)(split_mix(state) >> 11) * 0x1p-53;
}

static const gsl_rng_type split_mix_type = {.name = "splitmix64",
                                            .max = UINT32_MAX,
                                            .size = sizeof(uint64_t),
                                            .get = next_integer,
                                            .get_double = next_fraction};

static void add_noise(rgl_solver *solver, size_t player)
{
    uint64_t stream = solver->settings.seed;
    stream = split_mix(&stream) + solver->tally.iteration * RGL_PLAYERS + player;
    stream = split_mix(&stream);
    const gsl_rng random = {&split_mix_type, &stream};
    const rgl_game *game = solver->game;
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        const size_t count = solver->swaps ? rgl_internal_count(state->width) - 1 : state->width;
        for (size_t k = 0; state->player == player && k < count; k++) {
            const size_t at = solver->swaps ? solver->first_swap[i] + k : rgl_sequence(state, k);
            solver->estimate[at] += gsl_ran_gaussian_ziggurat(&random, solver->settings.noise);
        }
    }
}

static void finish_estimate(rgl_solver *solver, size_t player)
{
    const size_t start = solver->targets[player], length = solver->targets[player + 1] - start;
    if (solver->learned || !solver->estimator) {
        const double *source = solver->learned ? solver->learned : solver->target;
        memcpy(solver->estimate + start, source + start, length * sizeof *source);
    }
    if (solver->settings.noise > 0)
        add_noise(solver, player);
    solver->tally.error[player] =
        solver->kernels->distance(length, solver->target + start, solver->estimate + start);
}

void rgl_estimate_regrets(rgl_solver *const solvers[], size_t count, size_t first, size_t end)
{
    for (size_t i = 0; i < count; i++) {
        if (solvers[i]->learned)
            find_residuals(solvers[i], first, end);
    }
    if (solvers[0]->estimator)
        apply_regressions(solvers, count, first, end);
    for (size_t i = 0; i < count; i++) {
        if (solvers[i]->learned)
            take_gradient_step(solvers[i], first, end);
        for (size_t player = first; player < end && solvers[i]->estimate != solvers[i]->target;
             player++)
            finish_estimate(solvers[i], player);
    }
}

// SPDX-License-Identifier: GPL-3.0-or-later
// The one solver loop: CFR (Zinkevich et al., 2007) with the regression and link of f-RCFR.
#include "config.h"

#include "learn/solver.h"

#include <stdlib.h>

/* Counterfactual values against the opponent's plan, then regrets, then the average. */
static void observe(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    const uint64_t t = solver->tally.iteration + 1;
    const rgl_regret_pass pass = {
        .policy = solver->policy,
        .value = solver->value,
        .magnitude = solver->magnitude,
        .instant = solver->instant,
        .regret = solver->regret,
        .predicted = solver->predicted,
        .discount = rgl_variant_discount(&solver->settings, t),
    };
    solver->kernels->payoffs(side, solver->plan, solver->value, solver->magnitude);
    solver->kernels->regrets(side, &pass);
    if (solver->swaps)
        rgl_add_swap_regrets(solver, player);
    solver->kernels->accumulate(side, rgl_variant_weight(&solver->settings, t), solver->plan,
                                solver->plan_sum);
}

static void apply_locks(rgl_solver *solver, size_t player)
{
    const rgl_locks *locks = solver->locks;
    for (size_t i = 0; i < locks->states.count; i++) {
        const rgl_lock *lock = &locks->states.items[i];
        const rgl_state *state = &solver->game->states.items[lock->state];
        for (size_t a = 0; state->player == player && a < state->width; a++)
            solver->policy[rgl_sequence(state, a)] = locks->probabilities.items[lock->first + a];
    }
}

/* The policy comes from the estimate alone. */
static void decide(rgl_solver *solver, size_t player)
{
    const rgl_side *side = &solver->game->sides[player];
    if (solver->swaps)
        rgl_swap_policies(solver, player);
    else
        solver->kernels->policy(side, &solver->link, solver->estimate, solver->policy);
    if (solver->locks)
        apply_locks(solver, player);
    solver->kernels->plan(side, solver->policy, solver->plan);
}

/* epsilon(s) += |g(R) - g(estimate)|, for the regrets that chose this iteration's policy. */
static void add_link_errors(rgl_solver *solver)
{
    const rgl_kernels *kernels = solver->kernels;
    const bool policy_is_gradient = solver->link.exponential && !solver->locks;
    for (size_t player = 0; player < RGL_PLAYERS; player++) {
        const rgl_side *side = &solver->game->sides[player];
        kernels->gradient(side, &solver->link, solver->target, solver->value);
        if (!policy_is_gradient)
            kernels->gradient(side, &solver->link, solver->estimate, solver->spare);
        kernels->state_distances(side, solver->value,
                                 policy_is_gradient ? solver->policy : solver->spare,
                                 solver->link_error);
    }
}

static void add_joint_play(rgl_solver *solver, double weight)
{
    const rgl_game *game = solver->game;
    const rgl_state *rows = &game->states.items[rgl_matrix_state(game, 0)];
    const rgl_state *columns = &game->states.items[rgl_matrix_state(game, 1)];
    double *cell = solver->joint;
    for (size_t row = 0; row < rows->width; row++) {
        const double row_weight = weight * solver->policy[rgl_sequence(rows, row)];
        for (size_t column = 0; column < columns->width; column++)
            *cell++ += row_weight * solver->policy[rgl_sequence(columns, column)];
    }
}

static void begin_iteration(rgl_solver *solver)
{
    const double weight = rgl_variant_weight(&solver->settings, solver->tally.iteration + 1);
    solver->tally.weight += weight;
    if (solver->link_error)
        (solver->swaps ? rgl_add_swap_link_errors : add_link_errors)(solver);
    if (solver->joint)
        add_joint_play(solver, weight);
}

/* Updates the players from `first` to before `end` against the same policies. */
static void update(rgl_solver *const solvers[], size_t count, size_t first, size_t end)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t player = first; player < end; player++)
            observe(solvers[i], player);
    }
    rgl_estimate_regrets(solvers, count, first, end);
    for (size_t i = 0; i < count; i++) {
        for (size_t player = first; player < end; player++)
            decide(solvers[i], player);
    }
}

static void iterate(rgl_solver *const solvers[], size_t count)
{
    for (size_t i = 0; i < count; i++)
        begin_iteration(solvers[i]);
    if (solvers[0]->settings.update == RGL_ALTERNATING) {
        update(solvers, count, 0, 1);
        update(solvers, count, 1, 2);
    } else {
        update(solvers, count, 0, 2);
    }
    for (size_t i = 0; i < count; i++) {
        rgl_tally *tally = &solvers[i]->tally;
        tally->iteration++;
        tally->cumulative_error += tally->error[0] + tally->error[1];
    }
}

void rgl_solver_refresh(rgl_solver *solver)
{
    const unsigned saved = rgl_flush_subnormals();
    for (size_t player = 0; player < RGL_PLAYERS; player++)
        decide(solver, player);
    rgl_restore_subnormals(saved);
}

/* Far from any sane fit, and far from overflow: a billion times the most that regrets could be. */
bool rgl_solver_diverged(const rgl_solver *solver)
{
    if (!solver->learned)
        return false;
    const rgl_tally *tally = &solver->tally;
    const double regret_limit = 2 * solver->game->payoff_limit * (double)tally->iteration;
    const double noise = 10 * solver->settings.noise * (double)solver->game->sequences;
    return !(tally->error[0] + tally->error[1] <= 1e9 * regret_limit + noise);
}

static bool none_diverged(rgl_solver *const solvers[], size_t count, rgl_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (rgl_solver_diverged(solvers[i]))
            return RGL_FAIL(
                error, "the gradient fit diverged at iteration %s with rate %g; set a smaller rate",
                rgl_grouped(solvers[i]->tally.iteration).text, solvers[i]->settings.rate);
    }
    return true;
}

bool rgl_step_together(rgl_solver *const solvers[], size_t count, uint64_t iterations,
                       rgl_error *error)
{
    rgl_solver *leader = solvers[0];
    if (leader->estimator && leader->smoothing_lanes < count) {
        double *scratch = rgl_allocate_doubles(rgl_smoothing_scratch(leader->estimator, count));
        if (!scratch)
            return RGL_NO_MEMORY(error);
        free(leader->smoothing_scratch);
        leader->smoothing_scratch = scratch;
        leader->smoothing_lanes = count;
    }
    const unsigned saved = rgl_flush_subnormals();
    bool ok = none_diverged(solvers, count, error);
    for (; ok && iterations > 0; iterations--) {
        iterate(solvers, count);
        ok = none_diverged(solvers, count, error);
    }
    rgl_restore_subnormals(saved);
    return ok;
}

bool rgl_solver_step(rgl_solver *solver, uint64_t iterations, rgl_error *error)
{
    return rgl_solver_prepare(solver, NULL, error) &&
           rgl_step_together(&solver, 1, iterations, error);
}

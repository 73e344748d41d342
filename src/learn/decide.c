// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/decide.h"

#include "algorithms/swap_regret.h"
#include "base/random.h"
#include "kernels/portable.h"
#include "learn/fault.h"
#include "learn/sampled.h"
#include "learn/settings.h"
#include "learn/tracking.h"

#include <string.h>

static void finish_policy(rgl_solver *solver, size_t player)
{
    const rgl_locks *locks = &solver->locks;
    double *policy = solver->tables.policy;
    for (size_t i = 0; i < locks->states.count; i++) {
        const rgl_lock *lock = &locks->states.items[i];
        const rgl_state *state = &solver->game->states.items[lock->state];
        for (size_t a = 0; state->player == player && a < state->width; a++)
            policy[rgl_sequence(state, a)] = locks->probabilities.items[lock->first + a];
    }
    solver->kernels->plan(&solver->game->sides[player], policy, solver->tables.plan);
}

/* The policy comes from the estimate alone. */
void rgl_decide(rgl_solver *solver, size_t player, const bool *changed)
{
    const rgl_side *side = &solver->game->sides[player];
    const rgl_link_pass pass = {solver->kernels, side, solver->estimate, changed,
                                solver->tables.policy};
    bool valid = true;
    if (solver->swaps)
        valid = rgl_swap_policies(&solver->targets, player, &solver->link, solver->estimate,
                                  solver->tables.policy, solver->state_scratch[player]);
    else if (rgl_samples_a_table(solver))
        rgl_sampled_policies(solver, player);
    else
        valid = rgl_link_policies(&solver->link, &pass, &solver->evaluator.spare[side->root]);
    if (!valid)
        rgl_note_link_fault(solver, &solver->link, player);
    finish_policy(solver, player);
}

/* A random policy is uniform over the policies of each state. */
static void choose_first_policy(rgl_solver *solver)
{
    double *policy = solver->tables.policy;
    uint64_t stream = rgl_random_stream(solver->settings.seed, UINT64_MAX / 2);
    for (size_t i = 0; i < solver->game->states.count; i++) {
        const rgl_state *state = &solver->game->states.items[i];
        double sum = 0;
        for (size_t a = 0; a < state->width; a++) {
            const bool random = solver->settings.start == RGL_RANDOM_START;
            policy[rgl_sequence(state, a)] =
                random ? 1e-9 - rgl_log(1 - rgl_random_fraction(&stream)) : 1;
            sum += policy[rgl_sequence(state, a)];
        }
        for (size_t a = 0; a < state->width; a++)
            policy[rgl_sequence(state, a)] /= sum;
    }
    if (solver->given_start)
        memcpy(policy, solver->given_start, solver->game->sequences * sizeof *policy);
    for (size_t player = 0; player < solver->game->players; player++)
        finish_policy(solver, player);
}

bool rgl_enter_phase(rgl_solver *solver)
{
    const size_t before = solver->phase;
    solver->phase = rgl_phase_at(&solver->phases, solver->tables.tally.iteration);
    return solver->phase != before;
}

static void refresh_policies(rgl_solver *solver, bool is_new)
{
    rgl_plan_tracking(solver);
    if (solver->weighted)
        rgl_unweigh_regrets(solver);
    if (is_new)
        choose_first_policy(solver);
    for (size_t player = 0; !is_new && player < solver->game->players; player++)
        rgl_decide(solver, player, NULL);
    if (is_new && solver->algorithm->start)
        solver->algorithm->start(&solver->tables);
}

/* A keeper applies the link when it needs a policy. No link stands for the uniform policy. */
static void refresh_links(rgl_solver *solver, bool is_new)
{
    solver->assessed[0].is_known = solver->assessed[1].is_known = false;
    for (size_t player = 0; player < solver->game->players; player++) {
        solver->last_link[player] = is_new ? (rgl_link){0} : solver->link;
        solver->shrink[player] = 1 / ((double)solver->tables.tally.iteration + 1);
    }
}

void rgl_solver_refresh(rgl_solver *solver)
{
    const bool is_new = solver->tables.tally.iteration == 0;
    if (solver->phases.count) {
        rgl_enter_phase(solver);
        rgl_settings next = rgl_settings_resolved(&solver->phases.items[solver->phase].settings);
        rgl_adopt_features(&next, &solver->settings);
        solver->settings = next;
    }
    const unsigned saved = rgl_flush_subnormals();
    rgl_forget_faults(solver);
    rgl_read_formulas(&solver->settings, &solver->formulas);
    rgl_turn_clock_to(solver, fmax((double)solver->tables.tally.iteration, 1));
    if (solver->keeper)
        refresh_links(solver, is_new);
    else
        refresh_policies(solver, is_new);
    rgl_restore_subnormals(saved);
}

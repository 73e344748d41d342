// SPDX-License-Identifier: GPL-3.0-or-later
// What a player is sure of is the least of some linear functions of one state's probabilities: one
// for each reply. So it is maximized by collecting replies until none improves on them (Kelley,
// 1960).
#include "config.h"

#include "measure/mistakes.h"

#include "base/number.h"
#include "measure/maximin.h"

#include <stdlib.h>
#include <string.h>

/* In sequences passed over. A large game stops when it has tried its likeliest states. */
#define MOST_WORK 2e9

typedef struct search {
    rgl_evaluator *evaluator;
    const double *given;
    double *policy, *plan;
    double *gains, *mix; /* by action */
    bool adversarial;
    double work;
    const rgl_progress *progress;
    rgl_error *error;
} search;

/* The player's payoff once the opponent has replied. Leaves each action's value in
 * evaluator->value.
 */
static double payoff_after_reply(search *job, size_t player)
{
    rgl_evaluator *evaluator = job->evaluator;
    rgl_policies_to_plan(evaluator, job->policy, job->plan);
    if (job->adversarial) {
        rgl_best_response(evaluator, 1 - player, job->plan, job->policy);
        rgl_policies_to_plan(evaluator, job->policy, job->plan);
    }
    rgl_counterfactual_values(evaluator, job->policy, job->plan);
    job->work += 4.0 * (double)evaluator->game->sequences;
    return evaluator->value[evaluator->game->sides[player].root];
}

/* What the player would gain with each action, beside the policy in hand, if the reply stayed. */
static void find_gains(const search *job, const rgl_state *state, double *gains)
{
    const double reach =
        job->plan[rgl_action_sequence(job->evaluator->game, state->player, state->parent)];
    double expected = 0;
    for (size_t a = 0; a < state->width; a++)
        expected +=
            job->policy[rgl_sequence(state, a)] * job->evaluator->value[rgl_sequence(state, a)];
    for (size_t a = 0; a < state->width; a++)
        gains[a] =
            reach * rgl_drop_rounding(job->evaluator->value[rgl_sequence(state, a)] - expected,
                                      fabs(expected));
}

/* The mix in hand, by the action that it raises most. */
static rgl_mistake describe_mix(const search *job, size_t index, double cost)
{
    const rgl_state *state = &job->evaluator->game->states.items[index];
    size_t raised = 0;
    for (size_t a = 1; a < state->width; a++) {
        if (job->mix[a] - job->given[rgl_sequence(state, a)] >
            job->mix[raised] - job->given[rgl_sequence(state, raised)])
            raised = a;
    }
    return (rgl_mistake){index, cost, raised, job->mix[raised]};
}

/* Turns a suspect's bound into its cost. It gives up, with less, once that cannot be above `rival`.
 */
static bool mend(search *job, double rival, rgl_mistake *found)
{
    const rgl_game *game = job->evaluator->game;
    const rgl_state *state = &game->states.items[found->state];
    const double scale = found->cost;
    const double tolerance = 1e-8 * scale + 1e-12 * (game->payoff_limit + fabs(game->payoff_sum));
    rgl_maximin replies = {.width = state->width};
    memcpy(job->policy, job->given, game->sequences * sizeof *job->policy);
    const double start = payoff_after_reply(job, state->player);
    double gain = 0;
    bool ok = true;
    for (found->cost = 0; ok;) {
        find_gains(job, state, job->gains);
        for (size_t a = 0; a < state->width; a++)
            job->gains[a] = (job->gains[a] + gain) / scale;
        const double most = scale * rgl_maximin_add(&replies, job->gains, job->mix);
        ok = isnan(most) ? RGL_NO_MEMORY(job->error)
                         : rgl_progress_report(job->progress, "marking", 0, job->error);
        if (!ok || most <= fmax(found->cost + tolerance, rival))
            break;
        bool moved = false;
        for (size_t a = 0; a < state->width; a++) {
            moved |= job->policy[rgl_sequence(state, a)] != job->mix[a];
            job->policy[rgl_sequence(state, a)] = job->mix[a];
        }
        ok = moved || RGL_FAIL(job->error, "rounding hides the cost of a mistake at %.200s",
                               rgl_game_state_name(game, found->state));
        gain = payoff_after_reply(job, state->player) - start;
        if (gain > found->cost)
            *found = describe_mix(job, found->state, gain);
    }
    rgl_maximin_free(&replies);
    return ok;
}

static int compare_costs(const void *left, const void *right)
{
    const rgl_mistake *a = left, *b = right;
    return a->cost != b->cost ? RGL_ORDER(b->cost, a->cost) : RGL_ORDER(a->state, b->state);
}

/* No state's cost is above its gain against the first reply. */
static void list_suspects(search *job, unsigned players, rgl_mistake *suspects)
{
    const rgl_game *game = job->evaluator->game;
    double *gains = job->gains;
    for (size_t player = 0; player < game->players; player++) {
        memcpy(job->policy, job->given, game->sequences * sizeof *job->policy);
        payoff_after_reply(job, player);
        for (size_t i = 0, best; players >> player & 1 && i < game->states.count; i++) {
            if (game->states.items[i].player != player)
                continue;
            find_gains(job, &game->states.items[i], gains);
            if (rgl_find_largest(gains, game->states.items[i].width, &best))
                suspects[i] = (rgl_mistake){i, gains[best], best, 1};
        }
    }
    qsort(suspects, game->states.count, sizeof *suspects, compare_costs);
}

static bool try_suspects(search *job, const rgl_mistake *suspects, rgl_blame *blame)
{
    const rgl_game *game = job->evaluator->game;
    double rival = 1e-6 * game->payoff_limit; /* a file's rounding, until the list is full */
    for (size_t i = 0; i < game->states.count && suspects[i].cost > rival; i++) {
        if (job->work > MOST_WORK) {
            blame->untried++;
            blame->most_untried = fmax(blame->most_untried, suspects[i].cost);
            continue;
        }
        rgl_mistake *found = &blame->worst[blame->count];
        *found = suspects[i];
        if (job->adversarial && !mend(job, rival, found))
            return false;
        blame->count += found->cost > rival;
        qsort(blame->worst, blame->count, sizeof *found, compare_costs);
        if (blame->count >= RGL_MOST_MISTAKES) {
            blame->count = RGL_MOST_MISTAKES;
            rival = blame->worst[blame->count - 1].cost;
        }
    }
    return true;
}

bool rgl_find_mistakes(rgl_evaluator *evaluator, const double *policy, unsigned players,
                       const rgl_progress *progress, rgl_blame *blame, rgl_error *error)
{
    const rgl_game *game = evaluator->game;
    search job = {evaluator,
                  policy,
                  rgl_allocate_doubles(game->sequences),
                  rgl_allocate_doubles(game->sequences),
                  rgl_allocate_doubles(game->widest),
                  rgl_allocate_doubles(game->widest),
                  game->players == 2 && game->constant_sum,
                  0,
                  progress,
                  error};
    rgl_mistake *suspects = rgl_allocate(game->states.count, sizeof *suspects);
    *blame = (rgl_blame){0};
    bool ok = (job.policy && job.plan && job.gains && job.mix && suspects) || RGL_NO_MEMORY(error);
    if (ok) {
        list_suspects(&job, players, suspects);
        ok = try_suspects(&job, suspects, blame);
    }
    free(job.policy);
    free(job.plan);
    free(job.gains);
    free(job.mix);
    free(suspects);
    return ok;
}

// SPDX-License-Identifier: GPL-3.0-or-later
// What a player is sure of is the least of some linear functions of one state's probabilities: one
// for each reply. So it is maximized by collecting replies until none improves on them (Kelley,
// 1960).
#include "config.h"

#include "learn/mistakes.h"

#include "base/number.h"
#include "learn/measure.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_REPLIES = 24, WIDEST = 40 };
/* In sequences passed over. A large game stops when it has tried its likeliest states. */
#define MOST_WORK 2e8

typedef struct search {
    rgl_solver *solver;
    const double *given;
    double *policy, *plan;
    bool adversarial;
    double work;
} search;

/* The player's payoff once the opponent has replied. Leaves each action's value in solver->value.
 */
static double payoff_after_reply(search *job, size_t player)
{
    rgl_solver *solver = job->solver;
    rgl_policies_to_plan(solver, job->policy, job->plan);
    if (job->adversarial) {
        rgl_best_response(solver, 1 - player, job->plan, job->policy);
        rgl_policies_to_plan(solver, job->policy, job->plan);
    }
    rgl_counterfactual_values(solver, job->policy, job->plan);
    job->work += 4.0 * (double)solver->game->sequences;
    return solver->value[solver->game->sides[player].root];
}

/* What the player would gain with each action, beside the policy in hand, if the reply stayed. */
static void find_gains(const search *job, const rgl_state *state, double *gains)
{
    const double reach =
        job->plan[rgl_action_sequence(job->solver->game, state->player, state->parent)];
    double expected = 0;
    for (size_t a = 0; a < state->width; a++)
        expected +=
            job->policy[rgl_sequence(state, a)] * job->solver->value[rgl_sequence(state, a)];
    for (size_t a = 0; a < state->width; a++)
        gains[a] = reach * rgl_drop_rounding(job->solver->value[rgl_sequence(state, a)] - expected,
                                             fabs(expected));
}

/* Pivots a tableau with a row for each action, and last the objective. False at the optimum. */
static bool pivot(double (*table)[MOST_REPLIES + WIDEST + 1], size_t rows, size_t columns)
{
    size_t column = 0, row = rows;
    while (column < columns && table[rows][column] > -1e-12)
        column++;
    for (size_t i = 0; column < columns && i < rows; i++) {
        if (table[i][column] > 1e-12 &&
            (row == rows ||
             table[i][columns] / table[i][column] < table[row][columns] / table[row][column]))
            row = i;
    }
    for (size_t i = 0; row < rows && i <= rows; i++) {
        const double factor = table[i][column] / table[row][column];
        for (size_t j = 0; i != row && j <= columns; j++)
            table[i][j] -= factor * table[row][j];
    }
    return row < rows;
}

/* The mix of actions that does best against all the replies, by the simplex method, and its payoff.
 */
static double best_mix(double (*payoffs)[WIDEST], size_t replies, size_t width, double scale,
                       double *mix)
{
    double table[WIDEST + 1][MOST_REPLIES + WIDEST + 1] = {0};
    const size_t columns = replies + width;
    for (size_t a = 0; a < width; a++) {
        for (size_t r = 0; r < replies; r++) {
            table[a][r] = payoffs[r][a] / scale + 2; /* above 0 */
            table[width][r] = -1;
        }
        table[a][replies + a] = table[a][columns] = 1;
    }
    for (int step = 0; step < 1000 && pivot(table, width, columns);)
        step++;
    for (size_t a = 0; a < width; a++)
        mix[a] = fmax(table[width][replies + a], 0) / table[width][columns];
    return (1 / table[width][columns] - 2) * scale;
}

static rgl_mistake mend(search *job, size_t index)
{
    const rgl_state *state = &job->solver->game->states.items[index];
    const double scale = 4 * job->solver->game->payoff_limit + fabs(job->solver->game->payoff_sum);
    double payoffs[MOST_REPLIES][WIDEST], mix[WIDEST] = {0}, start = 0;
    rgl_mistake found = {.state = index};
    for (size_t replies = 0; replies < MOST_REPLIES;) {
        const double payoff = payoff_after_reply(job, state->player);
        start = replies ? start : payoff;
        for (size_t a = 0, improves = payoff - start > found.cost; improves && a < state->width;
             a++) {
            if (a == 0 || mix[a] - job->given[rgl_sequence(state, a)] >
                              found.probability - job->given[rgl_sequence(state, found.action)])
                found = (rgl_mistake){index, payoff - start, a, mix[a]};
        }
        find_gains(job, state, payoffs[replies]);
        for (size_t a = 0; a < state->width; a++)
            payoffs[replies][a] += payoff - start;
        if (best_mix(payoffs, ++replies, state->width, scale, mix) <= found.cost + 1e-11 * scale)
            break;
        for (size_t a = 0; a < state->width; a++)
            job->policy[rgl_sequence(state, a)] = mix[a];
    }
    for (size_t a = 0; a < state->width; a++)
        job->policy[rgl_sequence(state, a)] = job->given[rgl_sequence(state, a)];
    return found;
}

static int compare_costs(const void *left, const void *right)
{
    const rgl_mistake *a = left, *b = right;
    return a->cost != b->cost ? RGL_ORDER(b->cost, a->cost) : RGL_ORDER(a->state, b->state);
}

/* No state's cost is above its gain against the first reply. */
static void list_suspects(search *job, unsigned players, double *gains, rgl_mistake *suspects)
{
    const rgl_game *game = job->solver->game;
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

size_t rgl_find_mistakes(rgl_solver *solver, const double *policy, unsigned players,
                         rgl_mistake mistakes[RGL_MOST_MISTAKES])
{
    const rgl_game *game = solver->game;
    search job = {solver,
                  policy,
                  rgl_allocate_doubles(game->sequences),
                  rgl_allocate_doubles(game->sequences + game->widest),
                  game->players == 2 && game->constant_sum,
                  0};
    rgl_mistake *suspects = rgl_allocate(game->states.count, sizeof *suspects),
                worst[RGL_MOST_MISTAKES + 1];
    const bool ok = job.policy && job.plan && suspects;
    const double negligible = 1e-6 * game->payoff_limit; /* a file's rounding */
    size_t count = 0;
    if (ok)
        list_suspects(&job, players, job.plan + game->sequences, suspects);
    for (size_t i = 0;
         ok && i < game->states.count && job.work < MOST_WORK &&
         suspects[i].cost > (count < RGL_MOST_MISTAKES ? negligible : worst[count - 1].cost);
         i++) {
        if (job.adversarial && rgl_game_actions(game, suspects[i].state) > WIDEST)
            continue;
        memcpy(job.policy, policy, game->sequences * sizeof *policy);
        worst[count] = job.adversarial ? mend(&job, suspects[i].state) : suspects[i];
        count += worst[count].cost > negligible;
        qsort(worst, count, sizeof *worst, compare_costs);
        count = rgl_min_size(count, RGL_MOST_MISTAKES);
    }
    memcpy(mistakes, worst, count * sizeof *worst);
    free(job.policy);
    free(job.plan);
    free(suspects);
    return ok ? count : SIZE_MAX;
}

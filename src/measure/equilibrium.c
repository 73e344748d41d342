// SPDX-License-Identifier: GPL-3.0-or-later
// An equilibrium uses a small part of most games, and the simplex method is much faster on that
// part. So the players start with the actions that a guess plays. The linear program solves that
// game, and best responses in the whole game are added to it, until they gain nothing. This is the
// double oracle of McMahan, Gordon and Blum (2003).
#include "config.h"

#include "measure/equilibrium.h"

#include "base/number.h"
#include "base/text.h"
#include "game/listing.h"
#include "measure/assess.h"
#include "measure/sequence_program.h"

#include <stdlib.h>

/* A share of a state's likeliest action. */
#define RARELY_GUESSED 0.02
/* Of a plan, which is 1 at the root. */
#define ROUNDING 1e-14

static size_t count_payoffs(const rgl_payoff_matrix *matrix)
{
    size_t count = 0;
    for (size_t i = 0; i < matrix->strips.count; i++) {
        for (size_t k = 0; k < RGL_LINE; k++)
            count += matrix->patterns[matrix->strips.items[i].pattern + k] != 0;
    }
    return count;
}

bool rgl_can_solve(const rgl_game *game, rgl_error *error)
{
    if (game->players != 2)
        return RGL_FAIL(error, "an exact solution needs two players, and this game has %zu; %s",
                        game->players,
                        game->players == 1 ? "'export policy FILE best' writes its best policy"
                                           : "'run' learns in it, and 'status' shows the gaps");
    if (!game->constant_sum)
        return RGL_FAIL(error,
                        "an exact solution needs a zero-sum or constant-sum game, and this "
                        "one is general-sum; 'run' learns in it, and 'status' shows the gaps");
    if (game->public_tree &&
        (!rgl_game_has_tree(game) || rgl_count_actions(game) > RGL_MOST_SOLVED_ACTIONS))
        return RGL_FAIL(error,
                        "this game is too large to solve exactly: it has %s actions and %s "
                        "histories; try 'set algorithm dcfr; run until 1e-4'",
                        rgl_grouped((uint64_t)rgl_count_actions(game)).text,
                        rgl_grouped((uint64_t)game->histories).text);
    if (!rgl_list_game(game, "", error))
        return false;
    const size_t payoffs = count_payoffs(&game->sides[0].payoffs);
    if (game->actions.count > RGL_MOST_SOLVED_ACTIONS || payoffs > RGL_MOST_SOLVED_PAYOFFS)
        return RGL_FAIL(error,
                        "this game is too large to solve exactly: it has %s actions and %s payoffs "
                        "in sequence form, and the limits are %s and %s; try 'set algorithm dcfr; "
                        "run until 1e-4'",
                        rgl_grouped(game->actions.count).text, rgl_grouped(payoffs).text,
                        rgl_grouped(RGL_MOST_SOLVED_ACTIONS).text,
                        rgl_grouped(RGL_MOST_SOLVED_PAYOFFS).text);
    return true;
}

/* Leaves 1 for each action that is kept, and 0 for the others. */
static void drop_rare_actions(const rgl_game *game, double *policy)
{
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        double likeliest = 0;
        for (size_t a = 0; a < state->width; a++)
            likeliest = fmax(likeliest, policy[rgl_sequence(state, a)]);
        for (size_t a = 0; a < state->width; a++)
            policy[rgl_sequence(state, a)] =
                policy[rgl_sequence(state, a)] >= RARELY_GUESSED * likeliest;
    }
}

static void plan_to_policy(const rgl_game *game, const double *plan, double *policy)
{
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        double total = 0;
        for (size_t a = 0; a < state->width; a++) {
            const size_t sequence = rgl_sequence(state, a);
            policy[sequence] = plan[sequence] > ROUNDING ? plan[sequence] : 0;
            total += policy[sequence];
        }
        for (size_t a = 0; a < state->width; a++) {
            const size_t sequence = rgl_sequence(state, a);
            policy[sequence] = total > 0 ? policy[sequence] / total : 1 / (double)state->width;
        }
    }
}

/* False if the program had them already. */
static bool allow_best_responses(rgl_evaluator *evaluator, rgl_sequence_program *program,
                                 const double *plan, double *responses)
{
    for (size_t player = 0; player < 2; player++)
        rgl_best_response(evaluator, player, plan, responses);
    rgl_policies_to_plan(evaluator, responses, responses);
    return rgl_program_allow(program, responses);
}

static bool grow_and_solve(rgl_evaluator *evaluator, rgl_sequence_program *program, double *policy,
                           double *plan, double *responses, const rgl_progress *progress,
                           rgl_error *error)
{
    rgl_policies_to_plan(evaluator, policy, plan);
    allow_best_responses(evaluator, program, plan, responses);
    drop_rare_actions(evaluator->game, policy);
    rgl_policies_to_plan(evaluator, policy, plan);
    rgl_program_allow(program, plan);

    rgl_phrase task = {"solving"};
    for (bool careful = false;;) {
        if (!rgl_program_solve(program, careful, plan, task.text, progress, error))
            return false;
        plan_to_policy(evaluator->game, plan, policy);
        rgl_policies_to_plan(evaluator, policy, plan);
        const double exploitability = rgl_assess_plan(evaluator, plan).exploitability;
        if (exploitability == 0)
            return true;
        task = rgl_phrase_of("solving, exploitability %.2g", exploitability);
        if (allow_best_responses(evaluator, program, plan, responses))
            continue;
        /* With nothing left to add, the gap is rounding. */
        if (careful)
            return true;
        careful = true;
    }
}

bool rgl_find_equilibrium(rgl_evaluator *evaluator, double *policy, const rgl_progress *progress,
                          rgl_error *error)
{
    const rgl_game *game = evaluator->game;
    if (!rgl_can_solve(game, error))
        return false;
    double *plan = rgl_allocate_doubles(game->sequences),
           *responses = rgl_allocate_doubles(game->sequences);
    rgl_sequence_program *program = rgl_program_new(game);
    const bool ok = plan && responses && program ? grow_and_solve(evaluator, program, policy, plan,
                                                                  responses, progress, error)
                                                 : RGL_NO_MEMORY(error);
    rgl_program_free(program);
    free(plan);
    free(responses);
    return ok;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/judging/marks.h"

#include "learn/view.h"
#include "shell/output.h"
#include "shell/position.h"

#include <math.h>
#include <stdlib.h>

enum { WORST_STATES = 5 };

/* A best response's gain is the sum, over states, of the player's own reach times what the policy
 * gives up there if play is perfect afterwards. */
static double state_gain(rgl_solver *solver, size_t index, const double *policy, const double *plan,
                         size_t *best)
{
    const rgl_state *state = &rgl_solver_game(solver)->states.items[index];
    const double *value = rgl_solver_evaluator(solver)->value;
    double expected = 0;
    *best = 0;
    for (size_t a = 0; a < state->width; a++) {
        expected += policy[rgl_sequence(state, a)] * value[rgl_sequence(state, a)];
        *best = value[rgl_sequence(state, a)] > value[rgl_sequence(state, *best)] ? a : *best;
    }
    const double lost =
        rgl_drop_rounding(value[rgl_sequence(state, *best)] - expected, fabs(expected));
    return plan[rgl_action_sequence(rgl_solver_game(solver), state->player, state->parent)] * lost;
}

static void print_gains(shell *sh, const double *policy)
{
    rgl_solver *solver = sh->lab.current->solver;
    const rgl_game *game = rgl_solver_game(solver);
    double *plan = must_allocate_sequences(game);
    rgl_policies_to_plan(rgl_solver_evaluator(solver), policy, plan);
    rgl_assess_plan(rgl_solver_evaluator(solver), plan);
    double *gains = must_allocate(game->states.count, sizeof *gains);
    size_t best;
    for (size_t i = 0; i < game->states.count; i++)
        gains[i] = state_gain(solver, i, policy, plan, &best);
    table rows = new_table(sh, "gain");
    for (size_t listed = 0, worst;
         listed < WORST_STATES && rgl_find_largest(gains, game->states.count, &worst); listed++) {
        put_word(&rows, "state", "a best response gains at", rgl_game_state_name(game, worst));
        put_whole(&rows, "player", "player", (uint64_t)rgl_game_state_player(game, worst));
        put_milli(&rows, "gain", milli_unit(game->poker), game->big_blind,
                  state_gain(solver, worst, policy, plan, &best));
        put_word(&rows, "best_action", "by playing", rgl_game_action_name(game, worst, best));
        end_row(&rows);
        gains[worst] = 0;
    }
    print_table(sh, &rows);
    free(gains);
    free(plan);
}

/* One player's half meets a best response, which takes the other's place in the policy. */
static bool mark_with(shell *sh, named_policy *policy, double *plan, marks *result)
{
    rgl_solver *solver = sh->lab.current->solver;
    const rgl_game *game = rgl_solver_game(solver);
    result->half =
        game->players == 2 && policy->file.players != 3 ? policy->file.players / 2 : SIZE_MAX;
    for (size_t player = 0; result->half == SIZE_MAX && player < game->players; player++) {
        if (!needs_player(sh, policy, player))
            return false;
    }
    rgl_policies_to_plan(rgl_solver_evaluator(solver), policy->file.policy, plan);
    if (result->half != SIZE_MAX) {
        rgl_best_response(rgl_solver_evaluator(solver), 1 - result->half, plan,
                          policy->file.policy);
        rgl_policies_to_plan(rgl_solver_evaluator(solver), policy->file.policy, plan);
    }
    if (!rgl_find_mistakes(rgl_solver_evaluator(solver), policy->file.policy, policy->file.players,
                           &sh->progress, &result->blame, &sh->error))
        return false;
    result->scores = rgl_assess_plan(rgl_solver_evaluator(solver), plan);
    if (result->half != SIZE_MAX)
        result->scores.nash_conv = result->scores.exploitability = result->scores.gain[0] =
            result->scores.gain[1] = (double)NAN;
    return true;
}

bool mark_policy(shell *sh, named_policy *policy, marks *result)
{
    double *plan = must_allocate_sequences(current_game(sh));
    const bool ok = mark_with(sh, policy, plan, result);
    free(plan);
    return ok;
}

marks no_marks(void)
{
    marks none = {{.nash_conv = (double)NAN, .exploitability = (double)NAN}, .half = SIZE_MAX};
    for (size_t player = 0; player < RGL_MAX_PLAYERS; player++)
        none.scores.value[player] = none.scores.gain[player] = (double)NAN;
    return none;
}

rgl_phrase describe_untried(const rgl_game *game, const rgl_blame *blame)
{
    if (!blame->untried)
        return (rgl_phrase){""};
    return rgl_phrase_of("The search for mistakes is at its limit. States not tried: %s, of which "
                         "none costs over %s.",
                         rgl_grouped(blame->untried).text,
                         with_unit(game, VALUE, blame->most_untried).text);
}

static void print_mistakes(shell *sh, const named_policy *policy, const marks *result)
{
    const rgl_game *game = current_game(sh);
    table rows = new_table(sh, "mistake");
    for (size_t i = 0; i < result->blame.count; i++) {
        const rgl_mistake *made = &result->blame.worst[i];
        put_word(&rows, "state", "its own mistakes, at", rgl_game_state_name(game, made->state));
        put_whole(&rows, "player", "player", (uint64_t)rgl_game_state_player(game, made->state));
        put_milli(&rows, "cost", game->poker ? "cost in mbb" : "cost ×1000", game->big_blind,
                  made->cost);
        put_word(&rows, "action", "too seldom",
                 rgl_game_action_name(game, made->state, made->action));
        put_probability(
            &rows, "probability", "played",
            policy->file.policy[rgl_sequence(&game->states.items[made->state], made->action)], 0);
        put_probability(&rows, "better", "better", made->probability, 0);
        end_row(&rows);
    }
    print_table(sh, &rows);
    if (result->blame.untried)
        say(sh, "%s", describe_untried(game, &result->blame).text);
    else if (!result->blame.count && result->scores.exploitability > 1e-5 * game->payoff_limit)
        remark(sh, "No one state is to blame: several would have to change together.");
}

void print_marks(shell *sh, const named_policy *policy, const marks *result, table *rows)
{
    const rgl_game *game = current_game(sh);
    const double figures[] = {[EXPLOITABILITY] = result->scores.exploitability,
                              [NASH_CONV] = result->scores.nash_conv,
                              [VALUE] = result->scores.value[0]};
    if (*policy->file.how.text)
        say(sh, "%s", policy->file.how.text);
    if (result->half != SIZE_MAX)
        say(sh, "The file has player %zu alone, who gets %s against a best response.",
            result->half + 1, with_unit(game, VALUE, result->scores.value[result->half]).text);
    if (sh->format == FORMAT_TABLE)
        print_mistakes(sh, policy, result);

    for (size_t m = 0; sh->format == FORMAT_TABLE && m < RGL_COUNT(figures); m++) {
        put_word(rows, NULL, "figure", rgl_figures[m]->name);
        put_number(rows, NULL, game->poker ? "chips" : "payoff", figures[m]);
        put_milli(rows, NULL, milli_unit(game->poker), game->big_blind, figures[m]);
        end_row(rows);
    }

    print_table(sh, rows);
    print_players(sh, game, &result->scores);
    if (sh->format == FORMAT_JSON)
        print_mistakes(sh, policy, result);
    if (result->half == SIZE_MAX)
        print_gains(sh, policy->file.policy);
    if (sh->format == FORMAT_CSV) /* after the tables that scripts already count on */
        print_mistakes(sh, policy, result);
}

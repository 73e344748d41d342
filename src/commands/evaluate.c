// SPDX-License-Identifier: GPL-3.0-or-later
// evaluate.
#include "config.h"

#include "base/file_read.h"
#include "commands/commands.h"
#include "formats/policy_file.h"
#include "learn/measure.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "shell/position.h"

#include <math.h>
#include <stdlib.h>

enum { WORST_STATES = 5 };

/* A best response's gain is the sum, over states, of the player's own reach times what the policy
 * gives up there if play is perfect afterwards. */
static double state_gain(const rgl_solver *solver, size_t index, const double *policy,
                         const double *plan, size_t *best)
{
    const rgl_state *state = &solver->game->states.items[index];
    const double *value = solver->value;
    double expected = 0;
    *best = 0;
    for (size_t a = 0; a < state->width; a++) {
        expected += policy[rgl_sequence(state, a)] * value[rgl_sequence(state, a)];
        *best = value[rgl_sequence(state, a)] > value[rgl_sequence(state, *best)] ? a : *best;
    }
    const double lost =
        rgl_drop_rounding(value[rgl_sequence(state, *best)] - expected, fabs(expected));
    return plan[rgl_action_sequence(solver->game, state->player, state->parent)] * lost;
}

static void print_gains(shell *sh, const double *policy, const double *plan)
{
    const rgl_solver *solver = sh->lab.current->solver;
    const rgl_game *game = solver->game;
    double *gains = must_allocate(game->states.count, sizeof *gains);
    size_t best;
    for (size_t i = 0; i < game->states.count; i++)
        gains[i] = state_gain(solver, i, policy, plan, &best);
    table rows = new_table(sh, "gain");
    for (size_t listed = 0, worst;
         listed < WORST_STATES && rgl_find_largest(gains, game->states.count, &worst); listed++) {
        put_word(&rows, "state", "a best response gains at", rgl_game_state_name(game, worst));
        put_whole(&rows, "player", "player", (uint64_t)rgl_game_state_player(game, worst));
        put_milli(&rows, "gain", milli_unit(game->poker),
                  state_gain(solver, worst, policy, plan, &best));
        put_word(&rows, "best_action", "by playing", rgl_game_action_name(game, worst, best));
        end_row(&rows);
        gains[worst] = 0;
    }
    print_table(sh, &rows);
    free(gains);
}

static void print_evaluation(shell *sh, const char *path, const double *policy, double *plan)
{
    rgl_solver *solver = sh->lab.current->solver;
    rgl_policies_to_plan(solver, policy, plan);
    const rgl_assessment scores = rgl_assess_plan(solver, plan);
    const double figures[] = {[EXPLOITABILITY] = scores.exploitability,
                              [NASH_CONV] = scores.nash_conv,
                              [VALUE] = scores.value[0]};
    table rows = new_table(sh, "evaluation");
    put_word(&rows, "game", NULL, solver->game->name);
    put_word(&rows, "file", NULL, path);
    for (size_t m = 0; m < RGL_COUNT(figures); m++) {
        put_word(&rows, NULL, "figure", metric_table[m].name);
        put_number(&rows, metric_table[m].name, solver->game->poker ? "chips" : "payoff",
                   figures[m]);
        put_milli(&rows, NULL, milli_unit(solver->game->poker), figures[m]);
        if (sh->format == FORMAT_TABLE)
            end_row(&rows);
    }
    put_players(&rows, solver->game, &scores);
    end_row(&rows);
    print_table(sh, &rows);
    print_players(sh, solver->game, &scores);
    print_gains(sh, policy, plan);
}

static bool cmd_evaluate(shell *sh, arguments args)
{
    const rgl_game *game = current_game(sh);
    char *path = input_path(sh, args);
    rgl_buffer text = {0};
    double *policy = rgl_allocate_doubles(game->sequences),
           *plan = rgl_allocate_doubles(game->sequences);
    const bool ok = ((policy && plan) || RGL_NO_MEMORY(&sh->error)) &&
                    rgl_read_text(path, RGL_MAX_TEXT_BYTES, &text, &sh->error) &&
                    rgl_read_policy(game, path, text.bytes, policy, &sh->error);
    if (ok)
        print_evaluation(sh, path, policy, plan);
    rgl_buffer_free(&text);
    free(policy);
    free(plan);
    free(path);
    return ok;
}

const command evaluate_commands[] = {
    {"evaluate", "FILE", "score a policy from a file", cmd_evaluate, 1, ANY_NUMBER,
     "FILE is CSV with the columns state, action and probability, or JSON of probabilities by "
     "state and action, as 'export policy' writes.",
     .complete = complete_file, .needs_game = true},
    {0}};

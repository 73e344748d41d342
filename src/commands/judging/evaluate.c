// SPDX-License-Identifier: GPL-3.0-or-later
// evaluate.
#include "config.h"

#include "base/file_read.h"
#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "learn/view.h"
#include "measure/mistakes.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "shell/position.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static void print_gains(shell *sh, const double *policy, const double *plan)
{
    rgl_solver *solver = sh->lab.current->solver;
    const rgl_game *game = rgl_solver_game(solver);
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
}

typedef struct marks {
    rgl_assessment scores;
    rgl_blame blame;
    size_t half; /* the only player that the file gives, or SIZE_MAX */
} marks;

/* One player's half meets a best response, which takes the other's place in the policy. */
static bool mark(shell *sh, named_policy *policy, double *plan, marks *result)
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

/* Empty if the list of mistakes is sure to be the worst. */
static rgl_phrase describe_untried(const rgl_game *game, const rgl_blame *blame)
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

/* `problem` is empty unless the file could not be marked. */
static void put_marks(table *rows, const rgl_game *game, const named_policy *policy,
                      const marks *result, const char *problem)
{
    put_word(rows, "game", NULL, game->name);
    put_word(rows, "file", "file", policy->name.text);
    put_milli(rows, "exploitability", "exploitability", game->big_blind,
              result->scores.exploitability);
    put_number(rows, "nash_conv", NULL, result->scores.nash_conv);
    put_milli(rows, "value", "value", game->big_blind, result->scores.value[0]);
    put_players(rows, game, &result->scores);
    put_number(rows, "player", NULL,
               result->half == SIZE_MAX ? (double)NAN : (double)result->half + 1);
    const char *worst =
        result->blame.count ? rgl_game_state_name(game, result->blame.worst->state) : "";
    put_word(rows, "worst_state", NULL, worst);
    put_number(rows, "worst_cost", NULL,
               result->blame.count ? result->blame.worst->cost : (double)NAN);
    put_word(rows, "reading", NULL, policy->file.how.text);
    put_word(rows, "error", NULL, problem);
    put_whole(rows, "untried_states", NULL, result->blame.untried);
    put_whole(rows, "missing_states", NULL, policy->file.missing.count);
    rgl_phrase note = result->half == SIZE_MAX
                          ? rgl_phrase_of("%s", problem)
                          : rgl_phrase_of("player %zu alone", result->half + 1);
    rgl_phrase_join(&note, "; ", *worst ? rgl_phrase_of("worst at %s", worst).text : "");
    rgl_phrase_join(&note, ". ", describe_untried(game, &result->blame).text);
    rgl_phrase_join(&note, ". ", policy->file.how.text);
    put_word(rows, NULL, "notes", note.text);
    end_row(rows);
}

static void print_evaluation(shell *sh, const named_policy *policy, const marks *result,
                             const double *plan)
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
    table rows = new_table(sh, "evaluation");
    for (size_t m = 0; sh->format == FORMAT_TABLE && m < RGL_COUNT(figures); m++) {
        put_word(&rows, NULL, "figure", rgl_figures[m]->name);
        put_number(&rows, NULL, game->poker ? "chips" : "payoff", figures[m]);
        put_milli(&rows, NULL, milli_unit(game->poker), game->big_blind, figures[m]);
        end_row(&rows);
    }
    if (sh->format != FORMAT_TABLE)
        put_marks(&rows, game, policy, result, "");
    print_table(sh, &rows);
    print_players(sh, game, &result->scores);
    if (sh->format == FORMAT_JSON)
        print_mistakes(sh, policy, result);
    if (result->half == SIZE_MAX)
        print_gains(sh, policy->file.policy, plan);
    if (sh->format == FORMAT_CSV) /* after the tables that scripts already count on */
        print_mistakes(sh, policy, result);
}

/* Here a file comes before a run of the same name. */
static bool take_marked(shell *sh, const char *path, policy_options options, named_policy *policy)
{
    const policy_source source = find_policy(sh, path);
    if (source == FILE_POLICY || source == NO_POLICY || rgl_is_ordinary_file(path))
        return read_policy_file(sh, path, options, policy);
    return take_policy(sh, path, options, policy);
}

/* Adds a row to a gradebook, or without one prints all that there is to say. */
static bool evaluate_file(shell *sh, const char *path, policy_options options, table *gradebook)
{
    const rgl_game *game = current_game(sh);
    double *plan = must_allocate_sequences(game);
    named_policy policy;
    marks result;
    const bool ok = take_marked(sh, path, options, &policy) && mark(sh, &policy, plan, &result);
    if (!gradebook)
        list_missing_states(sh, &policy);
    if (!ok) {
        result =
            (marks){{.nash_conv = (double)NAN, .exploitability = (double)NAN}, .half = SIZE_MAX};
        for (size_t player = 0; player < game->players; player++)
            result.scores.value[player] = result.scores.gain[player] = (double)NAN;
    }
    if (gradebook)
        put_marks(gradebook, game, &policy, &result, ok ? "" : sh->error.message);
    else if (ok)
        print_evaluation(sh, &policy, &result, plan);
    free_policy(&policy);
    free(plan);
    return ok;
}

static bool cmd_evaluate(shell *sh, arguments args)
{
    policy_options options;
    if (!take_policy_options(sh, &args, &options))
        return false;
    char *whole = input_path(sh, args);
    const bool single = access(whole, F_OK) == 0 || (args.count == 1 && !strpbrk(whole, "*?["));
    bool ok = !single || evaluate_file(sh, whole, options, NULL);
    free(whole);
    string_list paths = {0};
    for (size_t i = 0; !single && i < args.count; i++)
        add_matching_files(sh, args.words[i], &paths);
    table rows = new_table(sh, "evaluation");
    size_t marked = 0;
    for (size_t i = 0; ok && i < paths.count; i++) {
        marked += evaluate_file(sh, paths.items[i], options, &rows);
        ok = rgl_progress_report(&sh->progress, "marking", (double)i / (double)paths.count,
                                 &sh->error);
    }
    if (!single)
        remark(sh, "%zu of %zu files could be marked. Figures are in %s.", marked, paths.count,
               milli_unit(current_game(sh)->poker));
    print_table(sh, &rows);
    string_list_free(&paths);
    return ok && (single || marked || FAIL(sh, "no file could be marked"));
}

const command evaluate_commands[] = {
    {"evaluate", "FILE... [missing=uniform]", "score a policy, or mark a class's files",
     cmd_evaluate, 1, ANY_NUMBER,
     "FILE is a table, a workbook (sheet=NAME), JSON or printed text, with this program's names "
     "for states, OpenSpiel's or a "
     "tutorial's. One file gets its mistakes and their cost. Several, or a pattern such as *.csv, "
     "get a row each. States that a file leaves out are listed; missing=uniform scores it as if it "
     "played those uniformly. A run, 'exact' or 'uniform' will do for a file.",
     .keywords = "missing=uniform sheet=", .complete = complete_policy_file, .needs_game = true,
     .needs_list = true,
     .example = "load kuhn; step 10; export policy mine.csv; evaluate mine.csv"},
    {0}};

// SPDX-License-Identifier: GPL-3.0-or-later
// status and bounds.
#include "config.h"

#include "chart/glyphs.h"
#include "commands/commands.h"
#include "estimate/holdout.h"
#include "lab/run_label.h"
#include "shell/output.h"
#include "shell/position.h"

#include <math.h>
#include <stdlib.h>

enum { WIDEST_JOINT = 10, WORST_STATES = 5 };

static void print_joint(shell *sh)
{
    const rgl_solver *solver = sh->lab.current->solver;
    const rgl_game *game = rgl_solver_game(solver);
    if (!rgl_solver_traits(solver).tracks_joint || !rgl_solver_iteration(solver) ||
        game->players != 2)
        return;
    if (game->widest > WIDEST_JOINT) {
        remark(sh, "The joint play is too wide to show; --format json has it up to %d actions.",
               RGL_MAX_INTERNAL_WIDTH);
        return;
    }
    const size_t row_state = rgl_matrix_state(game, 0), column_state = rgl_matrix_state(game, 1);
    table rows = new_table(sh, "joint");
    for (size_t row = 0; row < rgl_game_actions(game, row_state); row++) {
        put_word(&rows, NULL, "joint play", rgl_game_action_name(game, row_state, row));
        for (size_t column = 0; column < rgl_game_actions(game, column_state); column++)
            put_probability(
                &rows, NULL, rgl_game_action_name(game, column_state, column),
                rgl_joint_share(solver, row * rgl_game_actions(game, column_state) + column), 0);
        end_row(&rows);
    }
    print_table(sh, &rows);
}

/* The figures are sums over unequal numbers of states, so this gives their means. */
static void remark_on_holdout(shell *sh)
{
    const rgl_estimator *estimator = rgl_solver_estimator(sh->lab.current->solver);
    if (!estimator->targets->held_out)
        return;
    const rgl_fit_errors held = rgl_sum_fit_errors(estimator, true),
                         fitted = rgl_sum_fit_errors(estimator, false);
    if (!held.states) {
        remark(sh, "No state is held out: each player has too few for that share.");
        return;
    }
    remark(sh,
           "Error per state: %s in the %s fitted, and %s in the %s held out, where estimating 0 "
           "would give %s.",
           rounded(fitted.error / (double)fitted.states, 3).text, rgl_grouped(fitted.states).text,
           rounded(held.error / (double)held.states, 3).text, rgl_grouped(held.states).text,
           rounded(held.size / (double)held.states, 3).text);
}

static bool measure_run(shell *sh)
{
    run_now(sh->lab.current);
    return sh->lab.current->latest_known ||
           FAIL(sh, rgl_progress_stopped(&sh->progress) ? "interrupted" : "out of memory");
}

static bool cmd_status(shell *sh, arguments args)
{
    (void)args;
    run *current = sh->lab.current;
    const rgl_game *game = current_game(sh);
    if (!measure_run(sh))
        return false;
    if (sh->format != FORMAT_TABLE) {
        print_status_record(sh);
        return true;
    }
    remark(sh, "%s · %s states · run %zu: %s · iteration %s", game->name,
           rgl_grouped(game->states.count).text, current->number, describe_run(current).text,
           rgl_grouped(run_iteration(current)).text);
    table rows = new_table(sh, "status");
    for (size_t m = 0; m < METRICS; m++) {
        const double figure = run_now(current)->figure[m];
        const bool of_estimates = m == ESTIMATE_ERROR || m == CUMULATIVE_ERROR || m == LINK_ERROR;
        if (isnan(figure) || rgl_figures[m]->counts || m == SECONDS ||
            (of_estimates && rgl_solver_traits(current->solver).exact))
            continue;
        put_word(&rows, NULL, "figure", rgl_figures[m]->name);
        put_number(&rows, NULL, game->poker ? "chips" : "payoff", figure);
        put_milli(&rows, NULL, milli_unit(game->poker), current_game(sh)->big_blind,
                  rgl_figures[m]->milli ? figure : (double)NAN);
        end_row(&rows);
    }
    print_table(sh, &rows);
    for (size_t m = 0; m < METRICS; m++) {
        const char *obstacle = rgl_figure_obstacle(current->solver, rgl_figures[m]);
        if (obstacle)
            remark(sh, "%s is absent: %s.", rgl_figures[m]->name, obstacle);
    }
    if (isnan(run_now(current)->figure[EXPLOITABILITY]) && current->settings.fit == RGL_NETWORK)
        remark(sh, "exploitability is absent: the average's network diverged. Set a smaller rate.");
    remark_on_holdout(sh);
    if (current->settings.table == RGL_TABLE_ON &&
        (rgl_reads_attributes(&current->settings) || current->settings.partitions))
        remark(sh,
               "Memory includes the table that the estimator is fitted to; see 'help table off'.");
    if (current->settings.table == RGL_TABLE_OFF)
        remark(sh, "With table off, error is measured on at most 1,000 probe states.");
    if (current->settings.fit == RGL_GRADIENT)
        remark(sh, "A gradient step scales regrets by its rate, so error can be large while the "
                   "policy is right. 'states sort=harm' shows what it does to the policy.");
    const rgl_assessment scores = rgl_assess_average(current->solver);
    print_players(sh, game, &scores);
    remark(sh, "%s parameters · memory %s · %s histories touched%s",
           with_unit(game, PARAMETERS, run_now(current)->figure[PARAMETERS]).text,
           with_unit(game, MEMORY, run_now(current)->figure[MEMORY]).text,
           game->rules ? with_unit(game, TOUCHED, run_now(current)->figure[TOUCHED]).text : "no",
           sh->host.interactive && current->seconds > 0
               ? rgl_phrase_of(" · %s s", rounded(current->seconds, 2).text).text
               : "");
    print_joint(sh);
    return true;
}

static void print_bound_terms(shell *sh, const rgl_bounds *bounds, double exploitability)
{
    const struct {
        const char *key;
        double figure;
        const char *about;
    } terms[] = {
        {"exploitability", exploitability, "measured by best responses"},
        {"regret_bound", bounds->regret_bound, "the CFR theorem, from the true regrets"},
        {"bound", bounds->bound, "the paper's, which is the sum of:"},
        {"learning", bounds->learning, "  the bound with exact regrets"},
        {"approximation", bounds->bound - bounds->learning, "  what the link error adds"},
    };
    table rows = new_table(sh, "bounds");
    for (size_t i = 0; i < RGL_COUNT(terms); i++) {
        put_word(&rows, NULL, "figure", terms[i].key);
        put_milli(&rows, terms[i].key, milli_unit(current_game(sh)->poker),
                  current_game(sh)->big_blind, terms[i].figure);
        put_word(&rows, NULL, "about", terms[i].about);
        if (sh->format == FORMAT_TABLE)
            end_row(&rows);
    }
    const char *obstacle = rgl_bounds_obstacle(sh->lab.current->solver);
    put_number(&rows, "link_error", NULL, bounds->link_error);
    put_number(&rows, "looseness", NULL, bounds->bound / exploitability);
    put_number(&rows, "payoff_limit", NULL, current_game(sh)->payoff_limit);
    put_word(&rows, "obstacle", NULL, obstacle ? obstacle : "");
    end_row(&rows);
    print_table(sh, &rows);
}

static void print_worst_states(shell *sh)
{
    const rgl_solver *solver = sh->lab.current->solver;
    double *added = must_allocate(rgl_solver_game(solver)->states.count, sizeof *added);
    for (size_t i = 0; i < rgl_solver_game(solver)->states.count; i++) {
        const rgl_bounds own = rgl_state_bounds(solver, i);
        added[i] = own.bound - own.learning;
    }
    table rows = new_table(sh, "link_error");
    for (size_t listed = 0, worst;
         listed < WORST_STATES &&
         rgl_find_largest(added, rgl_solver_game(solver)->states.count, &worst);
         listed++) {
        put_word(&rows, "state", "adds the most",
                 rgl_game_state_name(rgl_solver_game(solver), worst));
        put_number(&rows, "link_error", "link error", rgl_state_bounds(solver, worst).link_error);
        put_milli(&rows, "approximation", milli_unit(rgl_solver_game(solver)->poker),
                  current_game(sh)->big_blind, added[worst]);
        end_row(&rows);
        added[worst] = 0;
    }
    print_table(sh, &rows);
    free(added);
}

static bool cmd_bounds(shell *sh, arguments args)
{
    (void)args;
    if (!measure_run(sh))
        return false;
    const rgl_solver *solver = sh->lab.current->solver;
    const char *obstacle = rgl_bounds_obstacle(solver);
    const rgl_bounds bounds = rgl_solver_bounds(solver);
    const double exploitability = run_now(sh->lab.current)->figure[EXPLOITABILITY];
    if (obstacle)
        remark(sh, "The bounds do not apply: %s.", obstacle);
    if (!obstacle || sh->format != FORMAT_TABLE)
        print_bound_terms(sh, &bounds, exploitability);
    if (obstacle)
        return true;
    if (exploitability > 0)
        remark(sh, "Beside exploitability, bound is %s× as large and regret_bound %s×.",
               rounded(bounds.bound / exploitability, 3).text,
               rounded(bounds.regret_bound / exploitability, 3).text);
    remark(sh, "U is %g, and the link error ε sums to %s.", rgl_solver_game(solver)->payoff_limit,
           rounded(bounds.link_error, 5).text);
    if (bounds.link_error > 0)
        print_worst_states(sh);
    return true;
}

const command status_commands[] = {
    {"status", "", "show the run's figures", cmd_status, 0, 0,
     "For a matrix game it also shows how often each pair of actions was played. 'help figures' "
     "says what each figure means.",
     .needs_game = true, .example = "load kuhn; step 100; status"},
    {"bounds", "", "show the paper's bounds, term by term", cmd_bounds, 0, 0,
     "They apply to algorithm cfr with simultaneous updates, in a two-player constant-sum game, "
     "without sampling or locks. "
     "'plot bound regret_bound' draws them.",
     .needs_game = true, .example = "load kuhn; step 100; bounds"},
    {0}};

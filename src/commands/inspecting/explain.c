// SPDX-License-Identifier: GPL-3.0-or-later
// explain. It replays the last iteration on a second solver, and shows its trace.
#include "config.h"

#include "chart/glyphs.h"
#include "commands/commands.h"
#include "commands/inspecting/explain_estimate.h"
#include "estimate/store.h"
#include "lab/replay.h"
#include "learn/stepping.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/position.h"
#include "shell/state_view.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SHOWN_HISTORIES = 12, SHOWN_ACTIONS = 6 };

typedef struct update {
    shell *sh;
    const rgl_game *game;
    size_t index, player, width;
    rgl_solver *after;
    rgl_trace trace;
} update;

static bool replay_update(update *step)
{
    shell *sh = step->sh;
    run *current = sh->lab.current;
    if (!rgl_solver_prepare(current->solver, &sh->progress, &sh->error) ||
        !run_check_past(current, run_iteration(current) - 1, &sh->progress, &sh->error))
        return false;
    if (run_iteration(current) == run_earliest(current))
        return FAIL(sh, "%s; 'step' once, and that update can be explained",
                    why_no_replay(current).text);
    step->after = run_replay(current, run_iteration(current) - 1, &sh->progress, &sh->error);
    return step->after &&
           rgl_trace_update(step->after, step->index, &sh->progress, &step->trace, &sh->error);
}

/* People get a column for each action, and programs a record for each. */
static void add_history_rows(const update *step, size_t number, table *rows)
{
    const rgl_state_values *found = &step->trace.found;
    const rgl_weighed_history *history = &found->histories.items[number];
    const bool wide = rows->format == FORMAT_TABLE;
    for (size_t a = 0; a < step->width; a++) {
        const char *action = rgl_game_action_name(step->game, step->index, a);
        if (a == 0 || !wide) {
            put_word(rows, "history", "history", found->names.bytes + history->name);
            put_number(rows, "chance", "chance", history->chance);
            put_number(rows, "opponent_reach", step->game->players > 2 ? "others" : "opponent",
                       history->others);
        }
        put_word(rows, "action", NULL, action);
        put_number(rows, "payoff", a < SHOWN_ACTIONS ? action : NULL,
                   found->payoffs.items[number * step->width + a]);
        if (!wide || a + 1 == step->width)
            end_row(rows);
    }
}

static void explain_histories(const update *step)
{
    shell *sh = step->sh;
    if (!step->trace.found.width) {
        say(sh,
            "1. The exact values here depend on %s states, so they are left out. Later states have "
            "them.",
            rgl_grouped(rgl_states_below(step->game, step->index)).text);
        return;
    }
    if (!step->game->rules) {
        say(sh, "1. This game came without a history tree, so there are no histories to list.");
        return;
    }
    remark(sh, "1. Each history's reach, and the expected payoff after each action%s:",
           step->width > SHOWN_ACTIONS ? " (the first six)" : "");
    table rows = new_table(sh, "history");
    const size_t count = step->trace.found.histories.count;
    for (size_t i = 0; i < count && (i < SHOWN_HISTORIES || !sh->host.interactive); i++)
        add_history_rows(step, i, &rows);
    print_table(sh, &rows);
    if (count > SHOWN_HISTORIES && sh->host.interactive)
        remark(sh, "and %s more, which a script lists in full",
               rgl_grouped(count - SHOWN_HISTORIES).text);
}

typedef enum part { REGRETS = 1, POLICY = 2, AVERAGE = 4, EVERYTHING = 7 } part;

/* Then it has no sums to add to. */
static bool fits_average(const update *step)
{
    const rgl_settings *settings = rgl_solver_settings(step->after);
    return settings->table == RGL_TABLE_OFF && rgl_store_type_of(settings)->fit_average;
}

static void print_actions(const update *step, part shown)
{
    const rgl_trace *trace = &step->trace;
    const bool internal = rgl_solver_traits(step->after).internal;
    table rows = new_table(step->sh, "update");
    for (size_t a = 0; a < step->width; a++) {
        const rgl_action_trace *action = &trace->actions[a];
        put_word(&rows, "state", NULL, rgl_game_state_name(step->game, step->index));
        put_whole(&rows, "iteration", NULL, rgl_solver_iteration(step->after));
        put_word(&rows, "action", "action", rgl_game_action_name(step->game, step->index, a));
        if (shown & REGRETS) {
            put_number(&rows, "policy", "policy", action->policy);
            put_number(&rows, "counterfactual_value", "cf. value", action->value);
            put_number(&rows, "state_value", NULL, trace->state_value);
            if (trace->sampled)
                put_number(&rows, "exact_regret", "exact", action->exact_regret);
            put_number(&rows, "instant_regret", trace->sampled ? "sampled" : "instant regret",
                       action->instant_regret);
            put_number(&rows, "regret_before", "regret before", action->regret_before);
            put_number(&rows, "regret", "regret now", action->regret);
        }
        if (shown & POLICY) {
            put_number(&rows, "estimate", internal ? NULL : "estimate", action->estimate);
            put_number(&rows, "link_output", internal ? NULL : "link output", action->link_output);
            put_number(&rows, "new_policy", "new policy", action->new_policy);
        }
        if (shown & AVERAGE) {
            put_number(&rows, "own_reach", NULL, trace->own_reach);
            put_number(&rows, "weight", NULL, trace->weight);
            const bool is_fitted = fits_average(step);
            put_number(&rows, "average_added", is_fitted ? NULL : "added",
                       is_fitted ? (double)NAN : action->average_added);
            put_number(&rows, "average_sum", is_fitted ? "estimate" : "sum now",
                       action->average_sum);
            put_number(&rows, "average", "average", action->average);
        }
        end_row(&rows);
    }
    print_table(step->sh, &rows);
}

/* Visits are depth first, so a visit's parent is the last before it that is less deep. */
static void name_path(const rgl_sample_watch *samples, const rgl_visit *end, rgl_buffer *moves)
{
    const char **names = must_allocate(end->depth + 1, sizeof *names);
    const rgl_visit *visit = end;
    for (size_t depth = end->depth; depth > 0; depth--) {
        while (visit > samples->visits.items && visit->depth != depth)
            visit--;
        names[depth] = samples->names.bytes + visit->move;
    }
    for (size_t depth = 1; depth <= end->depth; depth++)
        rgl_buffer_join(moves, " ", names[depth]);
    free(names);
}

/* The ends of the player's paths through the state, or of all their paths if none came there. */
static void explain_samples(const update *step)
{
    const rgl_sample_watch *samples = &step->trace.samples;
    const rgl_visit *first = samples->visits.items, *end = first + samples->visits.count;
    bool came = false;
    for (const rgl_visit *visit = first; visit < end; visit++)
        came |= visit->player == step->player && visit->state == step->trace.key;
    table rows = new_table(step->sh, "sample");
    size_t count = 0;
    for (const rgl_visit *visit = first, *inside = NULL; visit < end; visit++) {
        if (inside && visit->depth <= inside->depth)
            inside = NULL;
        inside = visit->state == step->trace.key ? visit : inside;
        if (visit->player != step->player || isnan(visit->payoff) || (came && !inside) ||
            (++count > SHOWN_HISTORIES && rows.format == FORMAT_TABLE))
            continue;
        rgl_buffer moves = {0};
        name_path(samples, visit, &moves);
        put_number(&rows, "probability", "probability", visit->probability);
        put_number(&rows, "importance_weight", "weight", visit->weight);
        put_number(&rows, "payoff", "payoff", visit->payoff + 0.0);
        put_word(&rows, "path", "sampled path", rgl_buffer_text(&moves));
        put_whole(&rows, "through_state", NULL, came);
        end_row(&rows);
        rgl_buffer_free(&moves);
    }
    remark(
        step->sh,
        "A full pass would add the exact regret. %s The importance weight is the reach of chance "
        "and the others, over the path's probability%s:",
        came ? "The sample sums weight × payoff × the player's own later probabilities instead."
             : "The sample did not come here, so it adds 0.",
        count > SHOWN_HISTORIES ? rgl_phrase_of(" (%d of %zu paths)", SHOWN_HISTORIES, count).text
                                : "");
    print_table(step->sh, &rows);
}

static void explain_regrets(const update *step)
{
    const rgl_discount kept = step->trace.discount;
    remark(step->sh,
           "2. Counterfactual value = Σ chance × opponent × payoff. The state's value is Σ policy "
           "× value = %s, and instant regret is the difference:",
           rounded(step->trace.state_value, 5).text);
    print_actions(step, REGRETS);
    if (step->trace.sampled)
        explain_samples(step);
    if (isnan(step->trace.actions->regret))
        remark(step->sh,
               "With table off, only a probe keeps its own regret, and this state is none.");
    if (*step->trace.adjustment.text)
        remark(step->sh, "%s", step->trace.adjustment.text);
    if (kept.positive != 1 || kept.negative != 1)
        remark(step->sh,
               "This algorithm multiplies the sum by %s if it is positive, and by %s if not.",
               rounded(kept.positive, 5).text, rounded(kept.negative, 5).text);
}

static void explain_policy(const update *step)
{
    const rgl_phrase link = step->trace.link;
    if (rgl_solver_traits(step->after).internal)
        remark(step->sh,
               "3. Each swap's regret grew by policy × the difference of two values. The new "
               "policy is the one that swaps, at rates %s, leave unchanged; 'inspect' lists them.",
               link.text);
    else
        remark(step->sh,
               "3. The estimate %s. The link is %s, and the new policy is its share of the "
               "total, or uniform "
               "if that is 0:",
               step->trace.estimate.text, link.text);
    print_actions(step, POLICY);
    if (step->sh->lab.current->locks.states.count)
        remark(step->sh, "A locked state keeps its policy, whatever the link says.");
}

static void explain_sampled_average(const update *step)
{
    if (fits_average(step)) {
        remark(step->sh,
               "4. The average is a second fit, to the policies that all the samples so far have "
               "met. Its estimates here are cut off at 0, and scaled to add up to 1:");
        return;
    }
    static const char *const ways[] = {
        [RGL_AT_OWN_MOVES] = "Where the player's sample came, the average adds the policy there",
        [RGL_AT_OPPONENTS_MOVES] =
            "Where the opponent's sample came, the average adds the policy that it met",
        [RGL_IN_A_SECOND_WALK] =
            "A second walk, in which the others move uniformly, adds the policy to the average",
    };
    remark(step->sh,
           "4. %s. In expectation that counts by the player's own reach, times a constant of the "
           "state:",
           ways[rgl_averaging_of(rgl_solver_settings(step->after)->sampling, step->game->players)]);
    if (rgl_solver_settings(step->after)->table == RGL_TABLE_OFF)
        remark(step->sh, "With table off the average is learned too, so these numbers are shared "
                         "like the estimates.");
}

static void explain(const update *step)
{
    shell *sh = step->sh;
    remark(sh, "Iteration %s at %s", rgl_grouped(rgl_solver_iteration(step->after)).text,
           state_title(sh->lab.current, step->index).text);
    explain_histories(step);
    if (sh->format == FORMAT_TABLE) {
        explain_regrets(step);
        explain_policy(step);
        if (step->trace.sampled)
            explain_sampled_average(step);
        else
            remark(sh,
                   "4. The average adds the policy just played × the player's own reach %s × the "
                   "iteration's weight %s:",
                   rounded(step->trace.own_reach, 5).text, rounded(step->trace.weight, 5).text);
    }
    print_actions(step, sh->format == FORMAT_TABLE ? AVERAGE : EVERYTHING);
    if (step->trace.sampled && sh->format != FORMAT_TABLE)
        explain_samples(step);
    if (rgl_solver_estimator(step->after)->model ||
        rgl_solver_settings(step->after)->table == RGL_TABLE_OFF)
        explain_estimate(sh, step->after, step->index);
}

static bool cmd_explain(shell *sh, arguments args)
{
    update step = {.sh = sh, .game = current_game(sh)};
    if (strcasecmp(args.words[0], "rules") == 0 &&
        !rgl_game_find_state(step.game, args.words[0], &step.index))
        return explain_rules(sh, args.count > 1 ? args.words[1] : NULL);
    if (args.count > 1)
        return FAIL(sh, "too many arguments; usage: explain STATE | rules [ACTION]");
    if (!parse_state(sh, args.words[0], &step.index))
        return false;
    if (run_iteration(sh->lab.current) == 0)
        return FAIL(sh, "there is no update to explain at iteration 0; 'step' first");
    step.player = (size_t)rgl_game_state_player(step.game, step.index) - 1;
    step.width = rgl_game_actions(step.game, step.index);
    const bool ok = replay_update(&step);
    if (ok)
        explain(&step);
    rgl_solver_free(step.after);
    rgl_free_trace(&step.trace);
    return ok;
}

const command explain_commands[] = {
    {"explain", "STATE | rules [ACTION]", "work through the last update", cmd_explain, 1, 2,
     "From the state's histories to its new policy and average, with the solver's own numbers. "
     "'explain rules' prints the fitted trees, or the weight of each feature.",
     .keywords = "rules", .complete = complete_state, .needs_game = true,
     .example = "load kuhn; step; explain Q:b"},
    {0}};

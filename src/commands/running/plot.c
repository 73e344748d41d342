// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/running/plot.h"

#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "lab/plots.h"
#include "lab/replay.h"
#include "lab/strategy.h"
#include "learn/stepping.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/own_choices.h"
#include "shell/position.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool refocus(shell *sh)
{
    run *runs[MOST_CHARTED_RUNS];
    for (size_t i = 0, count = sh->lab.current ? charted_runs(&sh->lab, runs) : 0; i < count; i++) {
        const focus wanted = focus_for(&sh->lab, runs[i]);
        const bool is_new = memcmp(&wanted, &runs[i]->traced, sizeof wanted) != 0;
        if (runs[i] != sh->lab.current && !wanted.to)
            continue;
        const bool ok = run_follow(runs[i], &wanted, &sh->progress, &sh->error);
        if (runs[i] != sh->lab.current)
            rgl_solver_rest(runs[i]->solver);
        if (!ok)
            return false;
        if (is_new && (wanted.count || wanted.to) && run_earliest(runs[i]))
            say(sh, "%s. Its chart starts there.", why_no_replay(runs[i]).text);
    }
    return true;
}

void follow_plotted_state(shell *sh)
{
    if (!refocus(sh))
        say(sh, "The chart stays empty: %s.", sh->error.message);
}

/* The policy that an argument of `strategy` names, or NULL. A pattern or an attribute comes first.
 */
static const char *policy_named_by(const shell *sh, const char *word)
{
    const rgl_attributes *list = &current_game(sh)->attributes;
    if (option_value(word, "policy") &&
        rgl_find_attribute(list->items, list->count, "policy") == SIZE_MAX)
        return option_value(word, "policy");
    return !is_strategy_word(current_game(sh), word) && find_policy(sh, word) != NO_POLICY ? word
                                                                                           : NULL;
}

typedef struct request {
    size_t plots[MOST_PLOTS], count;
    focus states;
    bool follows, has_axes;
    plot_axes axes;
    rgl_phrase strategy;
} request;

static bool parse_range(const char *text, double *from, double *to)
{
    const char *dots = strstr(text, "..");
    const rgl_phrase ends[] = {rgl_phrase_of("%.*s", dots ? (int)(dots - text) : 0, text),
                               rgl_phrase_of("%s", dots ? dots + 2 : "")};
    double *numbers[] = {from, to};
    for (size_t i = 0; i < 2; i++) {
        uint64_t count;
        if (rgl_parse_count(ends[i].text, &count))
            *numbers[i] = (double)count;
        else if (!rgl_parse_number(ends[i].text, numbers[i]))
            return false;
    }
    return *from < *to && *from >= -1e15 && *to <= 1e15;
}

static bool parse_axis(shell *sh, size_t axis, const char *text, plot_axes *axes)
{
    static const char *const words[] = {"all", "linear", "log", "iterations", "touched", "seconds"};
    static const size_t figures[] = {METRICS, TOUCHED, SECONDS};
    size_t word;
    if (strstr(text, ".."))
        return parse_range(text, &axes->from[axis], &axes->to[axis]) ||
               FAIL(sh, "'%.60s' is not a rising range, such as 100..200", text);
    if (!rgl_match_word((rgl_words){words, axis ? 3 : RGL_COUNT(words), sizeof *words}, "axis",
                        text, &word, &sh->error))
        return false;
    if (word == 0)
        axes->from[axis] = axes->to[axis] = 0;
    else if (word <= LOG_SCALE)
        axes->scale[axis] = (scale_choice)word;
    else
        axes->x = figures[word - 3];
    return true;
}

static bool find_plot(shell *sh, const char *word, const request *asked, size_t *plot)
{
    const char *names[PLOTS];
    for (size_t i = 0; i < PLOTS; i++)
        names[i] = plot_name(i);
    /* A prefix such as "cu" meant one of the first figures before there were others like it. */
    if (*word == 'c' &&
        rgl_match_word((rgl_words){names, FIRST_METRICS, sizeof *names}, "plot", word, plot, NULL))
        return true;
    if (!rgl_match_older_first(RGL_WORDS(names), newer_metrics().text, "plot", word, plot,
                               &sh->error))
        return false;
    /* Where a state or a pattern may stand, a newer figure's prefix still means that. */
    const bool may_be_state =
        asked->follows || (asked->count && asked->plots[asked->count - 1] == PLOT_STRATEGY);
    const bool is_newer = *plot >= OLDER_METRICS && *plot < METRICS;
    return !may_be_state || !is_newer || strcasecmp(word, names[*plot]) == 0;
}

static bool parse_word(shell *sh, const char *word, request *asked)
{
    const char *x = option_value(word, "x")                               ? option_value(word, "x")
                    : strstr(word, "..") && isdigit((unsigned char)*word) ? word
                                                                          : NULL;
    size_t plot = 0;
    const bool known = find_plot(sh, word, asked, &plot);
    if (asked->count && asked->plots[asked->count - 1] == PLOT_STRATEGY &&
        (!known || strstr("error current", word))) {
        rgl_phrase_join(&asked->strategy, " ", word);
        return !policy_named_by(sh, word) ||
               FAIL(sh, "a live chart follows the current run; 'strategy %.60s' draws that policy",
                    word);
    }
    asked->has_axes |= x || option_value(word, "y") || strcasecmp(word, "linear") == 0 ||
                       strcasecmp(word, "log") == 0;
    if (x || option_value(word, "y"))
        return parse_axis(sh, !x, x ? x : word + 2, &asked->axes);
    if (asked->follows && (rgl_game_find_state(current_game(sh), word, &(size_t){0}) ||
                           (!known && strcasecmp(word, "linear") != 0))) {
        if (asked->states.count == MOST_FOLLOWED)
            return FAIL(sh, "the limit is %d states at once", MOST_FOLLOWED);
        return parse_state(sh, word, &asked->states.states[asked->states.count++]);
    }
    if (strcasecmp(word, "linear") == 0 || strcasecmp(word, "log") == 0)
        return parse_axis(sh, 0, word, &asked->axes) && parse_axis(sh, 1, word, &asked->axes);
    if (!known || asked->count == MOST_PLOTS)
        return known && FAIL(sh, "the limit is %d charts", MOST_PLOTS);
    if (!asked->count && !asked->has_axes) /* new charts start with the usual ones */
        asked->axes = workspace_new().axes;
    asked->plots[asked->count++] = plot;
    asked->follows |= plot == PLOT_POLICY || plot == PLOT_REGRET || plot == PLOT_SIMPLEX;
    return true;
}

/* Without a state: those followed already, the watched ones, or all of a small game's. */
static bool choose_states(shell *sh, request *asked)
{
    const loaded_game *shared = sh->lab.current->loaded;
    const rgl_game *game = shared->game;
    focus *states = &asked->states;
    bool simplex = false;
    for (size_t i = 0; i < asked->count; i++)
        simplex |= asked->plots[i] == PLOT_SIMPLEX;
    if (!states->count)
        *states = shared->followed;
    for (size_t i = states->count
                        ? shared->watch_count
                        : shared->watch_count - rgl_min_size(shared->watch_count, MOST_FOLLOWED);
         i < shared->watch_count; i++)
        states->states[states->count++] = shared->watches[i];
    const bool square = simplex && game->states.count == 2 && game->widest == 2;
    if (square || (!states->count && game->states.count && game->states.count <= MOST_FOLLOWED))
        *states = (focus){game->states.count, {0, 1, 2, 3}, 0, 0};
    if (!states->count)
        return FAIL(sh, "name the state to follow, as in 'plot policy STATE'; 'states' lists them");
    for (size_t k = 0; simplex && k < states->count; k++) {
        const size_t width = rgl_game_actions(game, states->states[k]);
        if (width != 3 &&
            !(width == 2 && ++k < states->count && rgl_game_actions(game, states->states[k]) == 2))
            return FAIL(sh, "a simplex needs a state with three actions, or two states with two "
                            "each; 'plot policy' takes any");
    }
    return true;
}

static bool choose_plots(shell *sh, arguments args)
{
    workspace *lab = &sh->lab;
    request asked = {.axes = lab->axes};
    for (size_t i = 0; i < args.count; i++) {
        if (!parse_word(sh, args.words[i], &asked))
            return false;
    }
    chart_list trial = {0};
    bool ok = (!asked.follows || choose_states(sh, &asked)) &&
              (!*asked.strategy.text ||
               (list_if_small(sh) &&
                add_strategy_chart(lab->current, asked.strategy.text, &trial, NULL, &sh->error)));
    free_charts(&trial);
    const workspace before = *lab;
    const focus followed = lab->current->loaded->followed;
    if (ok && asked.count) {
        memcpy(lab->plots, asked.plots, sizeof lab->plots);
        lab->plot_count = asked.count;
        lab->strategy = asked.strategy;
    }
    lab->axes = asked.axes;
    lab->current->loaded->followed = asked.follows ? asked.states : followed;
    if (ok && refocus(sh))
        return true;
    *lab = before;
    lab->current->loaded->followed = followed;
    return false;
}

static bool cmd_plot(shell *sh, arguments args)
{
    if (args.count && !choose_plots(sh, args))
        return false;
    if (args.count)
        adopt_plots(sh);
    free_charts(&sh->report);
    const char *obstacle = rgl_bounds_obstacle(sh->lab.current->solver);
    bool wants_bounds = false;
    for (size_t i = 0; i < sh->lab.plot_count; i++)
        wants_bounds |= sh->lab.plots[i] >= LINK_ERROR && sh->lab.plots[i] <= REGRET_BOUND;
    if (wants_bounds && obstacle && run_iteration(sh->lab.current))
        say(sh, "The bounds do not apply to this run: %s.", obstacle);
    if (!sh->host.browse) {
        chart_list charts = {0};
        workspace_charts(&sh->lab, sh->format == FORMAT_TABLE && !args.count, &charts);
        print_charts(sh, charts.items, charts.count);
        free_charts(&charts);
    }
    return true;
}

/* Leaves `policy` empty unless an argument names one, and gathers the other arguments. */
static bool take_drawn_policy(shell *sh, arguments args, named_policy *policy, rgl_buffer *words)
{
    const char *name = NULL;
    policy_options options;
    if (!take_policy_options(sh, &args, &options))
        return false;
    for (size_t i = 0; i < args.count; i++) {
        if (!policy_named_by(sh, args.words[i]))
            rgl_buffer_join(words, " ", args.words[i]);
        else if (name)
            return FAIL(sh, "strategy draws one policy; 'compare' takes two");
        else
            name = policy_named_by(sh, args.words[i]);
    }
    return !name || take_whole_policy(sh, name, options, policy);
}

static void caption_strategy(const shell *sh, bool of_run, chart *drawn)
{
    if (of_run)
        caption_run(&sh->lab, drawn);
    else
        rgl_buffer_add(&drawn->caption, rgl_base_name(current_game(sh)->name));
}

static bool cmd_strategy(shell *sh, arguments args)
{
    named_policy policy = {0};
    rgl_buffer words = {0};
    chart_list drawn = {0};
    rgl_phrase hint = {""};
    const bool ok =
        list_if_small(sh) && take_drawn_policy(sh, args, &policy, &words) &&
        add_policy_chart(sh->lab.current, policy.file.policy, rgl_base_name(policy.name.text),
                         rgl_buffer_text(&words), &drawn, &hint, &sh->error) &&
        drawn.count;
    const bool of_run = !policy.file.policy;
    rgl_buffer_free(&words);
    free_policy(&policy);
    if (!ok)
        return false;
    if (!sh->host.browse) /* the screen's header says it */
        caption_strategy(sh, of_run, drawn.items);
    print_charts(sh, drawn.items, 1);
    if (sh->host.browse)
        caption_strategy(sh, of_run, drawn.items);
    if (*hint.text)
        remark(sh, "%s", hint.text);
    free_charts(&sh->report);
    sh->report = drawn;
    return true;
}

static bool complete_strategy(const offers *to)
{
    const rgl_attributes *list = to->sh->lab.current ? &current_game(to->sh)->attributes : NULL;
    const char *equals = strchr(to->word, '=');
    if (option_value(to->word, "down") || option_value(to->word, "across"))
        offer_formulas(to, (size_t)(equals + 1 - to->word));
    for (size_t i = 0; list && i < list->count; i++) {
        if (!equals)
            offer_joined(to, list->items[i].name, "=", "");
        for (size_t level = 0;
             option_value(to->word, list->items[i].name) && level < list->items[i].numbers.count;
             level++)
            offer_joined(to, list->items[i].name, "=",
                         rgl_intern_key(&list->items[i].levels, level));
    }
    offer_list(to, "current error harm down= across=");
    if (strcasecmp(to->previous, "strategy") != 0 || to->before->count == 1)
        offer_list(to, "exact uniform policy=");
    return false;
}

static bool complete_plot(const offers *to)
{
    if (strcasecmp(to->previous, "strategy") == 0)
        return complete_strategy(to);
    const bool follows =
        strcasestr(" policy regret simplex ", rgl_phrase_of(" %s ", to->previous).text);
    if (follows || (*to->word && to->before->count > 2))
        offer_states(to);
    for (size_t plot = 0; !follows && plot < PLOTS; plot++)
        offer(to, plot_name(plot));
    offer_list(to,
               *to->word == 'x' || *to->word == 'y'
                   ? "x=iterations x=touched x=seconds x=linear x=log x=all y=linear y=log y=all"
                   : "");
    return false;
}

const command plot_commands[] = {
    {"plot", "[WHAT...] [x=AXIS] [y=AXIS]", "choose the charts, or print them", cmd_plot, 0, 32,
     "WHAT is a figure (see 'help figures'), 'link', 'strategy', or 'policy', 'regret' or "
     "'simplex' with up to four states. AXIS is linear, log, a range such as 100..200, or all; x "
     "may also be iterations, touched or seconds. The first charts are 'plot exploitability "
     "error'.",
     .complete = complete_plot, .needs_game = true,
     .example = "load rps start=random; step 300; plot simplex p1:"},
    {"strategy", "[current|error|harm|POLICY] [down=A] [across=A] [A=VALUE] [PATTERN]",
     "draw the policy as a grid of bars", cmd_strategy, 0, 16,
     "A is an attribute, or a product such as card*board; A=VALUE keeps only some states. States "
     "in one cell are merged by reach, and rarely reached cells are dim, in small letters. 'plot "
     "strategy' keeps it live. POLICY is a run, a file, 'exact' or 'uniform'; write policy=2 where "
     "2 is also a pattern.",
     .complete = complete_strategy, .needs_game = true,
     .example = "load leduc; step 300; strategy round=2 board=K"},
    {0}};

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/runs.h"

#include "base/number.h"
#include "commands/commands.h"
#include "lab/plots.h"
#include "learn/bounds.h"
#include "shell/completion.h"
#include "shell/job.h"
#include "shell/output.h"
#include "shell/position.h"

#include <string.h>
#include <strings.h>

static bool cmd_runs(shell *sh, arguments args)
{
    (void)args;
    table rows = new_table(sh, "run");
    for (size_t i = 0; i < sh->lab.runs.count; i++) {
        run *one = sh->lab.runs.items[i];
        put_word(&rows, NULL, "", one == sh->lab.current ? ">" : "");
        put_whole(&rows, "run", "run", one->number);
        put_whole(&rows, "current", NULL, one == sh->lab.current);
        put_word(&rows, "game", NULL, one->board->game->name);
        put_word(&rows, NULL, "game", rgl_base_name(one->board->game->name));
        put_whole(&rows, "iteration", "iteration", run_iteration(one));
        put_milli(&rows, "exploitability", "exploit.×1000", run_now(one)->figure[EXPLOITABILITY]);
        put_word(&rows, "label", "settings", describe_run(one).text);
        put_settings(&rows, &one->settings, true);
        end_row(&rows);
    }
    print_table(sh, &rows);
    if (!sh->lab.runs.count)
        say(sh, "There are no runs yet; 'load kuhn' starts one.");
    return true;
}

static run *parse_run(shell *sh, const char *text)
{
    run *found = find_run(&sh->lab, text);
    if (!found)
        rgl_error_set(&sh->error, "there is no run '%.60s'; 'runs' lists them", text);
    return found;
}

static bool follow(shell *sh, size_t state)
{
    run *current = sh->lab.current;
    const bool is_new = state != current->traced_state;
    if (!run_follow(current, state, &sh->progress, &sh->error))
        return false;
    if (is_new && run_earliest(current))
        say(sh, "%s. The chart of the state starts there.", why_no_replay(current).text);
    return true;
}

void follow_plotted_state(shell *sh)
{
    run *current = sh->lab.current;
    if (current && plots_follow_state(&sh->lab) && current->board->followed != SIZE_MAX &&
        !follow(sh, current->board->followed))
        say(sh, "The chart of the state stays empty: %s.", sh->error.message);
}

static bool cmd_use(shell *sh, arguments args)
{
    run *chosen = parse_run(sh, args.words[0]);
    if (!chosen)
        return false;
    if (chosen->board != sh->lab.current->board)
        shell_end_dialogue(sh);
    workspace_use(&sh->lab, chosen);
    free_charts(&sh->report);
    follow_plotted_state(sh);
    report_position(sh, "is at");
    return true;
}

static bool cmd_drop(shell *sh, arguments args)
{
    workspace *lab = &sh->lab;
    const bool others = args.count == 1 && strcasecmp(args.words[0], "others") == 0;
    bool dropped[MOST_RUNS + 1] = {0};
    for (size_t i = 0; i < lab->runs.count; i++)
        dropped[i] = others && lab->runs.items[i] != lab->current;
    for (size_t k = 0; !others && k < args.count; k++) {
        const run *named = parse_run(sh, args.words[k]);
        if (!named)
            return false;
        for (size_t i = 0; i < lab->runs.count; i++)
            dropped[i] |= lab->runs.items[i] == named;
    }
    for (size_t i = lab->runs.count; i-- > 0;) {
        if (dropped[i] && lab->runs.items[i] == lab->current) {
            job_stop(sh);
            shell_end_dialogue(sh);
        }
        if (dropped[i] && !workspace_drop(lab, lab->runs.items[i], &sh->error))
            return false;
    }
    follow_plotted_state(sh);
    say(sh, "%zu run%s left; run %zu is current, at iteration %s", lab->runs.count,
        lab->runs.count == 1 ? " is" : "s are", lab->current->number,
        rgl_grouped(run_iteration(lab->current)).text);
    return true;
}

static bool choose_plots(shell *sh, arguments args)
{
    const char *names[PLOTS];
    for (size_t plot = 0; plot < PLOTS; plot++)
        names[plot] = plot_name(plot);
    board *shared = sh->lab.current->board;
    size_t plots[MOST_PLOTS], count = 0, state = shared->followed;
    bool follows = false;
    if (state == SIZE_MAX && shared->watch_count)
        state = shared->watches[shared->watch_count - 1];
    for (size_t i = 0; i < args.count; i++) {
        size_t plot = 0;
        const bool is_plot =
            rgl_match_word(RGL_WORDS(names), "plot", args.words[i], &plot, &sh->error);
        const bool is_state = rgl_game_find_state(shared->game, args.words[i], &(size_t){0});
        if (follows && (is_state || !is_plot)) {
            if (!parse_state(sh, args.words[i], &state))
                return false;
        } else if (!is_plot || count == MOST_PLOTS) {
            return is_plot && FAIL(sh, "the limit is %d charts", MOST_PLOTS);
        } else {
            plots[count++] = plot;
            follows |= plot == PLOT_POLICY || plot == PLOT_REGRET;
        }
    }
    if (follows && state == SIZE_MAX)
        return FAIL(sh, "name the state to follow, as in 'plot policy STATE'; 'states' lists them");
    if (follows && !follow(sh, state))
        return false;
    if (follows)
        shared->followed = state;
    memcpy(sh->lab.plots, plots, count * sizeof *plots);
    sh->lab.plot_count = count;
    return true;
}

static bool cmd_plot(shell *sh, arguments args)
{
    if (args.count && !choose_plots(sh, args))
        return false;
    free_charts(&sh->report);
    const char *obstacle = rgl_bounds_obstacle(sh->lab.current->solver);
    bool wants_bounds = false;
    for (size_t i = 0; i < sh->lab.plot_count; i++)
        wants_bounds |= sh->lab.plots[i] >= LINK_ERROR && sh->lab.plots[i] <= REGRET_BOUND;
    if (wants_bounds && obstacle && run_iteration(sh->lab.current))
        say(sh, "The bounds do not apply to this run: %s.", obstacle);
    if (!sh->host.browse) {
        chart_list charts = {0};
        workspace_charts(&sh->lab, &charts);
        print_charts(sh, charts.items, charts.count);
        free_charts(&charts);
    }
    return true;
}

static bool complete_plot(const offers *to)
{
    const bool follows =
        strcasecmp(to->previous, "policy") == 0 || strcasecmp(to->previous, "regret") == 0;
    if (follows)
        offer_states(to);
    for (size_t plot = 0; !follows && plot < PLOTS; plot++)
        offer(to, plot_name(plot));
    return false;
}

static bool complete_run(const offers *to)
{
    for (size_t i = 0; i < to->sh->lab.runs.count; i++)
        offer(to, rgl_exact((double)to->sh->lab.runs.items[i]->number).text);
    return false;
}

const command runs_commands[] = {
    {"plot", "[WHAT...]", "choose the charts, or print them", cmd_plot, 0, MOST_PLOTS + 2,
     "WHAT is a figure (see 'help figures'), 'link', 'policy STATE' or 'regret STATE'. The bounds "
     "are drawn over exploitability. The first charts are 'plot exploitability error'.",
     .complete = complete_plot, .needs_game = true},
    {"runs", "", "list the runs", cmd_runs, 0, 0,
     .details = "The charts show the latest eight since the game was loaded."},
    {"use", "N", "switch to run N", cmd_use, 1, 1, "Its game and settings become the current ones.",
     .complete = complete_run, .needs_game = true},
    {"drop", "N... | others", "remove runs", cmd_drop, 1, ANY_NUMBER,
     "'drop others' keeps only the current run.", .keywords = "others", .complete = complete_run,
     .needs_game = true},
    {0}};

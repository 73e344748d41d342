// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/plots.h"

#include "lab/workspace.h"
#include "learn/link.h"

const char *plot_name(size_t plot)
{
    static const char *const names[] = {"policy", "regret", "link"};
    return plot < METRICS ? metric_table[plot].name : names[plot - METRICS];
}

/* The latest runs on the current board, and always the current one. */
static size_t charted_runs(const workspace *lab, run *chosen[MOST_CHARTED_RUNS])
{
    size_t others = 0, count = 0;
    for (size_t i = 0; i < lab->runs.count; i++)
        others +=
            lab->runs.items[i]->board == lab->current->board && lab->runs.items[i] != lab->current;
    for (size_t i = 0; i < lab->runs.count; i++) {
        run *one = lab->runs.items[i];
        if (one == lab->current ||
            (one->board == lab->current->board && others-- < MOST_CHARTED_RUNS))
            chosen[count++] = one;
    }
    return count;
}

static void add_curve(series *line, run *one, metric shown)
{
    const double scale = metric_table[shown].milli ? 1000 : 1;
    for (size_t i = 0;
         i < one->samples.count && one->samples.items[i].iteration < run_iteration(one); i++)
        add_point(line, (double)one->samples.items[i].iteration,
                  scale * one->samples.items[i].figure[shown]);
    if (run_iteration(one))
        add_point(line, (double)run_iteration(one), scale * run_now(one)->figure[shown]);
}

static series *add_run_series(chart *plot, const workspace *lab, const run *one)
{
    const rgl_phrase label = rgl_phrase_of("%zu %s", one->number, tell_run_apart(lab, one).text);
    return add_series(plot, one->number - 1, label.text);
}

static const char *why_empty(const run *current, metric shown)
{
    if (run_iteration(current) == 0)
        return "type 'step' or 'run'";
    if (shown == CE_GAP || shown == CCE_GAP)
        return current->solver->joint ? "zero so far" : "only for matrix games";
    if (shown != ESTIMATE_ERROR && shown != CUMULATIVE_ERROR && shown != LINK_ERROR)
        return "zero so far";
    return current->solver->estimate == current->solver->target ? "zero: try 'set partitions 30'"
                                                                : "zero, or not tracked";
}

static void add_metric_chart(const workspace *lab, metric shown, chart_list *charts)
{
    const metric_info *info = &metric_table[shown];
    rgl_phrase title = rgl_phrase_of("%s", info->title);
    if (info->milli)
        title = rgl_phrase_of("%s (%s)", info->title, milli_unit(lab->current->board->game->poker));
    const chart settings = {.name = info->name,
                            .x_label = "iteration",
                            .when_empty = why_empty(lab->current, shown),
                            .log_x = true,
                            .log_y = !info->any_sign,
                            .milli = info->milli,
                            .quotes_last_y = true};
    chart *plot = add_chart(charts, settings, title.text, title.text);
    run *runs[MOST_CHARTED_RUNS];
    for (size_t i = 0, count = charted_runs(lab, runs); i < count; i++)
        add_curve(add_run_series(plot, lab, runs[i]), runs[i], shown);
    for (metric bound = BOUND; shown == EXPLOITABILITY && bound <= REGRET_BOUND; bound++) {
        if (!is_plotted(lab, bound))
            continue;
        const rgl_phrase label =
            rgl_phrase_of("%zu %s", lab->current->number, metric_table[bound].name);
        add_curve(add_series(plot, lab->last_number + bound - BOUND, label.text), lab->current,
                  bound);
    }
}

static void add_trace_series(chart *plot, const run *one, traced shown, size_t first_style,
                             const char *suffix)
{
    const rgl_game *game = one->board->game;
    const trace_point now = run_trace_now(one);
    for (size_t a = 0; a < rgl_min_size(rgl_game_actions(game, one->traced_state), TRACED_ACTIONS);
         a++) {
        const char *action = rgl_game_action_name(game, one->traced_state, a);
        series *line =
            add_series(plot, first_style + a, rgl_phrase_of("%s%s", action, suffix).text);
        for (size_t i = 0; i < one->trace.count; i++)
            add_point(line, (double)one->trace.items[i].iteration,
                      one->trace.items[i].numbers[shown][a]);
        add_point(line, (double)now.iteration, now.numbers[shown][a]);
    }
}

static void add_trace_chart(const run *one, traced shown, chart_list *charts)
{
    static const char *const names[] = {"current", "average", "regret"};
    static const char *const titles[] = {"current policy", "average policy", "cumulative regret"};
    const rgl_game *game = one->board->game;
    const bool known = one->traced_state != SIZE_MAX && one->traced_state == one->board->followed;
    const rgl_phrase title =
        rgl_phrase_of("%s at %s", titles[shown],
                      known ? rgl_game_state_name(game, one->traced_state) : "no state");
    const chart settings = {.name = names[shown],
                            .x_label = "iteration",
                            .log_x = true,
                            .unit_y = shown != TRUE_REGRET,
                            .quotes_last_y = true,
                            .when_empty =
                                known ? "type 'step' or 'run'" : "type 'plot policy STATE'"};
    chart *plot = add_chart(charts, settings, title.text, titles[shown]);
    if (known)
        add_trace_series(plot, one, shown, 0, "");
    if (known && shown == TRUE_REGRET && !one->solver->swaps &&
        one->solver->estimate != one->solver->regret)
        add_trace_series(plot, one, ESTIMATED_REGRET, rgl_game_actions(game, one->traced_state),
                         " estimate");
}

/* A link's scale is arbitrary, so the chart shows the policy that it gives between two actions. */
static void add_link_chart(const workspace *lab, chart_list *charts)
{
    const chart settings = {.name = "link", .x_label = "regret", .unit_y = true};
    chart *plot = add_chart(charts, settings, "policy, if the rival has regret 1",
                            "probability, beside an action with regret 1");
    run *runs[MOST_CHARTED_RUNS];
    for (size_t i = 0, count = charted_runs(lab, runs); i < count; i++) {
        series *line = add_run_series(plot, lab, runs[i]);
        for (int step = -100; step <= 300; step += 2) {
            const double regrets[] = {step / 100.0, 1};
            double policy[2];
            rgl_link_policy(&runs[i]->solver->link, 2, regrets, policy);
            add_point(line, regrets[0], policy[0]);
        }
    }
}

void workspace_charts(const workspace *lab, chart_list *charts)
{
    bool exploitability_drawn = false;
    for (size_t i = 0; lab->current && i < lab->plot_count; i++) {
        const size_t plot = lab->plots[i];
        if (plot == EXPLOITABILITY || plot == BOUND || plot == REGRET_BOUND) {
            if (!exploitability_drawn)
                add_metric_chart(lab, EXPLOITABILITY, charts);
            exploitability_drawn = true;
        } else if (plot < METRICS) {
            add_metric_chart(lab, (metric)plot, charts);
        } else if (plot == PLOT_POLICY) {
            add_trace_chart(lab->current, CURRENT_POLICY, charts);
            add_trace_chart(lab->current, AVERAGE_POLICY, charts);
        } else if (plot == PLOT_REGRET) {
            add_trace_chart(lab->current, TRUE_REGRET, charts);
        } else {
            add_link_chart(lab, charts);
        }
    }
}

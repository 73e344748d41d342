// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/plots.h"

#include "base/number.h"
#include "lab/must.h"
#include "lab/run_label.h"
#include "lab/strategy.h"
#include "lab/workspace.h"

#include <string.h>

const char *plot_name(size_t plot)
{
    static const char *const names[] = {"policy", "regret", "link", "simplex", "strategy"};
    return plot < METRICS ? rgl_figures[plot]->name : names[plot - METRICS];
}

size_t charted_runs(const workspace *lab, run *chosen[MOST_CHARTED_RUNS])
{
    size_t others = 0, count = 0;
    for (size_t i = 0; i < lab->runs.count; i++)
        others += lab->runs.items[i]->loaded == lab->current->loaded &&
                  lab->runs.items[i] != lab->current;
    for (size_t i = 0; i < lab->runs.count; i++) {
        run *one = lab->runs.items[i];
        if (one == lab->current ||
            (one->loaded == lab->current->loaded && others-- < MOST_CHARTED_RUNS))
            chosen[count++] = one;
    }
    return count;
}

static bool is_zoomed(const workspace *lab)
{
    return lab->axes.x == METRICS && lab->axes.from[0] < lab->axes.to[0];
}

focus focus_for(const workspace *lab, const run *one)
{
    focus wanted =
        one == lab->current && plots_follow_state(lab) ? one->loaded->followed : (focus){0};
    wanted.from = is_zoomed(lab) ? (uint64_t)fmax(lab->axes.from[0], 0) : 0;
    wanted.to = is_zoomed(lab) ? (uint64_t)fmax(lab->axes.to[0], 1) : 0;
    return wanted;
}

void caption_run(const workspace *lab, chart *plot)
{
    if (plot)
        rgl_buffer_printf(&plot->caption, "%s · %s · iteration %s",
                          rgl_base_name(lab->current->loaded->game->name),
                          describe_run(lab->current).text,
                          rgl_grouped(run_iteration(lab->current)).text);
}

static chart *add_timed_chart(const workspace *lab, chart settings, const char *title,
                              const char *y_label, chart_list *charts)
{
    const plot_axes *axes = &lab->axes;
    settings.x_label = axes->x == METRICS ? "iteration" : rgl_figures[axes->x]->title;
    settings.log_x = axes->scale[0] ? axes->scale[0] == LOG_SCALE : axes->from[0] == axes->to[0];
    settings.log_y =
        axes->scale[1] && !settings.unit_y ? axes->scale[1] == LOG_SCALE : settings.log_y;
    memcpy(settings.from, axes->from, settings.unit_y ? sizeof *axes->from : sizeof axes->from);
    memcpy(settings.to, axes->to, settings.unit_y ? sizeof *axes->to : sizeof axes->to);
    return add_chart(charts, settings, title, y_label);
}

static double x_of(const workspace *lab, const run *one, const sample *taken)
{
    return lab->axes.x == SECONDS ? seconds_at(one, taken->iteration)
                                  : sample_figure(taken, lab->axes.x);
}

static double scale_of(const workspace *lab, metric shown)
{
    return rgl_figures[shown]->milli ? milli_scale(lab->current->loaded->game->big_blind) : 1;
}

/* The curve and the asides, in order. */
static void add_past(series *line, const workspace *lab, const run *one, metric shown, uint64_t end)
{
    const curve *grid = &one->samples, *asides = &one->asides;
    uint64_t last = 0;
    for (size_t i = 0, k = 0; i < grid->count || k < asides->count;) {
        const bool is_aside =
            i == grid->count ||
            (k < asides->count && asides->items[k].iteration < grid->items[i].iteration);
        const sample *taken = is_aside ? &asides->items[k++] : &grid->items[i++];
        if (taken->iteration > last && taken->iteration < end)
            add_point(line, x_of(lab, one, taken), scale_of(lab, shown) * taken->figure[shown]);
        last = taken->iteration;
    }
}

static void add_curve(series *line, const workspace *lab, run *one, metric shown)
{
    const double scale = scale_of(lab, shown);
    const bool detailed = is_zoomed(lab) && one->traced.to, knows_present = run_glance(one);
    const uint64_t end = run_iteration(one) + !knows_present;
    for (size_t i = 0; detailed && i < one->trace.count; i++) {
        const sample *taken = &one->trace.items[i].point;
        if (taken->iteration < end)
            add_point(line, x_of(lab, one, taken), scale * taken->figure[shown]);
    }
    if (!detailed)
        add_past(line, lab, one, shown, end);
    if (line)
        line->is_behind = !knows_present;
    if (run_iteration(one) && knows_present && (!detailed || run_iteration(one) <= one->traced.to))
        add_point(line, x_of(lab, one, run_now(one)), scale * run_now(one)->figure[shown]);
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
    const char *obstacle = rgl_figure_obstacle(current->solver, rgl_figures[shown]);
    if (obstacle)
        return obstacle;
    if (!current->samples.count && rgl_measuring_gap(current->solver))
        return "not measured yet: type 'status'";
    if (shown == CE_GAP)
        return rgl_solver_traits(current->solver).tracks_joint ? "zero so far"
                                                               : "only for matrix games";
    if (shown == HOLDOUT_ERROR && !rgl_solver_estimator(current->solver)->targets->held_out)
        return "needs features and 'set holdout 0.2'";
    if (shown != ESTIMATE_ERROR && shown != CUMULATIVE_ERROR && shown != LINK_ERROR)
        return "zero so far";
    return rgl_solver_traits(current->solver).exact ? "zero: try 'set partitions 30'"
                                                    : "zero, or not tracked";
}

static void add_metric_chart(const workspace *lab, metric shown, chart_list *charts)
{
    const rgl_figure *info = rgl_figures[shown];
    run *runs[MOST_CHARTED_RUNS];
    const size_t count = charted_runs(lab, runs);
    bool by_gradient = false;
    for (size_t i = 0; i < count; i++)
        by_gradient |= runs[i]->settings.fit == RGL_GRADIENT;
    rgl_phrase title = rgl_phrase_of("%s", metric_title(shown, by_gradient));
    if (info->milli)
        title =
            rgl_phrase_of("%s (%s)", info->title, milli_unit(lab->current->loaded->game->poker));
    const chart settings = {.name = info->name,
                            .when_empty = why_empty(lab->current, shown),
                            .log_y = !info->any_sign,
                            .scale_y = scale_of(lab, shown),
                            .keeps_styles = true,
                            .quotes_last_y = true};
    chart *plot = add_timed_chart(lab, settings, title.text, title.text, charts);
    if (plot)
        rgl_buffer_add(&plot->caption, describe_loaded_game(lab).text);
    for (size_t i = 0; i < count; i++)
        add_curve(add_run_series(plot, lab, runs[i]), lab, runs[i], shown);
    for (metric bound = BOUND; shown == EXPLOITABILITY && bound <= REGRET_BOUND; bound++) {
        if (!is_plotted(lab, bound))
            continue;
        const rgl_phrase label =
            rgl_phrase_of("%zu %s", lab->current->number, rgl_figures[bound]->name);
        add_curve(add_series(plot, lab->last_number + bound - BOUND, label.text), lab, lab->current,
                  bound);
    }
}

/* The points of the trace, and last the present if it is in range. */
static size_t trace_length(const run *one)
{
    return one->trace.count + (!one->traced.to || run_iteration(one) <= one->traced.to);
}

static void add_trace_series(chart *plot, const workspace *lab, size_t k, traced shown)
{
    run *one = lab->current;
    const rgl_game *game = one->loaded->game;
    const size_t state = one->traced.states[k], width = rgl_game_actions(game, state);
    const trace_point now = run_trace_now(one);
    /* Of several states with two actions, one line each says it all. */
    for (size_t a = one->traced.count > 1 && width == 2 && shown <= AVERAGE_POLICY;
         plot && a < rgl_min_size(width, TRACED_ACTIONS); a++) {
        rgl_phrase label =
            rgl_phrase_of("%s", one->traced.count > 1 ? rgl_game_state_name(game, state) : "");
        rgl_phrase_join(&label, " ", rgl_game_action_name(game, state, a));
        rgl_phrase_join(&label, " ", shown == ESTIMATED_REGRET ? "estimate" : "");
        series *line = add_series(plot, plot->series.count, label.text);
        for (size_t i = 0; i < trace_length(one); i++) {
            const trace_point *then = i < one->trace.count ? &one->trace.items[i] : &now;
            add_point(line, x_of(lab, one, &then->point), then->numbers[k][shown][a]);
        }
    }
}

/* Empty unless the current run has recorded them. */
static rgl_phrase followed_names(const run *one)
{
    rgl_phrase names = {""};
    for (size_t k = 0; k < one->traced.count; k++)
        rgl_phrase_join(&names, " ", rgl_game_state_name(one->loaded->game, one->traced.states[k]));
    return names;
}

static void add_trace_chart(const workspace *lab, traced shown, chart_list *charts)
{
    static const char *const names[] = {"current", "average", "regret"};
    static const char *const titles[] = {"current policy", "average policy", "cumulative regret"};
    const run *one = lab->current;
    const rgl_phrase title = rgl_phrase_of(
        "%s at %s", titles[shown], one->traced.count ? followed_names(one).text : "no state");
    const chart settings = {.name = names[shown],
                            .unit_y = shown != TRUE_REGRET,
                            .quotes_last_y = true,
                            .when_empty = one->traced.count ? "type 'step' or 'run'"
                                                            : "type 'plot policy STATE'"};
    chart *plot = add_timed_chart(lab, settings, title.text, titles[shown], charts);
    caption_run(lab, plot);
    for (size_t k = 0; k < one->traced.count; k++) {
        add_trace_series(plot, lab, k, shown);
        if (shown == TRUE_REGRET && rgl_solver_traits(one->solver).estimates)
            add_trace_series(plot, lab, k, ESTIMATED_REGRET);
    }
}

/* A state with three actions has a triangle. Two states with two each have a square. */
static void add_simplex(const workspace *lab, size_t k, bool triangle, chart_list *charts)
{
    run *one = lab->current;
    const rgl_game *game = one->loaded->game;
    const size_t *states = &one->traced.states[k];
    const rgl_phrase up = triangle ? (rgl_phrase){""}
                                   : rgl_phrase_of("%s %s", rgl_game_state_name(game, states[1]),
                                                   rgl_game_action_name(game, states[1], 0));
    const rgl_phrase title =
        triangle ? rgl_phrase_of("path of the policy at %s", rgl_game_state_name(game, *states))
                 : rgl_phrase_of("%s up, %s %s across", up.text, rgl_game_state_name(game, *states),
                                 rgl_game_action_name(game, *states, 0));
    chart *plot =
        add_chart(charts,
                  (chart){.name = "simplex",
                          .x_label = triangle ? "" : rgl_game_action_name(game, *states, 0),
                          .unit_x = true,
                          .unit_y = true,
                          .triangle = triangle},
                  title.text, up.text);
    caption_run(lab, plot);
    for (size_t a = 0; plot && triangle && a < 3; a++)
        MUST_PUSH(plot->marks, heading_of(rgl_game_action_name(game, *states, a)));
    const trace_point now = run_trace_now(one);
    for (traced shown = CURRENT_POLICY; shown <= AVERAGE_POLICY; shown++) {
        series *line = add_series(plot, shown, shown == CURRENT_POLICY ? "current" : "average");
        for (size_t i = 0; i < trace_length(one); i++) {
            const trace_point *then = i < one->trace.count ? &one->trace.items[i] : &now;
            const double *policy = then->numbers[k][shown];
            add_point(line, triangle ? policy[1] + policy[2] / 2 : policy[0],
                      triangle ? policy[2] : then->numbers[k + 1][shown][0]);
        }
    }
}

static void add_simplexes(const workspace *lab, chart_list *charts)
{
    const focus *traced_states = &lab->current->traced;
    for (size_t k = 0; k < traced_states->count; k++) {
        const bool triangle =
            rgl_game_actions(lab->current->loaded->game, traced_states->states[k]) == 3;
        if (triangle || k + 1 < traced_states->count)
            add_simplex(lab, k, triangle, charts);
        k += !triangle;
    }
}

/* The first charts are exploitability and error, and a table has no error. */
static bool error_is_idle(const workspace *lab)
{
    run *runs[MOST_CHARTED_RUNS];
    bool idle = lab->plot_count == 2 && lab->plots[0] == EXPLOITABILITY;
    for (size_t i = 0, count = charted_runs(lab, runs); i < count; i++)
        idle &= rgl_solver_traits(runs[i]->solver).exact;
    return idle;
}

/* A link's scale is arbitrary, so the chart shows the policy that it gives between two actions. */
static void add_link_chart(const workspace *lab, chart_list *charts)
{
    const chart settings = {
        .name = "link", .x_label = "regret", .unit_y = true, .keeps_styles = true};
    chart *plot = add_chart(charts, settings, "policy, if the rival has regret 1",
                            "probability, beside an action with regret 1");
    if (plot)
        rgl_buffer_add(&plot->caption, describe_loaded_game(lab).text);
    run *runs[MOST_CHARTED_RUNS];
    for (size_t i = 0, count = charted_runs(lab, runs); i < count; i++) {
        series *line = add_run_series(plot, lab, runs[i]);
        for (int step = -100; step <= 300; step += 2) {
            const double regrets[] = {step / 100.0, 1};
            double policy[2];
            if (rgl_solver_link(runs[i]->solver, 2, regrets, policy))
                add_point(line, regrets[0], policy[0]);
        }
    }
}

void workspace_charts(const workspace *lab, bool for_people, chart_list *charts)
{
    bool exploitability_drawn = false;
    for (size_t i = 0; lab->current && i < lab->plot_count; i++) {
        const size_t plot = lab->plots[i];
        if (plot == EXPLOITABILITY || plot == BOUND || plot == REGRET_BOUND) {
            if (!exploitability_drawn)
                add_metric_chart(lab, EXPLOITABILITY, charts);
            exploitability_drawn = true;
        } else if (plot < METRICS) {
            add_metric_chart(lab,
                             plot == ESTIMATE_ERROR && for_people && error_is_idle(lab)
                                 ? CURRENT_EXPLOITABILITY
                                 : (metric)plot,
                             charts);
        } else if (plot == PLOT_POLICY) {
            add_trace_chart(lab, CURRENT_POLICY, charts);
            add_trace_chart(lab, AVERAGE_POLICY, charts);
        } else if (plot == PLOT_REGRET) {
            add_trace_chart(lab, TRUE_REGRET, charts);
        } else if (plot == PLOT_SIMPLEX) {
            add_simplexes(lab, charts);
        } else if (plot == PLOT_STRATEGY) {
            if (add_strategy_chart(lab->current, lab->strategy.text, charts, NULL, NULL) &&
                charts->count)
                caption_run(lab, &charts->items[charts->count - 1]);
        } else {
            add_link_chart(lab, charts);
        }
    }
    unify_styles(charts);
}

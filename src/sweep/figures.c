// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/figures.h"

#include <stdlib.h>
#include <string.h>

#include "links/links.h"

enum { MOST_LINES = 11 };

typedef struct source {
    const results *all;
    size_t game;
    setting_mask varied;
    double scale;               /* of exploitability */
    RGL_ARRAY(uint32_t) counts; /* of partitions, rising */
} source;

setting_mask varied_settings(const results *all, size_t game)
{
    setting_mask varied = 0;
    for (size_t k = 0; k < RGL_SETTINGS; k++) {
        const rgl_settings *first = NULL;
        for (size_t i = 0; i < all->groups.count; i++) {
            const result *one = all->groups.items[i].runs;
            if (one->game != game || !rgl_setting_matters(rgl_setting_list[k], &one->settings))
                continue;
            varied |= first && rgl_setting_compare(rgl_setting_list[k], first, &one->settings)
                          ? nth_setting(k) | differing_settings(first, &one->settings)
                          : 0;
            first = first ? first : &one->settings;
        }
    }
    return varied & ~setting_bit("seed");
}

rgl_phrase describe_results(const results *all, size_t game)
{
    setting_mask shared =
        ~varied_settings(all, game) & ~setting_bit("seed") & ~setting_bit("bounds");
    const result_group *some = NULL;
    size_t fewest = SIZE_MAX, most = 0;
    bool equally_long = true;
    for (const result_group *group = all->groups.items;
         group < all->groups.items + all->groups.count; group++) {
        if (group->runs->game != game)
            continue;
        some = some ? some : group;
        shared &= unusual_settings(&group->runs->settings);
        equally_long &= group->iterations == some->iterations;
        fewest = rgl_min_size(fewest, group->count);
        most = rgl_max_size(most, group->count);
    }
    rgl_phrase caption = rgl_phrase_of("%s", rgl_intern_key(&all->games, game));
    if (!some)
        return caption;
    rgl_phrase described =
        describe_shared(&some->runs->settings, shared, varied_settings(all, game));
    rgl_phrase_join(&caption, " · ", described.text);
    if (equally_long)
        caption =
            rgl_phrase_of("%s · %s iterations", caption.text, rgl_grouped(some->iterations).text);
    return rgl_phrase_of("%s · %s%zu seed%s", caption.text,
                         fewest < most ? rgl_phrase_of("%zu to ", fewest).text : "", most,
                         most == 1 ? "" : "s");
}

static bool belongs(const source *from, const result_group *group, size_t partitions)
{
    return group->runs->game == from->game && !group->diverged &&
           !rgl_reads_attributes(&group->runs->settings) &&
           group->runs->settings.partitions == partitions;
}

/* A link with a schedule is another kind than the same link without. */
static rgl_phrase link_kind(const rgl_settings *settings)
{
    const rgl_setting *link = rgl_find_setting("link", NULL);
    if (!rgl_setting_matters(link, settings))
        return rgl_setting_text(rgl_find_setting("algorithm", NULL), settings);
    return rgl_phrase_of("%s%s", rgl_setting_text(link, settings).text,
                         rgl_link_has_schedule(settings) ? " with a schedule" : "");
}

/* `link` is a kind, or NULL for any. */
static const result_group *best_group(const source *from, size_t partitions, const char *link)
{
    for (size_t i = 0; i < from->all->groups.count; i++) {
        const result_group *group = &from->all->groups.items[i];
        if (belongs(from, group, partitions) &&
            (!link || strcmp(link_kind(&group->runs->settings).text, link) == 0))
            return group;
    }
    return NULL;
}

static series *add_scatter(chart *plot, size_t style)
{
    series *dots = add_series(plot, style, "");
    if (dots)
        dots->scattered = true;
    return dots;
}

/* A line for the mean over seeds, and a dot for the end of each run. */
static void add_group(chart *plot, size_t style, const result_group *group, metric shown,
                      setting_mask named)
{
    const double scale = plot ? plot->scale_y : 1;
    series *line = add_series(plot, style, describe_settings(&group->runs->settings, named).text);
    if (line)
        line->subject = group;
    for (size_t k = 0; k < group->runs->points.count; k++) {
        const uint64_t iteration = group->runs->points.items[k].iteration;
        double sum = 0, seeds = 0;
        seed_range range = {(double)iteration, HUGE_VAL, -HUGE_VAL};
        for (size_t i = 0; i < group->count; i++) {
            const curve *points = &group->runs[i].points;
            if (k < points->count && points->items[k].iteration == iteration) {
                sum += points->items[k].figure[shown];
                seeds++;
                range.low = fmin(range.low, scale * points->items[k].figure[shown]);
                range.high = fmax(range.high, scale * points->items[k].figure[shown]);
            }
        }
        add_point(line, (double)iteration, scale * sum / seeds);
        add_seed_range(line, range);
    }
    series *dots = add_scatter(plot, style);
    for (size_t i = 0; i < group->count; i++)
        add_point(dots, (double)group->iterations,
                  scale * last_point(&group->runs[i])->figure[shown]);
}

static chart *start_figure(const source *from, chart settings, const char *title, metric shown,
                           chart_list *charts)
{
    const char *game = rgl_intern_key(&from->all->games, from->game);
    const rgl_phrase milli =
        rgl_phrase_of("exploitability (%s)", milli_unit(big_blind_of(from->all, from->game) > 0));
    settings.log_y = true;
    settings.scale_y = rgl_figures[shown]->milli ? from->scale : 1;
    chart *plot = add_chart(charts, settings, rgl_phrase_of("%s: %s", game, title).text,
                            rgl_figures[shown]->milli ? milli.text
                            : has_gradient_runs(from->all, from->game)
                                ? metric_title(shown, true)
                                : "cumulative regret-estimation error");
    if (plot)
        rgl_buffer_add(&plot->caption, describe_results(from->all, from->game).text);
    return plot;
}

static void add_best_curves(const source *from, metric shown, chart_list *charts)
{
    const bool errors = shown == CUMULATIVE_ERROR;
    const chart settings = {.name = errors ? "error" : "curves",
                            .x_label = "iteration",
                            .log_x = true,
                            .quotes_last_y = true};
    chart *plot =
        start_figure(from, settings,
                     errors ? "cumulative error by partitions" : "exploitability of each best link",
                     shown, charts);
    for (size_t i = 0; i < rgl_min_size(from->counts.count, MOST_LINES); i++) {
        if (!errors || from->counts.items[i])
            add_group(plot, i, best_group(from, from->counts.items[i], NULL), shown,
                      from->varied | setting_bit("partitions"));
    }
}

static void add_result(const source *from, series *line, double x, const result_group *group)
{
    add_point(line, x, from->scale * group->mean);
    add_seed_range(line, (seed_range){x, from->scale * group->least, from->scale * group->most});
}

static void add_best_of_link(const source *from, const char *link, const char *label, size_t style,
                             chart *plot)
{
    const size_t first = from->counts.items[0] == 0;
    series *line = add_series(plot, style, label);
    for (size_t i = first; i < from->counts.count; i++) {
        const result_group *group = best_group(from, from->counts.items[i], link);
        if (group)
            add_result(from, line, from->counts.items[i], group);
    }
    series *dots = add_scatter(plot, style);
    for (size_t i = first; i < from->counts.count; i++) {
        const result_group *group = best_group(from, from->counts.items[i], link);
        for (size_t k = 0; group && k < group->count; k++)
            add_point(dots, from->counts.items[i],
                      from->scale * last_point(&group->runs[k])->figure[EXPLOITABILITY]);
    }
}

static void add_duel(const source *from, chart_list *charts)
{
    static const char *const papers[][2] = {{"poly", "best polynomial"},
                                            {"exp", "best exponential"}};
    const size_t first = from->counts.items[0] == 0, table_style = RGL_COUNT(papers);
    rgl_intern links = {0};
    for (size_t k = 0; k < RGL_COUNT(papers); k++)
        rgl_intern_add_text(&links, papers[k][0]);
    for (size_t i = 0; i < from->all->groups.count && rgl_intern_count(&links) < MOST_LINES; i++) {
        const result_group *group = &from->all->groups.items[i];
        if (belongs(from, group, group->runs->settings.partitions))
            rgl_intern_add_text(&links, link_kind(&group->runs->settings).text);
    }
    const bool has_others = rgl_intern_count(&links) > RGL_COUNT(papers);
    chart *plot = start_figure(from, (chart){.name = "best", .x_label = "partitions"},
                               has_others ? "each link at its best" : "best poly against best exp",
                               EXPLOITABILITY, charts);
    for (uint32_t k = 0; k < rgl_intern_count(&links); k++) {
        const char *link = rgl_intern_key(&links, k);
        add_best_of_link(from, link, k < RGL_COUNT(papers) ? papers[k][1] : link,
                         k + (k >= table_style), plot);
    }
    rgl_intern_free(&links);
    const result_group *table = best_group(from, 0, NULL);
    series *level = table ? add_series(plot, table_style, "table") : NULL;
    for (size_t i = first; table && i < from->counts.count; i++)
        add_point(level, from->counts.items[i], from->scale * table->mean);
}

static void add_all_links(const source *from, size_t partitions, chart_list *charts)
{
    const rgl_phrase title = partitions ? rgl_phrase_of("all links at %zu partitions", partitions)
                                        : rgl_phrase_of("all links with a table");
    const chart settings = {.name = "links",
                            .x_label = "iteration",
                            .log_x = true,
                            .quotes_last_y = true,
                            .when_empty = "no run has that many partitions"};
    chart *plot = start_figure(from, settings, title.text, EXPLOITABILITY, charts);
    for (size_t i = 0, lines = 0; i < from->all->groups.count && lines < MOST_LINES; i++) {
        if (belongs(from, &from->all->groups.items[i], partitions))
            add_group(plot, lines++, &from->all->groups.items[i], EXPLOITABILITY,
                      from->varied & ~setting_bit("partitions"));
    }
}

static const char *kind_of(const rgl_settings *settings)
{
    if (!rgl_fits_linearly(settings))
        return settings->fit == RGL_TREE ? "trees" : "networks";
    return *settings->features || rgl_takes_usual_features(settings) ? "formulas"
           : settings->partitions                                    ? "random features"
                                                                     : "table";
}

static int compare_points(const void *left, const void *right)
{
    const point *a = left, *b = right;
    return a->x != b->x ? RGL_ORDER(a->x, b->x) : RGL_ORDER(a->y, b->y);
}

/* Each estimator appears once, with the best of the settings that it was tried with. */
static void add_sizes(const source *from, metric size, chart_list *charts)
{
    const bool in_bytes = size == MEMORY;
    static const char *const kinds[] = {"table", "random features", "formulas", "trees",
                                        "networks"};
    const chart settings = {.name = in_bytes ? "memory" : "size",
                            .x_label = in_bytes ? "bytes" : "parameters",
                            .log_x = true,
                            .when_empty = in_bytes ? "these results have no memory column"
                                                   : "these results have no parameters column"};
    chart *plot = start_figure(from, settings,
                               in_bytes ? "exploitability by memory" : "exploitability by size",
                               EXPLOITABILITY, charts);
    /* An estimator that is fitted to a table takes the table's memory too, so it has its own line.
     */
    for (size_t k = 0; k < 2 * RGL_COUNT(kinds); k++) {
        const char *kind = kinds[k % RGL_COUNT(kinds)];
        const bool has_table = k >= RGL_COUNT(kinds);
        series *line = NULL;
        rgl_intern seen = {0};
        for (size_t i = 0; i < from->all->groups.count; i++) {
            const result_group *group = &from->all->groups.items[i];
            const size_t known = rgl_intern_count(&seen);
            const double x = in_bytes ? group->memory : group->parameters;
            const setting_mask naming =
                setting_bit("partitions") |
                (in_bytes ? setting_bit("table") | setting_bit("samples") | setting_bit("sampling")
                          : 0);
            if (group->runs->game != from->game || group->diverged || isnan(x) ||
                strcmp(kind_of(&group->runs->settings), kind) != 0 ||
                has_table !=
                    (in_bytes && kind != kinds[0] && group->runs->settings.table == RGL_TABLE_ON) ||
                rgl_intern_add_text(&seen, describe_settings(&group->runs->settings, naming).text) <
                    known)
                continue;
            line =
                line ? line
                     : add_series(
                           plot, k,
                           rgl_phrase_of("%s%s", kind, has_table ? " fitted to a table" : "").text);
            add_result(from, line, x, group);
        }
        if (line && line->points.count)
            qsort(line->points.items, line->points.count, sizeof(point), compare_points);
        rgl_intern_free(&seen);
    }
}

static void list_partition_counts(source *from)
{
    for (uint64_t floor = 0;;) {
        uint64_t next = UINT64_MAX;
        for (size_t i = 0; i < from->all->groups.count; i++) {
            const result_group *group = &from->all->groups.items[i];
            const uint32_t partitions = group->runs->settings.partitions;
            if (belongs(from, group, partitions) && partitions >= floor && partitions < next)
                next = partitions;
        }
        if (next == UINT64_MAX)
            return;
        MUST_PUSH(from->counts, (uint32_t)next);
        floor = next + 1;
    }
}

void add_figures(const results *all, size_t game, size_t partitions, chart_list *charts)
{
    source from = {.all = all,
                   .game = game,
                   .varied = varied_settings(all, game) | setting_bit("link"),
                   .scale = milli_scale(big_blind_of(all, game))};
    list_partition_counts(&from);
    add_sizes(&from, PARAMETERS, charts);
    add_sizes(&from, MEMORY, charts);
    if (!from.counts.count)
        return;
    if (from.counts.items[from.counts.count - 1] > 0) {
        add_best_curves(&from, CUMULATIVE_ERROR, charts);
        add_best_curves(&from, EXPLOITABILITY, charts);
        add_duel(&from, charts);
    }
    add_all_links(&from,
                  partitions == SIZE_MAX ? from.counts.items[from.counts.count / 2] : partitions,
                  charts);
    free(from.counts.items);
}

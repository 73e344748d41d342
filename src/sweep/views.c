// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/views.h"

#include "chart/glyphs.h"
#include "sweep/figures.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LINES = 11, MOST_IN_A_PANEL = 6, MOST_PANELS = 6 };

static bool is_milli(size_t quantity)
{
    return quantity < METRICS && rgl_figures[quantity]->milli;
}

static double scale_of(const survey *from, size_t quantity)
{
    return is_milli(quantity) ? milli_scale(big_blind_of(from->all, from->game)) : 1;
}

static size_t count_values(const group_list *groups, size_t quantity)
{
    const group_list values = values_of(groups, quantity);
    free(values.items);
    return values.count;
}

/* Of a run at a point of its curve, as it is drawn. */
static double amount(const survey *from, const result *one, const sample *taken, size_t quantity)
{
    return setting_of(quantity) ? rgl_setting_number(setting_of(quantity), &one->settings)
                                : scale_of(from, quantity) * sample_figure(taken, quantity);
}

/* Over the seeds, so many points before the end. */
static double mean_amount(const survey *from, const result_group *group, size_t back,
                          size_t quantity)
{
    double sum = 0;
    for (const result *one = group->runs; one < group->runs + group->count; one++)
        sum += back < one->points.count ? amount(from, one, last_point(one) - back, quantity)
                                        : (double)NAN;
    return sum / (double)group->count;
}

static seed_range range_of(const survey *from, const result_group *group, size_t back,
                           size_t quantity, double x)
{
    seed_range range = {x, HUGE_VAL, -HUGE_VAL};
    for (const result *one = group->runs; one < group->runs + group->count; one++) {
        range.low = fmin(range.low, amount(from, one, last_point(one) - back, quantity));
        range.high = fmax(range.high, amount(from, one, last_point(one) - back, quantity));
    }
    return range;
}

static chart *start_view(const survey *from, chart settings, size_t y, const char *title)
{
    const bool poker = big_blind_of(from->all, from->game) > 0;
    const rgl_phrase y_label =
        is_milli(y)
            ? rgl_phrase_of("%s (%s)", name_of(y), milli_unit(poker))
            : rgl_phrase_of("%s",
                            y < METRICS
                                ? metric_title((metric)y, has_gradient_runs(from->all, from->game))
                                : name_of(y));
    settings.scale_y = scale_of(from, y);
    settings.log_y = y < METRICS && !rgl_figures[y]->any_sign;
    settings.when_empty = y == SECONDS || strcmp(settings.x_label, "seconds") == 0
                              ? "a sweep's file has seconds only with timed=on"
                              : "these results lack that figure";
    chart *plot = add_chart(from->charts, settings,
                            rgl_phrase_of("%s %s", y_label.text, title).text, y_label.text);
    if (!plot)
        out_of_memory();
    rgl_buffer_add(&plot->caption, describe_results(from->all, from->game).text);
    return plot;
}

static heading value_heading(size_t quantity, const result_group *group)
{
    const rgl_setting *setting = setting_of(quantity);
    return heading_of(setting->kind == RGL_REAL && rgl_holds_number(setting, &group->runs->settings)
                          ? rounded(rgl_setting_number(setting, &group->runs->settings), 3).text
                          : rgl_setting_text(setting, &group->runs->settings).text);
}

/* Where other settings varied too, a cell has the best of them. */
static void add_heat_map(const survey *from, size_t across, size_t down, size_t shown)
{
    const group_list columns = values_of(&from->groups, across),
                     rows = values_of(&from->groups, down);
    mosaic *map =
        &start_view(from, (chart){.name = "heat", .x_label = ""}, shown,
                    rgl_phrase_of("by %s (down) and %s", name_of(down), name_of(across)).text)
             ->tiles;
    for (size_t i = 0; i < columns.count; i++)
        MUST_PUSH(map->columns, value_heading(across, columns.items[i]));
    for (size_t row = 0; row < rows.count; row++) {
        MUST_PUSH(map->rows, value_heading(down, rows.items[row]));
        const size_t first = map->tiles.count;
        for (size_t i = 0; i < from->groups.count; i++) {
            const result_group *group = from->groups.items[i];
            if (rgl_setting_compare(setting_of(down), &group->runs->settings,
                                    &rows.items[row]->runs->settings) ||
                !applies(down, group) || !applies(across, group))
                continue;
            const tile added = {row, place_of(&columns, across, group),
                                .value = mean_amount(from, group, 0, shown), .marked = i == 0};
            bool taken = isnan(added.value);
            for (size_t k = first; k < map->tiles.count; k++)
                taken |= map->tiles.items[k].column == added.column;
            if (!taken)
                MUST_PUSH(map->tiles, added);
        }
    }
    free(columns.items);
    free(rows.items);
}

/* A line, and after it the dots of its seeds. NULL if there is no room for another. */
static series *line_for(chart *plot, const char *label)
{
    for (size_t i = 0; i < plot->series.count; i += 2) {
        if (strcmp(rgl_buffer_text(&plot->series.items[i].label), label) == 0)
            return &plot->series.items[i];
    }
    const size_t style = plot->series.count / 2;
    if (style == MOST_LINES || !add_series(plot, style, label) || !add_series(plot, style, ""))
        return NULL;
    plot->series.items[2 * style + 1].scattered = true;
    return &plot->series.items[2 * style];
}

/* False if it has a point there already. */
static bool add_in_order(series *line, point added)
{
    size_t at = 0;
    while (at < line->points.count && line->points.items[at].x < added.x)
        at++;
    if (!isfinite(added.x + added.y) ||
        (at < line->points.count && line->points.items[at].x == added.x))
        return false;
    MUST_PUSH(line->points, added);
    memmove(&line->points.items[at + 1], &line->points.items[at],
            (line->points.count - 1 - at) * sizeof added);
    line->points.items[at] = added;
    return true;
}

static bool spans_decades(const chart *plot)
{
    double least = HUGE_VAL, most = 0;
    for (size_t i = 0; i < plot->series.count; i++) {
        for (size_t k = 0; k < plot->series.items[i].points.count; k++) {
            least = fmin(least, plot->series.items[i].points.items[k].x);
            most = fmax(most, plot->series.items[i].points.items[k].x);
        }
    }
    return least > 0 && most >= 16 * least;
}

/* A line for each value of the `named` settings. Where groups fall on one point, the best counts.
 */
static void add_lines(const survey *from, const group_list *groups, view_choice axes,
                      setting_mask named, const char *panel)
{
    const bool timed = axes.x == METRICS || axes.x == TOUCHED || axes.x == SECONDS,
               worded = setting_of(axes.x) && !has_only_numbers(groups, axes.x);
    const char *name = setting_of(axes.x) ? name_of(axes.x)
                       : timed            ? "progress"
                                          : rgl_figures[axes.x]->name;
    chart *plot = start_view(
        from,
        (chart){.name = name,
                .x_label = name_of(axes.x),
                .scale_x = scale_of(from, axes.x),
                .quotes_last_y = timed},
        axes.y, rgl_phrase_of("by %s%s%s", name_of(axes.x), *panel ? ", " : "", panel).text);
    const group_list values = values_of(groups, worded ? axes.x : NO_QUANTITY);
    for (size_t i = 0; i < values.count; i++)
        MUST_PUSH(plot->marks, value_heading(axes.x, values.items[i]));
    for (size_t i = 0; i < groups->count; i++) {
        const result_group *group = groups->items[i];
        const rgl_phrase label = describe_settings(&group->runs->settings, named);
        series *line = applies(axes.x, group)
                           ? line_for(plot, *label.text        ? label.text
                                            : group->count > 1 ? "mean, with a dot for each seed"
                                                               : name_of(axes.y))
                           : NULL;
        const size_t before = line ? line->points.count : 0;
        if (!line || (timed && before))
            continue;
        const bool by_seed = bit_of(axes.x) == setting_bit("seed");
        for (size_t back = 0; back < (timed ? group->runs->points.count : !by_seed); back++) {
            const double x = worded ? (double)place_of(&values, axes.x, group)
                                    : mean_amount(from, group, back, axes.x);
            if (add_in_order(line, (point){x, mean_amount(from, group, back, axes.y)}))
                add_seed_range(line, range_of(from, group, back, axes.y, x));
        }
        for (const result *one = group->runs;
             (by_seed || (line->points.count > before && group->count > 1)) &&
             one < group->runs + group->count;
             one++) {
            const point own = {worded ? (double)place_of(&values, axes.x, group)
                                      : amount(from, one, last_point(one), axes.x),
                               amount(from, one, last_point(one), axes.y)};
            if (by_seed)
                add_in_order(line, own);
            else
                add_point(line + 1, own.x, own.y);
        }
    }
    plot->log_x = !worded && spans_decades(plot);
    free(values.items);
}

/* The varied setting with the most values, or the fewest, apart from some. Numbers come first. */
static size_t choose_setting(const survey *from, const group_list *groups, setting_mask apart,
                             bool most)
{
    size_t chosen = NO_QUANTITY, best = 0;
    for (size_t quantity = SETTING; quantity < NO_QUANTITY; quantity++) {
        const size_t count =
            from->varied & ~apart & bit_of(quantity) ? count_values(groups, quantity) : 0;
        const size_t score =
            most ? count + (has_only_numbers(&from->groups, quantity) ? MOST_SWEEP_RUNS : 0)
                 : MOST_SWEEP_RUNS - count;
        if (count > 1 && score > best) {
            best = score;
            chosen = quantity;
        }
    }
    return chosen;
}

/* The settings that vary among these groups, beside one. An algorithm's own update does not count.
 */
static setting_mask others_of(const survey *from, const group_list *groups, size_t quantity)
{
    setting_mask others = 0;
    for (size_t other = SETTING; other < NO_QUANTITY; other++)
        others |=
            other != quantity && from->varied & bit_of(other) && count_values(groups, other) > 1
                ? bit_of(other)
                : 0;
    return others;
}

static group_list groups_where(const group_list *groups, size_t quantity, const result_group *like)
{
    group_list kept = {0};
    for (size_t i = 0; i < groups->count; i++) {
        const result_group *group = groups->items[i];
        if (applies(quantity, group) &&
            (!like || rgl_setting_compare(setting_of(quantity), &group->runs->settings,
                                          &like->runs->settings) == 0))
            MUST_PUSH(kept, group);
    }
    return kept;
}

/* Too many lines are dealt into small panels. */
static void add_panels(const survey *from, view_choice axes)
{
    const group_list groups = groups_where(&from->groups, axes.x, NULL);
    const setting_mask named =
        axes.by == NO_QUANTITY ? others_of(from, &groups, axes.x) : bit_of(axes.by);
    const size_t split = choose_setting(from, &groups, bit_of(axes.x), false);
    const bool crowded = axes.by == NO_QUANTITY && setting_of(axes.x) && named & (named - 1) &&
                         groups.count > MOST_IN_A_PANEL * count_values(&groups, axes.x);
    const group_list panels = values_of(&groups, crowded ? split : NO_QUANTITY);
    for (size_t i = 0; i < panels.count && panels.count <= MOST_PANELS; i++) {
        const group_list own = groups_where(&groups, split, panels.items[i]);
        add_lines(
            from, &own, axes, named & ~bit_of(split),
            rgl_phrase_of("%s %s", name_of(split), value_heading(split, panels.items[i]).label)
                .text);
        free(own.items);
    }
    if (!panels.count || panels.count > MOST_PANELS)
        add_lines(from, &groups, axes, named, "");
    free(panels.items);
    free(groups.items);
}

static bool applies_to_all(const survey *from, size_t quantity)
{
    const group_list groups = groups_where(&from->groups, quantity, NULL);
    free(groups.items);
    return groups.count == from->groups.count;
}

/* One setting gets a line, and two a heat map. A parameter of only some runs gets its own chart. */
static void add_usual_views(const survey *from, view_choice axes)
{
    axes.x = choose_setting(from, &from->groups, bit_of(axes.by), true);
    const size_t second = choose_setting(from, &from->groups, bit_of(axes.x), true);
    const setting_mask rest = others_of(from, &from->groups, axes.x) & ~bit_of(second);
    if (axes.by == NO_QUANTITY && second != NO_QUANTITY && !rest && applies_to_all(from, axes.x) &&
        applies_to_all(from, second)) {
        add_heat_map(from, axes.x, second, axes.y);
        return;
    }
    group_list left = groups_where(&from->groups, NO_QUANTITY, NULL);
    for (size_t drawn = 0; axes.x != NO_QUANTITY && drawn < MOST_PANELS; drawn++) {
        add_panels(from, axes);
        size_t kept = 0;
        for (size_t i = 0; i < left.count; i++) {
            if (!applies(axes.x, left.items[i]))
                left.items[kept++] = left.items[i];
        }
        left.count = kept;
        axes.x = choose_setting(from, &left, bit_of(axes.by), true);
    }
    free(left.items);
}

void add_views(const results *all, size_t game, view_choice choice, chart_list *charts)
{
    survey from = survey_of(all, game);
    from.charts = charts;
    const size_t before = charts->count;
    choice.y = choice.y == NO_QUANTITY ? EXPLOITABILITY : choice.y;
    if (setting_of(choice.y) && (choice.x == NO_QUANTITY || setting_of(choice.x)))
        choice.x = choice.x == NO_QUANTITY
                       ? choose_setting(&from, &from.groups, bit_of(choice.y), true)
                       : choice.x;
    if (setting_of(choice.y) && setting_of(choice.x))
        add_heat_map(&from, choice.x, choice.y, EXPLOITABILITY);
    else if (choice.x != NO_QUANTITY)
        add_panels(&from, choice);
    else
        add_usual_views(&from, choice);
    choice.x = METRICS;
    if (charts->count == before && from.groups.count && !setting_of(choice.y))
        add_panels(&from, choice);
    free(from.groups.items);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/grid.h"

#include "kernels/portable.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_VALUES = 10000 };
static const char left_out[] = "|left_out=";

static void add_once(string_list *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], text) == 0)
            return;
    }
    string_list_add(list, text);
}

/* Values are kept in one spelling, so that 0.10 and 0.1 make the same sweep. */
static bool add_value(grid *plan, const rgl_setting *setting, const char *text, rgl_error *error)
{
    string_list *values = &plan->values[rgl_setting_index(setting)];
    rgl_settings parsed = {0};
    if (values->count == MOST_VALUES)
        return RGL_FAIL(error, "%s has more than the limit of %d values", setting->name,
                        MOST_VALUES);
    if (!rgl_setting_parse(setting, text, &parsed, error))
        return false;
    add_once(values, rgl_setting_text(setting, &parsed).text);
    return true;
}

static bool parse_end(const char *text, double *number)
{
    uint64_t count;
    if (!rgl_parse_count(text, &count))
        return rgl_parse_number(text, number);
    *number = (double)count;
    return true;
}

/* 1..5, 10..50:10, or 0.01..10:log7 for seven values in even ratios. */
static bool add_range(grid *plan, const rgl_setting *setting, char *item, rgl_error *error)
{
    const rgl_phrase whole = rgl_phrase_of("%.60s", item);
    char *end = strstr(item, "..") + 2, *colon = strchr(end, ':');
    end[-2] = '\0';
    if (colon)
        *colon = '\0';
    const bool geometric = colon && strncasecmp(colon + 1, "log", 3) == 0;
    double from = 0, to = 0, step = 1;
    const bool ok = parse_end(item, &from) && parse_end(end, &to) && from <= to &&
                    (colon ? parse_end(colon + 1 + (geometric ? 3 : 0), &step)
                           : from == floor(from) && to == floor(to));
    const double count = geometric ? step : floor((to - from) / step + 1e-9) + 1;
    if (!ok || !(step > 0 && count <= MOST_VALUES) ||
        (geometric && (from <= 0 || step < 2 || step != floor(step))))
        return RGL_FAIL(error,
                        "%s=%s is not a rising range of at most %d values, such as 1..5, 10..50:10 "
                        "or 0.01..10:log7",
                        setting->name, whole.text, MOST_VALUES);
    for (size_t i = 0; i < (size_t)count; i++) {
        const double value = geometric
                                 ? from * rgl_exp(rgl_log(to / from) * (double)i / (count - 1))
                                 : from + (double)i * step;
        const rgl_phrase text =
            setting->kind == RGL_WHOLE && geometric
                ? rgl_phrase_of("%.0f", value)
                : rgl_phrase_of("%.*g", geometric && i && i + 1 < (size_t)count ? 6 : 12,
                                !geometric && fabs(value) < 1e-12 * step ? 0 : value);
        if (!add_value(plan, setting, text.text, error))
            return false;
    }
    return true;
}

static bool add_item(grid *plan, const rgl_setting *setting, char *item, rgl_error *error)
{
    return strstr(item, "..") && rgl_setting_is_number(setting)
               ? add_range(plan, setting, item, error)
               : add_value(plan, setting, item, error);
}

/* Cuts off the next item of a list, or gives NULL. A comma inside brackets separates nothing. */
static char *next_item(char **rest, bool heeds_brackets)
{
    char *item = *rest + strspn(*rest, ","), *end = item;
    for (size_t open = 0; *end && (*end != ',' || open); end++) {
        open += heeds_brackets && *end == '(';
        open -= open && *end == ')';
    }
    *rest = end + (*end != '\0');
    *end = '\0';
    return *item ? item : NULL;
}

bool grid_add_axis(grid *plan, const char *key, const char *list, rgl_error *error)
{
    if (strcasecmp(key, "iterations") == 0) {
        /* 100,000 is a count, but 10,100 looks like a list. */
        if (strchr(list, ',') && !rgl_ends_with(list, ",000"))
            return RGL_FAIL(
                error,
                "iterations takes one number, not a list; each run's curve has the earlier ones");
        return (rgl_parse_count(list, &plan->iterations) && plan->iterations > 0) ||
               RGL_FAIL(error, "iterations must be a whole number above 0, not '%.60s'", list);
    }
    const bool games = strcasecmp(key, "game") == 0;
    const rgl_setting *setting =
        games ? NULL : rgl_find_setting(strcasecmp(key, "seeds") == 0 ? "seed" : key, error);
    if (!games && !setting)
        return false;
    const string_list *axis = games ? &plan->games : &plan->values[rgl_setting_index(setting)];
    if (axis->count)
        return RGL_FAIL(error, "%s is given twice; list its values once, as A,B,C", key);
    plan->named |= games ? 0 : setting_bit(setting->name);
    char *items = must_copy(list), *rest = items;
    bool ok = true;
    for (char *item; ok && (item = next_item(&rest, !games));) {
        if (games)
            add_once(&plan->games, rgl_trim(item));
        else
            ok = add_item(plan, setting, rgl_trim(item), error);
    }
    free(items);
    return ok && (axis->count || RGL_FAIL(error, "%s= has no values", key));
}

/* Parameters of one link, algorithm or estimator do not multiply the runs of the others. Seeds
 * always do, and a table still counts as the case of 0 partitions. */
static bool is_idle(const rgl_setting *setting, const rgl_settings *settings)
{
    const bool of_partitions =
        strcmp(setting->name, "buckets") == 0 || strcmp(setting->name, "ridge") == 0;
    return strcmp(setting->name, "seed") != 0 &&
           !(of_partitions && !rgl_reads_attributes(settings)) &&
           !rgl_setting_matters(setting, settings);
}

typedef struct expansion {
    grid *plan;
    size_t order[RGL_SETTINGS];
    rgl_intern seen;
    size_t tried;
    rgl_error *error;
} expansion;

static bool add_run(expansion *job, grid_run *run)
{
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        if (is_idle(rgl_setting_list[i], &run->settings))
            rgl_setting_parse(rgl_setting_list[i], rgl_setting_list[i]->initial, &run->settings,
                              NULL);
    }
    rgl_buffer key = {0};
    const rgl_settings resolved = rgl_settings_resolved(&run->settings);
    rgl_buffer_append(&key, &run->game, sizeof run->game);
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        rgl_buffer_join(&key, ",", rgl_setting_text(rgl_setting_list[i], &resolved).text);
    const bool is_new =
        rgl_intern_add(&job->seen, rgl_buffer_text(&key), key.length) >= job->plan->runs.count;
    rgl_buffer_free(&key);
    if (job->plan->runs.count == MOST_SWEEP_RUNS || ++job->tried > 100 * (size_t)MOST_SWEEP_RUNS)
        return RGL_FAIL(job->error, "the grid has more than the limit of %s runs",
                        rgl_grouped(MOST_SWEEP_RUNS).text);
    if (!is_new)
        return true;
    MUST_PUSH(job->plan->runs, *run);
    rgl_error why;
    if (!rgl_settings_check(&run->settings, &why))
        grid_leave_out(job->plan, job->plan->runs.count - 1, why.message);
    return true;
}

static bool expand_from(expansion *job, size_t level, grid_run run)
{
    if (level == RGL_SETTINGS)
        return add_run(job, &run);
    const rgl_setting *setting = rgl_setting_list[job->order[level]];
    const string_list *values = &job->plan->values[job->order[level]];
    if (is_idle(setting, &run.settings))
        return expand_from(job, level + 1, run);
    for (size_t i = 0; i < values->count; i++) {
        rgl_setting_parse(setting, values->items[i], &run.settings, NULL);
        if (!expand_from(job, level + 1, run))
            return false;
    }
    return true;
}

bool grid_expand(grid *plan, const rgl_settings *base, rgl_error *error)
{
    expansion job = {.plan = plan, .error = error};
    for (size_t i = 0, level = 1; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        job.order[strcmp(setting->name, "seed") == 0 ? 0 : level++] = i;
        if (plan->named >> i & 1)
            continue;
        string_list_free(&plan->values[i]);
        string_list_add(&plan->values[i], rgl_setting_text(setting, base).text);
    }
    plan->runs.count = 0;
    rgl_intern_free(&plan->obstacles);
    bool ok = plan->iterations || RGL_FAIL(error, "say how long each run is, as in iterations=10k");
    for (size_t game = 0; ok && game < plan->games.count; game++)
        ok = expand_from(&job, 0, (grid_run){.game = game, .settings = rgl_default_settings()});
    rgl_intern_free(&job.seen);
    return ok;
}

void grid_leave_out(grid *plan, size_t run, const char *reason)
{
    const uint32_t number = rgl_intern_add_text(&plan->obstacles, reason);
    if (number == RGL_NONE)
        out_of_memory();
    plan->runs.items[run].obstacle = (size_t)number + 1;
}

bool grid_is_possible(const grid *plan, rgl_error *error)
{
    for (size_t i = 0; i < plan->runs.count; i++) {
        if (!plan->runs.items[i].obstacle)
            return true;
    }
    return RGL_FAIL(error, "%s", rgl_intern_key(&plan->obstacles, 0));
}

setting_mask grid_varied(const grid *plan)
{
    setting_mask varied = 0;
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        varied |= (setting_mask)(plan->values[i].count > 1) << i;
    return varied;
}

static void describe_axis(rgl_buffer *text, const char *key, const string_list *values)
{
    const bool is_game = strcmp(key, "game") == 0;
    rgl_buffer_printf(text, "|%s=", key);
    for (size_t i = 0; i < values->count; i++) {
        rgl_buffer_add(text, i ? "," : "");
        for (const char *at = values->items[i]; *at; at++)
            rgl_buffer_append(text, is_game && strchr(",|", *at) ? "_" : at, 1);
    }
}

void grid_describe(const grid *plan, rgl_buffer *text)
{
    rgl_buffer_printf(text, "iterations=%" PRIu64, plan->iterations);
    describe_axis(text, "game", &plan->games);
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        bool differs = false;
        for (size_t run = 0; !differs && run < plan->runs.count; run++) {
            const rgl_settings *settings = &plan->runs.items[run].settings;
            rgl_settings usual = *settings;
            rgl_setting_parse(setting, setting->initial, &usual, NULL);
            differs = !is_idle(setting, settings) &&
                      (plan->values[i].count > 1 ||
                       (setting->has_auto ? !rgl_settings_equal(settings, &usual)
                                          : rgl_setting_compare(setting, settings, &usual)));
        }
        /* Defaults stay out, so that a new setting does not make old sweeps different ones. */
        if (differs)
            describe_axis(text, setting->name, &plan->values[i]);
    }
}

/* Two bars are part of a formula. */
static char *next_axis(char **rest)
{
    char *axis = *rest, *end = axis + strcspn(axis, "|");
    while (rgl_starts_with(end, "||"))
        end += 2 + strcspn(end + 2, "|");
    *rest = end + (*end != '\0');
    *end = '\0';
    return *axis ? axis : NULL;
}

bool grid_parse(grid *plan, const char *text, rgl_error *error)
{
    char *axes = must_copy(text), *ending = strstr(axes, left_out), *rest = axes;
    if (ending)
        *ending = '\0';
    bool ok = true;
    for (char *axis; ok && (axis = next_axis(&rest));) {
        char *equals = strchr(axis, '=');
        if (equals)
            *equals = '\0';
        ok = grid_add_axis(plan, axis, equals ? equals + 1 : "", error);
    }
    free(axes);
    const rgl_settings defaults = rgl_default_settings();
    return ok && grid_expand(plan, &defaults, error);
}

void grid_describe_left_out(const grid *plan, rgl_buffer *text)
{
    const char *before = left_out;
    for (size_t i = 0; i < plan->runs.count; i++) {
        if (plan->runs.items[i].obstacle) {
            rgl_buffer_printf(text, "%s%zu", before, i + 1);
            before = ",";
        }
    }
}

void grid_parse_left_out(grid *plan, const char *text)
{
    const char *ending = strstr(text, left_out);
    for (const char *at = ending ? strchr(ending, '=') : NULL; at; at = strchr(at + 1, ',')) {
        const unsigned long number = strtoul(at + 1, NULL, 10);
        if (number >= 1 && number <= plan->runs.count && !plan->runs.items[number - 1].obstacle)
            grid_leave_out(
                plan, number - 1,
                "the sweep could not do it; repeat the sweep, which resumes, to see why");
    }
}

void grid_free(grid *plan)
{
    rgl_intern_free(&plan->obstacles);
    string_list_free(&plan->games);
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        string_list_free(&plan->values[i]);
    free(plan->runs.items);
    *plan = (grid){0};
}

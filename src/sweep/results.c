// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/results.h"

#include "base/csv.h"
#include "games/builtin.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct reader {
    results *all;
    rgl_csv csv;
    size_t game, iteration, run, sweep, grid, status, locks, forks; /* columns, or SIZE_MAX */
    size_t game_id, biased, settings[RGL_SETTINGS], figures[METRICS];
    result open; /* the run whose rows are being read */
    rgl_error *error;
} reader;

static bool find_header(reader *in)
{
    const rgl_csv *csv = &in->csv;
    do {
        if (!rgl_csv_next(&in->csv, in->error))
            return false;
        in->game = rgl_csv_column(csv, "game");
        in->iteration = rgl_csv_column(csv, "iteration");
        for (size_t i = 0; i < METRICS; i++)
            in->figures[i] = rgl_csv_column(csv, rgl_figures[i]->name);
    } while (csv->fields.count && (in->game == SIZE_MAX || in->iteration == SIZE_MAX ||
                                   in->figures[EXPLOITABILITY] == SIZE_MAX));
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        in->settings[i] = rgl_csv_column(csv, rgl_setting_list[i]->name);
    in->run = rgl_csv_column(csv, "run");
    in->sweep = rgl_csv_column(csv, "sweep");
    in->grid = rgl_csv_column(csv, "grid");
    in->status = rgl_csv_column(csv, "status");
    in->locks = rgl_csv_column(csv, "locks");
    in->forks = rgl_csv_column(csv, "forks");
    in->game_id = rgl_csv_column(csv, "game_id");
    in->biased = rgl_csv_column(csv, "biased");
    return csv->fields.count ||
           RGL_FAIL(
               in->error,
               "not the results of a sweep: no header row has game, iteration and exploitability");
}

static bool read_game(reader *in, size_t *game)
{
    results *all = in->all;
    const char *name = rgl_csv_unprotect(rgl_csv_field(&in->csv, in->game));
    *game = rgl_intern_add_text(&all->games, name);
    if (*game == RGL_NONE)
        return RGL_NO_MEMORY(in->error);
    if (*game == all->identities.count)
        MUST_PUSH(all->identities, 0);
    uint64_t *known = &all->identities.items[*game];
    const uint64_t given = parse_game_id(rgl_csv_field(&in->csv, in->game_id));
    *known = *known ? *known : given;
    return !given || given == *known ||
           RGL_FAIL(in->error,
                    "%.200s is another game here than in the earlier rows, since its file changed "
                    "in between; report them apart",
                    name);
}

/* A file without the column is from before the correction. It does not give the number of players,
 * but NashConv is that times the exploitability. */
static bool is_biased(const reader *in, const rgl_settings *settings, const sample *point)
{
    const char *field = rgl_csv_field(&in->csv, in->biased);
    if (*field)
        return strcmp(field, "0") != 0;
    const double players = point->figure[NASH_CONV] / point->figure[EXPLOITABILITY];
    return players >= 1 && players <= RGL_MAX_PLAYERS + 1 &&
           average_was_biased(settings, (size_t)round(players));
}

static bool read_row(reader *in, result *identity, sample *point)
{
    const rgl_csv *csv = &in->csv;
    if (!read_game(in, &identity->game))
        return false;
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        const char *field = rgl_csv_unprotect(rgl_csv_field(csv, in->settings[i]));
        if (!rgl_setting_parse(setting, *field ? field : setting->initial, &identity->settings,
                               in->error))
            return false;
    }
    identity->altered = *rgl_csv_field(csv, in->locks) || *rgl_csv_field(csv, in->forks);
    if (!rgl_parse_count(rgl_csv_field(csv, in->iteration), &point->iteration))
        return RGL_FAIL(in->error, "'%.60s' is not an iteration",
                        rgl_csv_field(csv, in->iteration));
    for (size_t i = 0; i < METRICS; i++) {
        const char *field = rgl_csv_field(csv, in->figures[i]);
        point->figure[i] = (double)NAN;
        /* Figures are written without thousands marks, so a comma in one is decimal. */
        if ((*field || i == EXPLOITABILITY) && !rgl_parse_number(field, &point->figure[i]) &&
            !rgl_parse_comma_number(field, &point->figure[i]))
            return RGL_FAIL(in->error, "%s '%.60s' is not a number", rgl_figures[i]->name, field);
    }
    identity->biased = is_biased(in, &identity->settings, point);
    return true;
}

static bool mark_found(reader *in)
{
    results *all = in->all;
    const size_t index = rgl_intern_add_text(&all->sweep_ids, rgl_csv_field(&in->csv, in->sweep));
    if (index == RGL_NONE)
        return RGL_NO_MEMORY(in->error);
    if (index == all->sweeps.count)
        MUST_PUSH(all->sweeps, (known_sweep){0});
    known_sweep *known = &all->sweeps.items[index];
    const char *described = rgl_csv_field(&in->csv, in->grid);
    if (*described && !known->plan.runs.count && !grid_parse(&known->plan, described, in->error))
        return RGL_FAIL(in->error, "the grid column is damaged");
    grid_parse_left_out(&known->plan, described);
    const size_t planned = known->plan.runs.count;
    uint64_t run;
    if (!rgl_parse_count(rgl_csv_field(&in->csv, in->run), &run) || run < 1 ||
        run > (planned ? planned : MOST_SWEEP_RUNS))
        return RGL_FAIL(in->error, "run '%.60s' is not in the sweep's grid",
                        rgl_csv_field(&in->csv, in->run));
    while (known->found.count < rgl_max_size(planned, (size_t)run))
        MUST_PUSH(known->found, false);
    known->found.items[run - 1] = true;
    return true;
}

static void close_run(reader *in, bool keep)
{
    if (keep && in->open.points.count)
        MUST_PUSH(in->all->runs, in->open);
    else
        free(in->open.points.items);
    in->open = (result){0};
}

/* In a sweep's file a run counts once its status is there. A curve file has no such column. */
static bool read_rows(reader *in)
{
    const bool marks_ends = in->status != SIZE_MAX;
    while (rgl_csv_next(&in->csv, in->error)) {
        if (!in->csv.fields.count) {
            close_run(in, !marks_ends);
            return true;
        }
        if (rgl_csv_column(&in->csv, "iteration") == in->iteration)
            continue; /* files joined with cat repeat their header */
        result row = {0};
        sample point;
        if (!read_row(in, &row, &point))
            return false;
        const curve *points = &in->open.points;
        if (!points->count || row.game != in->open.game ||
            (!row.altered && !rgl_settings_equal(&row.settings, &in->open.settings)) ||
            point.iteration <= points->items[points->count - 1].iteration) {
            close_run(in, !marks_ends);
            in->open = row;
        }
        in->open.settings = row.settings;
        in->open.biased |= row.biased;
        MUST_PUSH(in->open.points, point);
        const char *status = rgl_csv_field(&in->csv, in->status);
        if (*status) {
            in->open.diverged = strcmp(status, "diverged") == 0;
            close_run(in, true);
            if (!mark_found(in))
                return false;
        }
    }
    return false;
}

static size_t count_in_line(const char *line, char wanted)
{
    size_t count = 0;
    for (bool quoted = false; *line && *line != '\n'; line++) {
        quoted ^= *line == '"';
        count += *line == wanted && !quoted;
    }
    return count;
}

/* A sweep that was killed may have left half a row. */
static void drop_torn_row(char *text)
{
    char *last = strrchr(text, '\n');
    const char *status = strstr(text, "status"), *header = status;
    if (!last || !status || status == text || status > last)
        return;
    while (header > text && header[-1] != '\n')
        header--;
    if ((!strstr(last, "done") && !strstr(last, "diverged")) ||
        count_in_line(last + 1, status[-1]) < count_in_line(header, status[-1]))
        *last = '\0';
}

bool results_read(results *all, const char *name, char *text, rgl_error *error)
{
    reader in = {.all = all, .error = error};
    drop_torn_row(text);
    rgl_csv_open(&in.csv, text);
    const bool ok = find_header(&in) && read_rows(&in);
    if (!ok)
        rgl_error_prefix(error, "%s:%zu: ", name, rgl_max_size(in.csv.line, 1));
    close_run(&in, false);
    rgl_csv_close(&in.csv);
    return ok;
}

static int compare_but_for_seed(const result *a, const result *b)
{
    int order = RGL_ORDER(a->game, b->game);
    for (size_t i = 0; !order && i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        if (strcmp(setting->name, "seed") != 0 && (rgl_setting_matters(setting, &a->settings) ||
                                                   rgl_setting_matters(setting, &b->settings)))
            order = rgl_setting_matters(setting, &a->settings) !=
                            rgl_setting_matters(setting, &b->settings)
                        ? (rgl_setting_matters(setting, &a->settings) ? -1 : 1)
                        : rgl_setting_compare(setting, &a->settings, &b->settings);
    }
    if (!order)
        order = RGL_ORDER(a->altered, b->altered);
    if (!order)
        order = RGL_ORDER(a->biased, b->biased);
    if (!order)
        order = RGL_ORDER(a->diverged, b->diverged);
    return order || a->diverged ? order
                                : RGL_ORDER(last_point(a)->iteration, last_point(b)->iteration);
}

static int compare_runs(const void *left, const void *right)
{
    const result *a = left, *b = right;
    const int order = compare_but_for_seed(a, b);
    return order ? order : RGL_ORDER(a->settings.seed, b->settings.seed);
}

static int compare_groups(const void *left, const void *right)
{
    const result_group *a = left, *b = right;
    if (a->runs->game != b->runs->game)
        return RGL_ORDER(a->runs->game, b->runs->game);
    if (a->diverged != b->diverged)
        return RGL_ORDER(a->diverged, b->diverged);
    return a->mean != b->mean ? RGL_ORDER(a->mean, b->mean) : RGL_ORDER(a->runs, b->runs);
}

static result_group summarize(const result *runs, size_t count)
{
    result_group group = {.runs = runs,
                          .count = count,
                          .iterations = last_point(runs)->iteration,
                          .diverged = runs->diverged,
                          .least = HUGE_VAL,
                          .most = -HUGE_VAL};
    double sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double *figure = last_point(&runs[i])->figure;
        sum += figure[EXPLOITABILITY];
        group.least = fmin(group.least, figure[EXPLOITABILITY]);
        group.most = fmax(group.most, figure[EXPLOITABILITY]);
        group.parameters += figure[PARAMETERS];
        group.memory += figure[MEMORY] / (double)count;
        group.cumulative_error += figure[CUMULATIVE_ERROR] / (double)count;
    }
    group.parameters /= (double)count;
    group.mean = group.least == group.most ? group.least : sum / (double)count;
    for (size_t i = 0; i < count; i++)
        squares += pow(last_point(&runs[i])->figure[EXPLOITABILITY] - group.mean, 2);
    group.deviation = count > 1 ? sqrt(squares / (double)(count - 1)) : (double)NAN;
    return group;
}

void results_rank(results *all)
{
    if (!all->runs.count)
        return;
    result *runs = all->runs.items;
    qsort(runs, all->runs.count, sizeof *runs, compare_runs);
    /* A run that is in two files counts once. */
    size_t kept = 1;
    for (size_t i = 1; i < all->runs.count; i++) {
        if (compare_runs(&runs[kept - 1], &runs[i]) == 0)
            free(runs[i].points.items);
        else
            runs[kept++] = runs[i];
    }
    all->runs.count = kept;
    for (size_t first = 0, end = 1; first < kept; first = end++) {
        while (end < kept && compare_but_for_seed(&runs[first], &runs[end]) == 0)
            end++;
        MUST_PUSH(all->groups, summarize(&runs[first], end - first));
    }
    qsort(all->groups.items, all->groups.count, sizeof *all->groups.items, compare_groups);
}

void results_free(results *all)
{
    for (size_t i = 0; i < all->runs.count; i++)
        free(all->runs.items[i].points.items);
    for (size_t i = 0; i < all->sweeps.count; i++) {
        grid_free(&all->sweeps.items[i].plan);
        free(all->sweeps.items[i].found.items);
    }
    free(all->identities.items);
    free(all->runs.items);
    free(all->sweeps.items);
    free(all->groups.items);
    rgl_intern_free(&all->games);
    rgl_intern_free(&all->sweep_ids);
    *all = (results){0};
}

bool has_gradient_runs(const results *all, size_t game)
{
    bool found = false;
    for (size_t i = 0; i < all->runs.count; i++)
        found |= all->runs.items[i].game == game && all->runs.items[i].settings.fit == RGL_GRADIENT;
    return found;
}

double big_blind_of(const results *all, size_t game)
{
    const char *name = rgl_intern_key(&all->games, game);
    rgl_game_spec spec;
    return rgl_game_type_of(name) && rgl_parse_game_spec(name, &spec, NULL) && spec.type->big_blind
               ? spec.type->big_blind(&spec)
               : 0;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/sweeping/report.h"

#include "base/file_read.h"
#include "commands/commands.h"
#include "commands/sweeping/left_out.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/overwrite.h"
#include "shell/paths.h"
#include "sweep/figures.h"
#include "sweep/views.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_NAMED_MISSING = 50, RANKED_FOR_PEOPLE = 50 };

static const char *const figure_names[] = {"error", "curves", "best", "links",
                                           "size",  "memory", "none", "all"};
enum { ALL_FIGURES = RGL_COUNT(figure_names) - 1, USUAL_FIGURES };

typedef struct report {
    results all;
    const char *game, *out;
    size_t figure;
    string_list files;
    view_choice view;
    uint64_t partitions, top;
    uint64_t sweep; /* of the workspace, back from its latest as 1; 0 if none was named */
} report;

static bool read_file(shell *sh, const char *path, report *asked)
{
    rgl_buffer text = {0};
    const bool ok = rgl_read_text(path, (size_t)4 * RGL_MAX_TEXT_BYTES, &text, &sh->error) &&
                    results_read(&asked->all, path, text.bytes, &sh->error);
    rgl_buffer_free(&text);
    string_list_add(&asked->files, path);
    return ok;
}

static bool read_files(shell *sh, const char *pattern, report *asked)
{
    string_list paths = {0};
    add_matching_files(sh, pattern, &paths);
    bool ok = true;
    for (size_t i = 0; ok && i < paths.count; i++)
        ok = read_file(sh, paths.items[i], asked);
    string_list_free(&paths);
    return ok;
}

static bool read_sweep(const shell *sh, report *asked, rgl_error *error)
{
    const string_list *sweeps = &sh->lab.sweeps;
    const size_t back = rgl_max_size((size_t)asked->sweep, 1);
    if (!sweeps->count)
        return RGL_FAIL(error, "there has been no sweep yet; name a file of results");
    if (back > sweeps->count)
        return RGL_FAIL(error, "the workspace has only %zu sweep%s", sweeps->count,
                        sweeps->count == 1 ? "" : "s");
    char *text = must_copy(sweeps->items[sweeps->count - back]);
    const bool ok = results_read(&asked->all, "sweep", text, error);
    free(text);
    return ok;
}

static bool parse_word(shell *sh, const char *word, report *asked)
{
    const char *equals = strchr(word, '=');
    if (option_value(word, "game"))
        asked->game = equals + 1;
    else if (option_value(word, "out"))
        asked->out = equals + 1;
    else if (option_value(word, "figure"))
        return rgl_match_word(RGL_WORDS(figure_names), "figure", equals + 1, &asked->figure,
                              &sh->error);
    else if (option_value(word, "partitions"))
        return parse_count(sh, "partitions", equals + 1, 0, UINT32_MAX - 1, &asked->partitions);
    else if (option_value(word, "x") || option_value(word, "y") || option_value(word, "by"))
        return find_quantity(equals + 1,
                             tolower(*word) == 'x'   ? &asked->view.x
                             : tolower(*word) == 'y' ? &asked->view.y
                                                     : &asked->view.by,
                             &sh->error) &&
               (asked->view.by >= SETTING ||
                FAIL(sh, "by= takes a setting, with a line for each of its values"));
    else if (option_value(word, "sweep"))
        return parse_count(sh, "sweep", equals + 1, 1, MOST_SWEEPS, &asked->sweep);
    else if (option_value(word, "top"))
        return parse_count(sh, "top", equals + 1, 0, MOST_SWEEP_RUNS, &asked->top);
    else
        return read_files(sh, word, asked);
    return true;
}

static bool is_reported(const report *asked, size_t game)
{
    return !asked->game || strcasecmp(rgl_intern_key(&asked->all.games, game), asked->game) == 0;
}

/* The length that all of a game's runs have, or 0 if they differ. */
static uint64_t common_length(const results *all, size_t game)
{
    uint64_t length = 0;
    for (size_t i = 0; i < all->groups.count; i++) {
        const result_group *group = &all->groups.items[i];
        if (group->runs->game == game && length && length != group->iterations)
            return 0;
        length = group->runs->game == game ? group->iterations : length;
    }
    return length;
}

static void add_ranking(table *rows, const results *all, size_t game, uint64_t top)
{
    const char *name = rgl_intern_key(&all->games, game);
    const setting_mask varied = varied_settings(all, game) | setting_bit("link");
    const char *length_heading = common_length(all, game) ? NULL : "t";
    for (size_t i = 0, rank = 0; i < all->groups.count && rank < top; i++) {
        const result_group *group = &all->groups.items[i];
        if (group->runs->game != game)
            continue;
        rgl_phrase label = describe_settings(&group->runs->settings, varied);
        rgl_phrase_join(&label, " · ", group->diverged ? "diverged" : "");
        rgl_phrase_join(&label, " · ", group->runs->altered ? "locked or forked" : "");
        rgl_phrase_join(&label, " · ", group->runs->biased ? "biased average" : "");
        put_word(rows, "game", NULL, name);
        put_whole(rows, "rank", "rank", ++rank);
        put_milli(rows, "exploitability", "mean", big_blind_of(all, game), group->mean);
        put_milli(rows, "deviation", "± sd", big_blind_of(all, game), group->deviation);
        put_milli(rows, "least", "least", big_blind_of(all, game), group->least);
        put_milli(rows, "most", "most", big_blind_of(all, game), group->most);
        put_whole(rows, "seeds", "seeds", group->count);
        put_whole(rows, "iteration", length_heading, group->iterations);
        put_number(rows, "cumulative_error", NULL, group->cumulative_error);
        put_word(rows, "label", "settings", label.text);
        put_settings(rows, &group->runs->settings, false);
        put_number(rows, "parameters", NULL, group->parameters);
        const size_t newest = rows->cells.count;
        put_number(rows, "memory", NULL, group->memory);
        postpone_cells(rows, newest);
        end_row(rows);
    }
}

static bool write_ranking(shell *sh, const report *asked)
{
    table rows = {.format = FORMAT_CSV};
    for (size_t game = 0; game < rgl_intern_count(&asked->all.games); game++) {
        if (is_reported(asked, game))
            add_ranking(&rows, &asked->all, game, UINT64_MAX);
    }
    char *path = expand_home(asked->out);
    bool ok = keeps_promise(sh, path, ".csv") && spares_inputs(sh, path, &asked->files);
    for (size_t game = 0; ok && game < rgl_intern_count(&asked->all.games); game++)
        ok = spares_game(sh, path, rgl_intern_key(&asked->all.games, game));
    ok = ok && may_overwrite(sh, path, OTHER_FILE) && write_table(sh, &rows, path);
    free(path);
    table_free(&rows);
    return ok;
}

static void name_missing_runs(shell *sh, const known_sweep *known)
{
    const grid *plan = &known->plan;
    if (!plan->runs.count)
        say(sh, "No row has the sweep's grid, so there is no telling whether runs are missing.");
    const setting_mask varied = setting_bit("link") | grid_varied(plan);
    table rows = new_table(sh, "missing");
    size_t missing = 0;
    for (size_t i = 0; i < plan->runs.count; i++) {
        if (known->found.items[i] || plan->runs.items[i].obstacle ||
            (++missing > MOST_NAMED_MISSING && sh->host.interactive))
            continue;
        const rgl_settings *settings = &plan->runs.items[i].settings;
        rgl_phrase label = describe_settings(settings, varied & ~setting_bit("seed"));
        label = rgl_phrase_of("%s · seed %u", label.text, settings->seed);
        put_whole(&rows, "run", "missing run", i + 1);
        put_word(&rows, "game", "game", plan->games.items[plan->runs.items[i].game]);
        put_word(&rows, "label", "settings", label.text);
        put_settings(&rows, settings, true);
        end_row(&rows);
    }
    if (missing)
        say(sh, "%zu of the sweep's %zu runs %s missing.", missing, plan->runs.count,
            missing == 1 ? "is" : "are");
    print_table(sh, &rows);
}

static bool has_view(const report *asked)
{
    return asked->view.x != NO_QUANTITY || asked->view.y != NO_QUANTITY ||
           asked->view.by != NO_QUANTITY;
}

/* Both links on random features, with nothing else varied. */
static bool is_papers_grid(const report *asked, size_t game)
{
    const setting_mask links = setting_bit("link") | setting_bit("p") | setting_bit("temperature"),
                       varied = varied_settings(&asked->all, game);
    bool has_partitions = false;
    for (size_t i = 0; i < asked->all.runs.count; i++)
        has_partitions |= asked->all.runs.items[i].game == game &&
                          rgl_has_partitions(&asked->all.runs.items[i].settings);
    return asked->partitions != SIZE_MAX || (has_partitions && varied & setting_bit("link") &&
                                             !(varied & ~links & ~setting_bit("partitions")));
}

/* Gives the number to show. The others follow them, hidden, so that they can be exported by name.
 */
static size_t choose_figures(const report *asked, size_t game, chart_list *charts)
{
    const setting_mask varied = varied_settings(&asked->all, game);
    const bool usual = asked->figure == USUAL_FIGURES,
               paper = usual && !has_view(asked) && is_papers_grid(asked, game);
    const size_t first = charts->count;
    if (has_view(asked) || (usual && !paper) ||
        (paper && !(varied & setting_bit("partitions")) && varied != setting_bit("link")))
        add_views(&asked->all, game, asked->view, charts);
    size_t shown = charts->count;
    add_figures(&asked->all, game, (size_t)asked->partitions, charts);
    for (size_t i = shown; i < charts->count; i++) {
        chart figure = charts->items[i];
        const bool is_size = strcmp(figure.name, "size") == 0;
        if (usual && strcmp(figure.name, "memory") == 0)
            figure.hidden = has_view(asked) || !(varied & setting_bit("table"));
        else if (usual)
            figure.hidden = is_size ? has_view(asked) || varied & setting_bit("table") ||
                                          !(varied & (setting_bit("fit") | setting_bit("features")))
                                    : !paper;
        else
            figure.hidden = asked->figure != ALL_FIGURES &&
                            strcmp(figure.name, figure_names[asked->figure]) != 0;
        charts->items[i] = figure.hidden ? figure : charts->items[shown];
        if (!figure.hidden)
            charts->items[shown++] = figure;
    }
    unify_styles(charts);
    return shown - first;
}

static void report_game(shell *sh, const report *asked, size_t game)
{
    const char *name = rgl_intern_key(&asked->all.games, game);
    table rows = new_table(sh, "ranking");
    add_ranking(&rows, &asked->all, game, asked->top);
    const uint64_t length = common_length(&asked->all, game);
    if (rows.columns)
        remark(sh, "%s: exploitability in %s after %s iterations", name,
               milli_unit(big_blind_of(&asked->all, game) > 0),
               length ? rgl_grouped(length).text : "t");
    print_table(sh, &rows);

    size_t biased = 0;
    for (size_t i = 0; i < asked->all.runs.count; i++)
        biased += asked->all.runs.items[i].game == game && asked->all.runs.items[i].biased;
    if (biased)
        say(sh, "%zu of these runs had a biased average; resuming their sweep does them again.",
            biased);
    const rgl_phrase verdict = judge_best(&asked->all, game);
    if (*verdict.text && asked->top)
        say(sh, "%s", verdict.text);
    const size_t first = sh->report.count;
    const size_t shown = choose_figures(asked, game, &sh->report);
    if (shown && (sh->format == FORMAT_TABLE || has_view(asked)))
        print_charts(sh, &sh->report.items[first], shown);
}

/* For `use best`. */
static void keep_ranking(shell *sh, const report *asked)
{
    shell_forget_ranking(sh);
    for (size_t i = 0; i < asked->all.groups.count; i++) {
        const result_group *group = &asked->all.groups.items[i];
        const result *best = group->runs;
        while (best + 1 < group->runs + group->count &&
               last_point(best)->figure[EXPLOITABILITY] != group->least)
            best++;
        if (is_reported(asked, best->game))
            MUST_PUSH(sh->ranking,
                      ((ranked_run){must_copy(rgl_intern_key(&asked->all.games, best->game)),
                                    asked->all.identities.items[best->game], best->settings,
                                    group->iterations, group->least}));
    }
}

static report usual_report(void)
{
    return (report){.figure = USUAL_FIGURES,
                    .view = {NO_QUANTITY, NO_QUANTITY, NO_QUANTITY},
                    .partitions = SIZE_MAX,
                    .top = UINT64_MAX};
}

void preview_results(void *context, char *text)
{
    shell *sh = context;
    report asked = usual_report();
    free_charts(&sh->preview);
    if (results_read(&asked.all, "sweep", text, NULL))
        results_rank(&asked.all);
    if (asked.all.groups.count)
        add_views(&asked.all, rgl_intern_count(&asked.all.games) - 1, asked.view, &sh->preview);
    results_free(&asked.all);
    free(text);
}

static bool gather(shell *sh, arguments args, report *asked)
{
    for (size_t i = 0; i < args.count; i++) {
        if (!parse_word(sh, args.words[i], asked))
            return false;
    }
    if (asked->files.count && asked->sweep)
        return FAIL(sh, "report either files or sweep=N, which is one of the workspace's");
    if (!asked->files.count && !read_sweep(sh, asked, &sh->error))
        return false;
    results_rank(&asked->all);
    for (size_t i = 0; i < asked->all.groups.count; i++) {
        const result *first = asked->all.groups.items[i].runs;
        if (is_reported(asked, first->game) &&
            (asked->partitions == SIZE_MAX || asked->partitions == first->settings.partitions))
            return true;
    }
    if (asked->partitions != SIZE_MAX && asked->all.groups.count)
        return FAIL(sh, "the results hold no such run with %u partitions",
                    (unsigned)asked->partitions);
    return FAIL(sh, "the results hold no finished run%s%.60s", asked->game ? " of " : "",
                asked->game ? asked->game : "");
}

/* With no chart at all, `export chart` would write the live ones, which are of other work. */
static void ensure_a_chart(chart_list *charts)
{
    for (size_t i = 0; i < charts->count; i++) {
        if (!charts->items[i].hidden)
            return;
    }
    add_chart(
        charts,
        (chart){.name = "sweep", .x_label = "iteration", .when_empty = "no run came to its end"},
        "sweep", "");
}

void take_up_last_sweep(shell *sh)
{
    report asked = usual_report();
    if (read_sweep(sh, &asked, NULL))
        results_rank(&asked.all);
    keep_ranking(sh, &asked);
    free_charts(&sh->report);
    for (size_t game = 0; asked.all.groups.count && game < rgl_intern_count(&asked.all.games);
         game++)
        choose_figures(&asked, game, &sh->report);
    if (sh->lab.sweeps.count)
        ensure_a_chart(&sh->report);
    results_free(&asked.all);
}

static bool complete_report(const offers *to)
{
    const char *equals = strchr(to->word, '=');
    if (!option_value(to->word, "x") && !option_value(to->word, "y") &&
        !option_value(to->word, "by"))
        return true;
    const rgl_phrase key = rgl_phrase_of("%.*s", (int)(equals - to->word), to->word);
    offer_words(to, key.text, "=", rgl_setting_names((const char *[RGL_SETTINGS]){0}));
    if (!option_value(to->word, "by"))
        offer_words(to, key.text, "=", metric_names((const char *[METRICS]){0}));
    return false;
}

static bool make_report(shell *sh, arguments args, bool names_left_out)
{
    report asked = usual_report();
    asked.top = sh->host.interactive ? RANKED_FOR_PEOPLE : asked.top;
    const bool ok = gather(sh, args, &asked) && (!asked.out || write_ranking(sh, &asked));
    if (ok) {
        free_charts(&sh->report);
        keep_ranking(sh, &asked);
    }

    for (size_t i = 0; ok && i < asked.all.sweeps.count; i++) {
        if (names_left_out)
            name_left_out(sh, &asked.all.sweeps.items[i].plan, 0);
        name_missing_runs(sh, &asked.all.sweeps.items[i]);
    }
    for (size_t game = 0; ok && game < rgl_intern_count(&asked.all.games); game++) {
        if (is_reported(&asked, game))
            report_game(sh, &asked, game);
    }
    if (ok && asked.figure == USUAL_FIGURES)
        ensure_a_chart(&sh->report);
    if (ok && asked.out)
        say(sh, "wrote %s", asked.out);
    results_free(&asked.all);
    string_list_free(&asked.files);
    return ok;
}

bool report_new_sweep(shell *sh)
{
    return make_report(sh, (arguments){0}, false);
}

static bool cmd_report(shell *sh, arguments args)
{
    return make_report(sh, args, true);
}

const command report_commands[] = {
    {"report", "[FILE...|sweep=N] [x=A] [y=A] [by=A] [figure=F] [game=G] [top=N] [out=FILE]",
     "rank and chart a sweep's results", cmd_report, 0, ANY_NUMBER,
     "Without a file it reports the last sweep, or with sweep=2 the one before, and charts what "
     "varied. A is any setting or "
     "figure. F is size, or the paper's error, curves, best or links, or none; partitions=N picks "
     "the count for 'links'. out= writes the ranking as CSV, and 'export chart' "
     "then writes the figures.",
     .keywords = "game= figure=error figure=curves figure=best figure=links figure=size "
                 "figure=memory figure=none "
                 "partitions= sweep= top= out= x= y= by=",
     .complete = complete_report,
     .example = "sweep game=kuhn p=1.5,2,3 iterations=1k; report y=value"},
    {0}};

// SPDX-License-Identifier: GPL-3.0-or-later
// libFuzzer harnesses for everything that the project parses. FUZZ_TARGET picks one.
#include "config.h"

#include "chart/svg.h"
#include "chart/text.h"
#include "commands/commands.h"
#include "formats/attribute_file.h"
#include "formats/document.h"
#include "formats/games/formats.h"
#include "formats/policies/policy_file.h"
#include "lab/plots.h"
#include "shell/command.h"
#include "shell/completion.h"
#include "shell/interpreter.h"
#include "shell/job.h"
#include "shell/output.h"
#include "store/saved.h"
#include "sweep/figures.h"
#include "sweep/results.h"
#include "sweep/views.h"

#include <gsl/gsl_errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void fuzz_game(char *text)
{
    rgl_game *game = rgl_game_parse("fuzz", text, (rgl_reading){0}, NULL);
    rgl_solver *solver = game ? rgl_solver_new(game, NULL, NULL) : NULL;
    if (solver && rgl_solver_step(solver, 2, NULL) && !(rgl_solver_exploitability(solver) >= 0))
        abort();
    rgl_solver_free(solver);
    rgl_game_free(game);
}

static void fuzz_policy(char *text)
{
    rgl_game *game = rgl_game_builtin("kuhn cards=2", NULL);
    double *policy = rgl_allocate_doubles(game->sequences);
    rgl_reader reader = {0};
    rgl_policy_file file = {.policy = policy};
    rgl_read_policy(&reader, game, text, true, &file);
    rgl_reader_free(&reader);
    free(file.missing.items);
    free(policy);
    rgl_game_free(game);
}

static void fuzz_attributes(char *text)
{
    rgl_game *game = rgl_game_builtin("rps", NULL);
    rgl_reader reader = {0};
    rgl_read_attributes(&reader, game, text);
    rgl_reader_free(&reader);
    rgl_game_free(game);
}

static void draw(chart_list *charts)
{
    canvas sheet = canvas_new(80, 30, false);
    rgl_buffer svg = {0};
    if (charts->count)
        draw_charts(&sheet, (area){0, 0, 80, 30}, charts->items, charts->count);
    write_svg(&svg, charts->items, charts->count);
    rgl_buffer_free(&svg);
    canvas_free(&sheet);
    free_charts(charts);
}

static void fuzz_results(char *text)
{
    results all = {0};
    chart_list charts = {0};
    if (results_read(&all, "fuzz", text, NULL) && all.runs.count) {
        results_rank(&all);
        add_figures(&all, 0, SIZE_MAX, &charts);
        add_views(&all, 0, (view_choice){NO_QUANTITY, NO_QUANTITY, NO_QUANTITY}, &charts);
        judge_best(&all, 0);
    }
    draw(&charts);
    results_free(&all);
}

static void check_line(void *context, line_style style, const char *line)
{
    (void)context;
    (void)style;
    if (strchr(line, '\033') || !rgl_utf8_valid(line))
        abort();
}

static void ignore(void *context)
{
    (void)context;
}

static bool cut_short(void *context, const char *task, double fraction)
{
    (void)task;
    (void)fraction;
    return ++*(int *)context < 3;
}

/* Commands that name files are left out, so that the fuzzer touches none. So are long runs. */
static bool is_allowed(const shell *sh, const string_list *words)
{
    static const char *const left_out[] = {"load",     "sweep", "report", "export",
                                           "evaluate", "save",  "open",   "recover",
                                           "lesson",   "demo",  "source"};
    const command *chosen = find_command(sh, words->items[0], NULL);
    if (chosen && rgl_match_word(RGL_WORDS(left_out), "command", chosen->name, &(size_t){0}, NULL))
        return false;
    uint64_t count = 0;
    const bool moves =
        chosen && (strcmp(chosen->name, "step") == 0 || strcmp(chosen->name, "goto") == 0);
    return !moves || words->count < 2 || !rgl_parse_count(words->items[1], &count) || count < 40;
}

static void fuzz_commands(char *text)
{
    shell sh;
    int reports = 0;
    shell_open(&sh, (host){.write = check_line, .pulse = ignore, .width = 80},
               (output_format)(strlen(text) % 3));
    add_all_commands(&sh);
    shell_type(&sh, strlen(text) % 2 ? "load kuhn; step 3" : "load shapley");
    shell_drain(&sh);
    sh.progress = (rgl_progress){cut_short, &reports};
    shell_push_text(&sh, NULL, must_copy(""), 1, true);
    string_list words = {0}, matches = {0};
    for (lexer in = {.at = text}; next_command(&in, &words, NULL) && words.count;
         string_list_free(&words)) {
        reports = 0;
        if (is_allowed(&sh, &words) && !dispatch(&sh, &words))
            say_error(&sh, sh.error.message);
        job_stop(&sh);
    }
    shell_complete(&sh, text, "", &matches);
    grid plan = {0};
    grid_parse(&plan, text, NULL);
    grid_free(&plan);
    string_list_free(&matches);
    string_list_free(&words);
    shell_close(&sh);
}

/* A file's envelope is 16 bytes before the body and a checksum of 4 after it. */
static void fuzz_workspace(const uint8_t *data, size_t size)
{
    workspace lab = workspace_new();
    chart_list charts = {0};
    if (size > 20 && workspace_decode(&lab, data + 16, size - 20, data[12], NULL, NULL) &&
        lab.current) {
        rgl_solver_step(lab.current->solver, 1, NULL);
        workspace_charts(&lab, true, &charts);
    }
    draw(&charts);
    workspace_free(&lab);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = getenv("FUZZ_TARGET");
    setlocale(LC_CTYPE, "C.UTF-8");
    gsl_set_error_handler_off();
    if (!target || strcmp(target, "workspace") == 0) {
        fuzz_workspace(data, size);
        return 0;
    }
    rgl_buffer text = {0};
    rgl_buffer_append(&text, data, size);
    void (*harness)(char *) = strcmp(target, "commands") == 0     ? fuzz_commands
                              : strcmp(target, "policy") == 0     ? fuzz_policy
                              : strcmp(target, "attributes") == 0 ? fuzz_attributes
                              : strcmp(target, "results") == 0    ? fuzz_results
                                                                  : fuzz_game;
    rgl_reader reader = {0};
    if (rgl_decode_document(&reader, NULL, &text))
        harness(text.bytes);
    rgl_reader_free(&reader);
    rgl_buffer_free(&text);
    return 0;
}

// SPDX-License-Identifier: GPL-3.0-or-later
// Scripts and their narration: source, lesson, demo, say, ask and pause.
#include "config.h"

#include "base/file_read.h"
#include "chart/glyphs.h"
#include "learn/settings.h"
#include "shell/command.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool cmd_source(shell *sh, arguments args)
{
    char *name = join_arguments(args), *path = find_input(sh, name);
    const bool ok = shell_push_file(sh, path, false);
    free(name);
    free(path);
    return ok;
}

bool cmd_demo(shell *sh, arguments args)
{
    (void)args;
    char *path = example_path("demo.rgl");
    const bool ok =
        path ? shell_push_file(sh, path, false)
             : FAIL(sh, "the demo is not installed; REGRETLAB_EXAMPLES can name its folder");
    free(path);
    return ok;
}

void list_lessons(string_list *paths)
{
    char *folder = example_path("lessons");
    struct dirent **entries = NULL;
    const int count = folder ? scandir(folder, &entries, NULL, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        if (rgl_ends_with(entries[i]->d_name, ".rgl"))
            MUST_PUSH(*paths, format_text("%s/%s", folder, entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    free(folder);
}

/* 4-links.rgl is "links". */
char *lesson_name(const char *path)
{
    const char *name = rgl_base_name(path);
    name += strspn(name, "0123456789-");
    return format_text("%.*s", (int)strcspn(name, "."), name);
}

/* The comment on its first line. */
static char *lesson_title(const char *path)
{
    rgl_buffer text = {0};
    rgl_read_text(path, RGL_MEGABYTE, &text, NULL);
    const char *line = rgl_buffer_text(&text), *start = line + strspn(line, "# ");
    char *title = format_text("%.*s", *line == '#' ? (int)strcspn(start, "\n") : 0, start);
    rgl_buffer_free(&text);
    return title;
}

static void print_lessons(shell *sh, const string_list *paths, const string_list *names)
{
    table rows = new_table(sh, "lesson");
    for (size_t i = 0; i < paths->count; i++) {
        char *title = lesson_title(paths->items[i]);
        put_whole(&rows, "number", "", i + 1);
        put_word(&rows, "lesson", "lesson", names->items[i]);
        put_word(&rows, "title", "about", title);
        end_row(&rows);
        free(title);
    }
    print_table(sh, &rows);
    remark(sh, "Start with 'lesson 1'.");
}

static bool start_lesson(shell *sh, const char *path)
{
    if (!shell_push_file(sh, path, false))
        return false;
    shell_leave_lessons(sh);
    sh->frames.items[sh->frames.count - 1].lesson = true;
    char *title = lesson_title(path);
    say_heading(sh, "%s", title);
    free(title);
    return true;
}

static bool choose_lesson(shell *sh, const char *wanted, const string_list *paths,
                          const string_list *names)
{
    char *file = expand_home(wanted);
    uint64_t number = 0;
    size_t index = 0;
    bool ok;
    if (strpbrk(wanted, "./"))
        ok = start_lesson(sh, file);
    else if (!paths->count)
        ok = FAIL(sh, "the lessons are not installed; REGRETLAB_EXAMPLES can name the folder that "
                      "holds lessons/");
    else if (rgl_parse_count(wanted, &number))
        ok = parse_count(sh, "the lesson", wanted, 1, paths->count, &number) &&
             start_lesson(sh, paths->items[number - 1]);
    else if (*wanted)
        ok = rgl_match_word(string_list_words(names), "lesson", wanted, &index, &sh->error) &&
             start_lesson(sh, paths->items[index]);
    else
        ok = (print_lessons(sh, paths, names), true);
    free(file);
    return ok;
}

bool cmd_lesson(shell *sh, arguments args)
{
    string_list paths = {0}, names = {0};
    list_lessons(&paths);
    for (size_t i = 0; i < paths.count; i++)
        MUST_PUSH(names, lesson_name(paths.items[i]));
    char *wanted = join_arguments(args);
    const bool ok = choose_lesson(sh, wanted, &paths, &names);
    free(wanted);
    string_list_free(&paths);
    string_list_free(&names);
    return ok;
}

static bool quote_action(shell *sh, char *const words[3], rgl_buffer *text)
{
    static const char *const kinds[] = {"regret", "estimate", "current", "average"};
    size_t kind, state, action;
    if (!rgl_match_word(RGL_WORDS(kinds), "number", words[0], &kind, &sh->error) ||
        !parse_state(sh, words[1], &state) || !parse_action(sh, state, words[2], &action))
        return false;
    const rgl_solver *solver = sh->lab.current->solver;
    const size_t sequence = rgl_sequence(&solver->game->states.items[state], action);
    const double numbers[] = {
        solver->regret[sequence], solver->swaps ? (double)NAN : solver->estimate[sequence],
        solver->policy[sequence], rgl_solver_average_policy(solver, state, action)};
    if (kind < 2)
        rgl_buffer_add(text,
                       isnan(numbers[kind]) ? "not available" : rounded(numbers[kind], 4).text);
    else
        rgl_buffer_printf(text, "%.3f", numbers[kind]);
    return true;
}

/* A run's number, or a count back from the latest: -1 is the one before it. */
static run *quoted_run(shell *sh, const char *word)
{
    double number;
    if (!word)
        return sh->lab.current;
    if (!rgl_parse_number(word, &number) || fabs(number) > UINT32_MAX)
        return NULL;
    return workspace_find(
        &sh->lab, (size_t)fmax(number < 0 ? (double)sh->lab.last_number + number : number, 0));
}

static bool quote_figure(shell *sh, const char *name, run *one, rgl_buffer *text)
{
    if (!one)
        return FAIL(sh, "{%.60s} names a run that does not exist", name);
    const rgl_game *game = one->board->game;
    const char *const counted[] = {"iteration", "states", "histories"};
    const uint64_t counts[] = {run_iteration(one), game->states.count, game->nodes.count};
    const size_t length = text->length;
    for (size_t i = 0; i < RGL_COUNT(counted); i++)
        rgl_buffer_add(text, strcmp(name, counted[i]) == 0 ? rgl_grouped(counts[i]).text : "");
    for (metric m = 0; m < METRICS; m++)
        rgl_buffer_add(text, strcmp(name, metric_table[m].name) == 0
                                 ? with_unit(game, m, run_now(one)->figure[m]).text
                                 : "");
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        rgl_buffer_add(text,
                       strcmp(name, rgl_setting_table[i].name) == 0
                           ? rgl_setting_text(&rgl_setting_table[i], &one->solver->settings).text
                           : "");
    return text->length > length || FAIL(sh, "unknown number {%.60s}; 'help say' lists them", name);
}

static bool quote_number(shell *sh, char *request, rgl_buffer *text)
{
    char *rest, *words[3] = {strtok_r(request, " ", &rest)};
    words[1] = words[0] ? strtok_r(NULL, " ", &rest) : NULL;
    words[2] = words[1] ? strtok_r(NULL, "", &rest) : NULL;
    if (!sh->lab.current)
        return FAIL(sh, "no game is loaded, so there are no numbers to quote");
    return words[2] ? quote_action(sh, words, text)
                    : quote_figure(sh, words[0] ? words[0] : "", quoted_run(sh, words[1]), text);
}

static bool narrate(shell *sh, arguments args, bool emphasized)
{
    char *source = join_arguments(args);
    rgl_buffer text = {0};
    bool ok = true;
    for (char *at = source; ok && *at;) {
        char *close = *at == '{' ? strchr(at, '}') : NULL;
        if (close) {
            *close = '\0';
            ok = quote_number(sh, at + 1, &text);
        } else {
            rgl_buffer_append(&text, at, 1);
        }
        at = (close ? close : at) + 1;
    }
    if (ok)
        (emphasized ? say_heading : say)(sh, "%s", rgl_buffer_text(&text));
    rgl_buffer_free(&text);
    free(source);
    return ok;
}

static bool wait_for(shell *sh, waiting wait)
{
    frame *script = &sh->frames.items[sh->frames.count - 1];
    if (sh->host.interactive && script->name)
        script->wait = wait;
    return true;
}

bool cmd_say(shell *sh, arguments args)
{
    return narrate(sh, args, false);
}

bool cmd_ask(shell *sh, arguments args)
{
    return narrate(sh, args, true) && wait_for(sh, FOR_ANSWER);
}

bool cmd_pause(shell *sh, arguments args)
{
    (void)args;
    if (!sh->host.interactive)
        remark(sh, "%s", "");
    return wait_for(sh, FOR_ENTER);
}

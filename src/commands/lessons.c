// SPDX-License-Identifier: GPL-3.0-or-later
// lesson and demo.
#include "config.h"

#include "base/file_read.h"
#include "commands/commands.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/paths.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

static bool cmd_demo(shell *sh, arguments args)
{
    (void)args;
    char *path = example_path("demo.rgl");
    const bool ok =
        path ? shell_push_file(sh, path, false)
             : FAIL(sh, "the demo is not installed; REGRETLAB_EXAMPLES can name its folder");
    free(path);
    return ok;
}

/* The name of 4-links.rgl is "links". */
static void list_lessons(string_list *paths, string_list *names)
{
    char *folder = example_path("lessons");
    struct dirent **entries = NULL;
    const int count = folder ? scandir(folder, &entries, NULL, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        const char *file = entries[i]->d_name, *name = file + strspn(file, "0123456789-");
        if (rgl_ends_with(file, ".rgl")) {
            MUST_PUSH(*paths, format_text("%s/%s", folder, file));
            MUST_PUSH(*names, format_text("%.*s", (int)strcspn(name, "."), name));
        }
        free(entries[i]);
    }
    free(entries);
    free(folder);
}

/* The comment on its first line. */
static rgl_phrase lesson_title(const char *path)
{
    rgl_buffer text = {0};
    rgl_read_text(path, RGL_MEGABYTE, &text, NULL);
    const char *line = rgl_buffer_text(&text), *start = line + strspn(line, "# ");
    const rgl_phrase title =
        rgl_phrase_of("%.*s", *line == '#' ? (int)strcspn(start, "\n") : 0, start);
    rgl_buffer_free(&text);
    return title;
}

static void print_lessons(shell *sh, const string_list *paths, const string_list *names)
{
    table rows = new_table(sh, "lesson");
    for (size_t i = 0; i < paths->count; i++) {
        put_whole(&rows, "number", "", i + 1);
        put_word(&rows, "lesson", "lesson", names->items[i]);
        put_word(&rows, "title", "about", lesson_title(paths->items[i]).text);
        end_row(&rows);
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
    say_heading(sh, "%s", lesson_title(path).text);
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

static bool cmd_lesson(shell *sh, arguments args)
{
    string_list paths = {0}, names = {0};
    list_lessons(&paths, &names);
    char *wanted = join_arguments(args);
    const bool ok = choose_lesson(sh, wanted, &paths, &names);
    free(wanted);
    string_list_free(&paths);
    string_list_free(&names);
    return ok;
}

static bool complete_lesson(const offers *to)
{
    string_list paths = {0}, names = {0};
    list_lessons(&paths, &names);
    offer_words(to, "", "", string_list_words(&names));
    string_list_free(&paths);
    string_list_free(&names);
    return *to->word;
}

const command lessons_commands[] = {
    {"lesson", "[NAME|FILE]", "list or start the guided lessons", cmd_lesson, 0, ANY_NUMBER,
     "At a pause you may type any command. Enter goes on, and 'stop' leaves the lesson.",
     .complete = complete_lesson},
    {"demo", "", "race the two links on Leduc hold'em", cmd_demo, 0, 0,
     .details = "It starts from the default settings."},
    {0}};

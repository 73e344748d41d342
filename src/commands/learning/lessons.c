// SPDX-License-Identifier: GPL-3.0-or-later
// lesson and demo.
#include "config.h"

#include "base/file_read.h"
#include "commands/commands.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "shell/stops.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

static int by_number(const struct dirent **a, const struct dirent **b)
{
    const long order = strtol((*a)->d_name, NULL, 10) - strtol((*b)->d_name, NULL, 10);
    return order ? (order > 0) - (order < 0) : alphasort(a, b);
}

/* The name of 4-links.rgl is "links". */
static void list_lessons(string_list *paths, string_list *names)
{
    char *folder = example_path("lessons");
    struct dirent **entries = NULL;
    const int count = folder ? scandir(folder, &entries, NULL, by_number) : 0;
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
    rgl_buffer marks = {0};
    char *unfinished = sh->host.interactive ? read_bookmark(&(size_t){0}, &marks) : NULL;
    if (unfinished)
        remark(sh, "'lesson resume' goes on with %s.", rgl_base_name(unfinished));
    else
        remark(sh, "Start with 'lesson 1'.");
    free(unfinished);
    rgl_buffer_free(&marks);
}

static bool start_lesson(shell *sh, const char *path)
{
    /* The bookmark must hold in another folder. */
    char *whole = sh->host.interactive ? realpath(path, NULL) : NULL;
    const bool ok = shell_push_file(sh, whole ? whole : path, false);
    free(whole);
    if (!ok)
        return false;
    shell_leave_lessons(sh);
    shell_end_dialogue(sh);
    top_frame(sh)->lesson = top_frame(sh)->borrows = true;
    say_heading(sh, "%s", lesson_title(path).text);
    return true;
}

/* Runs are exact, so replaying the lesson in silence comes to the same place. */
static bool return_to_lesson(shell *sh, bool step_back)
{
    size_t stops = 0;
    rgl_buffer marks = {0};
    char *path = NULL;
    for (const frame *open = sh->frames.items; open < top_frame(sh); open++) {
        if (open->lesson && open->stops && !path) {
            path = must_copy(open->name);
            stops = open->stops;
            rgl_buffer_add(&marks, open->marks.bytes);
        }
    }
    if (!path)
        path = read_bookmark(&stops, &marks);
    const bool ok =
        path ? start_lesson(sh, path) : FAIL(sh, "no lesson is under way; 'lesson' lists them");
    if (ok) {
        top_frame(sh)->replayed = stops - rgl_min_size(stops, step_back ? 2 : 1);
        top_frame(sh)->marks = marks;
    } else {
        rgl_buffer_free(&marks);
    }
    free(path);
    return ok;
}

static bool choose_lesson(shell *sh, const char *wanted, const string_list *paths,
                          const string_list *names)
{
    char *file = find_input(sh, wanted);
    uint64_t number = 0;
    size_t index = 0;
    bool ok;
    if (strcasecmp(wanted, "resume") == 0 || strcasecmp(wanted, "back") == 0)
        ok = return_to_lesson(sh, strcasecmp(wanted, "back") == 0);
    else if (strpbrk(wanted, "./"))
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
    offer_list(to, "resume back");
    string_list_free(&paths);
    string_list_free(&names);
    return *to->word;
}

const command lessons_commands[] = {
    {"lesson", "[NAME|FILE] | resume | back", "list or start the guided lessons", cmd_lesson, 0,
     ANY_NUMBER,
     "Commands work while it waits. Enter goes on, 'lesson back' repeats the last step, and 'stop' "
     "leaves. 'lesson resume' finds your place again, even another day.",
     .complete = complete_lesson, .always_heard = true, .example = "lesson 1"},
    {"demo", "", "watch links race, and features break a plateau", cmd_demo, 0, 0,
     .details = "It borrows the settings, as a lesson does: the next 'load' has your own again.",
     .example = "demo"},
    {0}};

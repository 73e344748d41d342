// SPDX-License-Identifier: GPL-3.0-or-later
// lesson, score and demo.
#include "config.h"

#include "base/file_read.h"
#include "commands/commands.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "shell/progress_files.h"
#include "shell/stops.h"

#include <dirent.h>
#include <math.h>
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

static const score *find_score(const score_list *scores, const char *path)
{
    for (size_t i = 0; i < scores->count; i++) {
        if (strcmp(scores->items[i].lesson.text, rgl_base_name(path)) == 0)
            return &scores->items[i];
    }
    return NULL;
}

/* NULL unless one waits beneath the running command. */
static const frame *open_lesson(const shell *sh)
{
    for (const frame *open = sh->frames.items; open < top_frame(sh); open++) {
        if (open->lesson && open->stops)
            return open;
    }
    return NULL;
}

/* SIZE_MAX if it is none of the course's. */
static size_t place_in_course(const string_list *paths, const char *lesson)
{
    for (size_t i = 0; i < paths->count; i++) {
        if (strcmp(rgl_base_name(paths->items[i]), rgl_base_name(lesson)) == 0)
            return i;
    }
    return SIZE_MAX;
}

/* The one after the lesson that is open, or else the first not yet done after the last that was.
 * SIZE_MAX if there is none. */
static size_t next_lesson(const shell *sh, const string_list *paths, const score_list *scores)
{
    size_t last = open_lesson(sh) ? place_in_course(paths, open_lesson(sh)->name) : SIZE_MAX;
    if (last != SIZE_MAX && last + 1 < paths->count)
        return last + 1;
    for (size_t i = scores->count; last == SIZE_MAX && i-- > 0;)
        last = place_in_course(paths, scores->items[i].lesson.text);
    const size_t first = last == SIZE_MAX ? 0 : last + 1;
    for (size_t i = 0; i < paths->count; i++) {
        if (!find_score(scores, paths->items[(first + i) % paths->count]))
            return (first + i) % paths->count;
    }
    return SIZE_MAX;
}

static void print_lessons(shell *sh, const string_list *paths, const string_list *names)
{
    score_list scores = read_scores();
    rgl_buffer marks = {0};
    char *unfinished = sh->host.interactive ? read_bookmark(&(size_t){0}, &marks) : NULL;
    size_t done = 0, right = 0, asked = 0;
    table rows = new_table(sh, "lesson");
    for (size_t i = 0; i < paths->count; i++) {
        const score *earned = find_score(&scores, paths->items[i]);
        const bool is_begun = unfinished && place_in_course(paths, unfinished) == i;
        put_whole(&rows, "number", "", i + 1);
        put_word(&rows, "lesson", "lesson", names->items[i]);
        if (scores.count || unfinished)
            put_word(
                &rows, NULL, "done",
                earned
                    ? rgl_phrase_of("%zu of %zu", (size_t)earned->right, (size_t)earned->asked).text
                : is_begun ? "begun"
                           : "");
        put_word(&rows, "title", "about", lesson_title(paths->items[i]).text);
        put_number(&rows, "right", NULL, earned ? (double)earned->right : (double)NAN);
        put_number(&rows, "questions", NULL, earned ? (double)earned->asked : (double)NAN);
        end_row(&rows);
        done += earned != NULL;
        right += earned ? earned->right : 0;
        asked += earned ? earned->asked : 0;
    }
    print_table(sh, &rows);
    if (done)
        remark(sh, "Done: %zu of %zu lessons, with %zu of %zu right at the first try.", done,
               paths->count, right, asked);
    const size_t next = next_lesson(sh, paths, &scores);
    if (unfinished)
        remark(sh, "'lesson resume' goes on with %s.", rgl_base_name(unfinished));
    else if (!done)
        remark(sh, "Start with 'lesson 1'.");
    else if (next != SIZE_MAX)
        remark(sh, "'lesson next' goes on with lesson %zu.", next + 1);
    free(unfinished);
    free(scores.items);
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
    const frame *open = open_lesson(sh);
    char *path = open ? must_copy(open->name) : read_bookmark(&stops, &marks);
    if (open) {
        stops = open->stops;
        rgl_buffer_add(&marks, open->marks.bytes);
    }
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

/* A lesson that was left in the middle comes first. */
static bool go_to_next(shell *sh, const string_list *paths)
{
    rgl_buffer marks = {0};
    char *unfinished =
        sh->host.interactive && !open_lesson(sh) ? read_bookmark(&(size_t){0}, &marks) : NULL;
    const bool resumes = unfinished && place_in_course(paths, unfinished) != SIZE_MAX;
    free(unfinished);
    rgl_buffer_free(&marks);
    if (resumes)
        return return_to_lesson(sh, false);
    score_list scores = read_scores();
    const size_t next = next_lesson(sh, paths, &scores);
    free(scores.items);
    if (next == SIZE_MAX)
        say(sh,
            "You have done every lesson. 'lesson' shows your score, and 'lesson 1' starts again.");
    return next == SIZE_MAX || start_lesson(sh, paths->items[next]);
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
    else if (strcasecmp(wanted, "next") == 0)
        ok = go_to_next(sh, paths);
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

static bool cmd_score(shell *sh, arguments args)
{
    const frame *open = open_lesson(sh);
    if (!open)
        return cmd_lesson(sh, args);
    say(sh,
        "In this lesson so far: %zu of %zu right at the first try. 'lesson' has the other scores.",
        count_marked(open, RIGHT), count_scored(open));
    return true;
}

static bool complete_lesson(const offers *to)
{
    string_list paths = {0}, names = {0};
    list_lessons(&paths, &names);
    offer_words(to, "", "", string_list_words(&names));
    offer_list(to, "next resume back");
    string_list_free(&paths);
    string_list_free(&names);
    return *to->word;
}

const command lessons_commands[] = {
    {"lesson", "[NAME|FILE] | next | resume | back", "list or start the guided lessons", cmd_lesson,
     0, ANY_NUMBER,
     "Commands work while it waits. Enter goes on, 'lesson back' repeats the last step, and 'stop' "
     "leaves. 'lesson resume' finds your place again, even another day, and 'lesson next' goes on "
     "with the course. 'lesson' alone shows what is done, with the scores.",
     .complete = complete_lesson, .always_heard = true, .example = "lesson 1"},
    {"score", "", "show your score in the lessons", cmd_score, 0, 0,
     .details = "Each question's first answer counts. A lesson that you do again gets a new score.",
     .always_heard = true, .example = "score"},
    {"demo", "", "watch links race, and features beat a table", cmd_demo, 0, 0,
     .details = "It borrows the settings, as a lesson does: the next 'load' has your own again.",
     .example = "demo"},
    {0}};

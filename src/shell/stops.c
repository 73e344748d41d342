// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/stops.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file_read.h"
#include "base/file_write.h"
#include "base/number.h"
#include "shell/output.h"
#include "store/recovery.h"

/* A lesson counts the stops of the scripts that it sources. */
static frame *scored_frame(const shell *sh)
{
    return borrowing_frame(sh) ? borrowing_frame(sh) : top_frame(sh);
}

/* One line: the stop, the marks and the lesson's file. Without it only 'lesson resume' is lost. */
static void write_bookmark(const shell *sh, const frame *script, bool finished)
{
    char *path = script->lesson && sh->host.interactive ? state_file("lesson", true) : NULL;
    rgl_buffer text = {0};
    if (!finished)
        rgl_buffer_printf(&text, "%zu %s %s\n", script->stops, rgl_buffer_text(&script->marks),
                          script->name);
    if (path)
        rgl_write_file(path, &text, NULL);
    rgl_buffer_free(&text);
    free(path);
}

char *read_bookmark(size_t *stops, rgl_buffer *marks)
{
    char *path = state_file("lesson", false), *file = NULL;
    rgl_buffer text = {0};
    if (path && rgl_read_text(path, RGL_MEGABYTE, &text, NULL) && text.length) {
        char *rest;
        const char *place = strtok_r(text.bytes, " ", &rest), *marked = strtok_r(NULL, " ", &rest),
                   *name = strtok_r(NULL, "\n", &rest);
        uint64_t count;
        if (name && rgl_parse_count(place, &count) && count >= 1 && count <= strlen(marked)) {
            *stops = (size_t)count;
            rgl_buffer_add(marks, marked);
            file = must_copy(name);
        }
    }
    rgl_buffer_free(&text);
    free(path);
    return file;
}

static void tell_answer(shell *sh, const char *verdict)
{
    say(sh, "%s %s.%s%s", verdict, top_frame(sh)->asked.answer,
        *top_frame(sh)->asked.why ? " " : "", top_frame(sh)->asked.why);
}

void stop_script(shell *sh, waiting wait)
{
    if (!sh->host.interactive || !top_frame(sh)->name) {
        if (wait == FOR_ANSWER && top_frame(sh)->asked.answer)
            tell_answer(sh, "The answer:");
        return;
    }
    frame *script = scored_frame(sh);
    if (script->marks.length == script->stops++)
        rgl_buffer_append(&script->marks, &(char){UNMARKED}, 1);
    if (script->marks.failed)
        out_of_memory();
    if (script->stops <= script->replayed)
        return;
    top_frame(sh)->wait = wait;
    write_bookmark(sh, script, false);
}

bool parse_guess(const char *text, double *number)
{
    text += strspn(text, "~ ");
    text += strncasecmp(text, "about ", strlen("about ")) == 0 ? strlen("about ") : 0;
    rgl_phrase digits = rgl_phrase_of("%.*s", (int)strcspn(text, " %mx"), text);
    const char *unit = text + strlen(digits.text);
    unit += strspn(unit, " ");
    if (rgl_is_grouped(digits.text, ',') && *digits.text != '0') {
        for (char *comma; (comma = strchr(digits.text, ','));)
            memmove(comma, comma + 1, strlen(comma));
    }
    if (!rgl_parse_number(digits.text, number) && !rgl_parse_comma_number(digits.text, number))
        return false;
    *number /= *unit == '%' ? 100 : 1;
    return !*unit || *unit == '%' || isalpha((unsigned char)*unit);
}

/* A choice by its name or a prefix, or as the only one that a sentence names. */
static bool find_choice(const question *asked, const char *line, size_t *choice)
{
    if (rgl_match_word(string_list_words(&asked->choices), "choice", line, choice, NULL))
        return true;
    rgl_phrase words = rgl_phrase_of(" %s ", line);
    for (char *at = words.text; (at = strpbrk(at, ",!?")) || (at = strstr(words.text, ". "));)
        *at = ' ';
    size_t named = 0;
    for (size_t i = 0; i < asked->choices.count; i++) {
        if (strcasestr(words.text, rgl_phrase_of(" %s ", asked->choices.items[i]).text)) {
            *choice = i;
            named++;
        }
    }
    return named == 1 && !strcasestr(words.text, " not ");
}

bool is_guess(const shell *sh, const char *line)
{
    const question *asked = &top_frame(sh)->asked;
    return !asked->answer || (asked->choices.count ? find_choice(asked, line, &(size_t){0})
                                                   : parse_guess(line, &(double){0}));
}

static bool is_right(const question *asked, const char *line)
{
    size_t choice;
    double number;
    if (asked->choices.count)
        return find_choice(asked, line, &choice) &&
               strcasecmp(asked->choices.items[choice], asked->answer) == 0;
    return parse_guess(line, &number) &&
           fabs(number - asked->number) <= asked->tolerance * (1 + 1e-9);
}

void take_guess(shell *sh, const char *line)
{
    const question *asked = &top_frame(sh)->asked;
    if (*line && !is_guess(sh, line)) {
        say(sh, "Answer with %s, or press Enter to be told.",
            asked->choices.count ? rgl_list_words(string_list_words(&asked->choices)).text
                                 : "a number");
        return;
    }
    top_frame(sh)->wait = NOT_WAITING;
    if (!asked->answer)
        return;
    const int earned = !*line ? PASSED_OVER : is_right(asked, line) ? RIGHT : WRONG;
    tell_answer(sh, earned == RIGHT   ? "Right:"
                    : earned == WRONG ? "Not quite. The answer:"
                                      : "The answer:");
    /* After 'lesson back' the first guess still counts. */
    const frame *script = scored_frame(sh);
    if (script->stops && script->marks.bytes[script->stops - 1] == UNMARKED)
        script->marks.bytes[script->stops - 1] = (char)earned;
}

void report_score(shell *sh)
{
    const frame *script = top_frame(sh);
    size_t right = 0, asked = 0;
    for (size_t i = 0; i < script->stops; i++) {
        right += script->marks.bytes[i] == RIGHT;
        asked += script->marks.bytes[i] != UNMARKED;
    }
    if (script->stops)
        write_bookmark(sh, script, true);
    if (!asked)
        return;
    remark(sh, "Your score: %zu of %zu.", right, asked);
    table rows = new_table(sh, "score");
    if (sh->format != FORMAT_TABLE) {
        put_word(&rows, "lesson", NULL, script->name);
        put_whole(&rows, "right", NULL, right);
        put_whole(&rows, "questions", NULL, asked);
        end_row(&rows);
    }
    print_table(sh, &rows);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/stops.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "formats/lines.h"
#include "shell/answer_file.h"
#include "shell/output.h"
#include "shell/progress_files.h"

/* A lesson counts the stops of the scripts that it sources. */
static frame *scored_frame(const shell *sh)
{
    return borrowing_frame(sh) ? borrowing_frame(sh) : top_frame(sh);
}

static void tell_answer(shell *sh, const char *verdict)
{
    say(sh, "%s %s.%s%s", verdict, top_frame(sh)->asked.answer,
        *top_frame(sh)->asked.why ? " " : "", top_frame(sh)->asked.why);
}

void stop_script(shell *sh, waiting wait)
{
    question *asked = &top_frame(sh)->asked;
    if (wait == FOR_ANSWER && asked->answer)
        asked->place = ++scored_frame(sh)->questions;
    if (wait == FOR_ANSWER && asked->answer && sh->key) {
        MUST_PUSH(*sh->key, *asked);
        *asked = (question){0};
    }
    if (!sh->host.interactive || !top_frame(sh)->name) {
        if (wait == FOR_ANSWER && asked->answer && !is_withheld(asked))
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
    if (wait == FOR_ANSWER)
        shell_end_dialogue(sh); /* which would take the guess for a move */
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
    uint64_t count;
    if (!*unit && rgl_parse_count(digits.text, &count)) /* as in 10k */
        *number = (double)count;
    else if (!rgl_parse_number(digits.text, number) && !rgl_parse_comma_number(digits.text, number))
        return false;
    *number /= *unit == '%' ? 100 : 1;
    /* A unit may follow, but no second guess and no factor. */
    static const char *const factors[] = {"hundred", "thousand", "million",
                                          "billion", " or ",     " to "};
    bool is_unit = (!*unit || *unit == '%' || isalpha((unsigned char)*unit)) &&
                   !strpbrk(unit, "0123456789") && !rgl_is_one_of(unit, "k M");
    for (size_t i = 0; i < RGL_COUNT(factors); i++)
        is_unit &= !strcasestr(rgl_phrase_of(" %s ", unit).text, factors[i]);
    return is_unit;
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
    static const char *const hedges[] = {" not ",   " never ",   "n't ",     " or ",
                                         " maybe ", " perhaps ", " except ", " but "};
    for (size_t i = 0; i < RGL_COUNT(hedges); i++)
        named *= !strcasestr(words.text, hedges[i]);
    /* "No, it falls" answers, and "no idea" does not. */
    const bool is_no = named == 1 && strcasecmp(asked->choices.items[*choice], "no") == 0;
    return named == 1 && !(is_no && strcasestr(line, "no "));
}

bool is_guess(const question *asked, const char *line)
{
    return !asked->answer || (asked->choices.count ? find_choice(asked, line, &(size_t){0})
                                                   : parse_guess(line, &(double){0}));
}

bool is_right(const question *asked, const char *line)
{
    size_t choice;
    double number;
    if (asked->choices.count)
        return find_choice(asked, line, &choice) &&
               strcasecmp(asked->choices.items[choice], asked->answer) == 0;
    return parse_guess(line, &number) &&
           fabs(number - asked->number) <= asked->tolerance * (1 + 1e-9);
}

/* After 'lesson back' the first guess still counts. */
static void earn(const shell *sh, int mark)
{
    const frame *script = scored_frame(sh);
    char *kept = script->stops ? &script->marks.bytes[script->stops - 1] : NULL;
    if (kept && (*kept == UNMARKED || mark == HANDED_IN))
        *kept = (char)mark;
}

/* If the answer cannot be written down, the question stays open. */
static bool hand_in(shell *sh, const char *line)
{
    const question *asked = &top_frame(sh)->asked;
    char *path = answer_file_for(scored_frame(sh)->name);
    const bool ok = !*line || record_answer(path, asked->place, asked->source, line, &sh->error);
    if (!ok)
        say_error(sh, sh->error.message);
    else if (*line)
        say(sh, "Written to %s.", path);
    if (ok)
        earn(sh, *line ? HANDED_IN : LEFT_OPEN);
    free(path);
    return ok;
}

static void give_second_try(shell *sh, const char *line)
{
    question *asked = &top_frame(sh)->asked;
    double number = 0;
    const char *direction = asked->choices.count || !parse_guess(line, &number) ? ""
                            : number < asked->number ? "It is higher than that."
                                                     : "It is lower than that.";
    const char *hint = *asked->hint ? asked->hint : direction;
    say(sh, "Not quite. %s%s%sTry again, or press Enter to be told.", *hint ? "Hint: " : "", hint,
        *hint ? " " : "");
    asked->was_missed = true;
}

void take_guess(shell *sh, const char *line)
{
    const question *asked = &top_frame(sh)->asked;
    if (*line && !is_guess(asked, line)) {
        say(sh, "Answer with %s, or press Enter to %s.",
            asked->choices.count ? rgl_list_words(string_list_words(&asked->choices)).text
                                 : "a number",
            is_withheld(asked) ? "go on" : "be told");
        return;
    }
    if (!asked->answer || is_withheld(asked)) {
        if (!asked->answer || hand_in(sh, line))
            top_frame(sh)->wait = NOT_WAITING;
        return;
    }
    const int earned = !*line ? PASSED_OVER : is_right(asked, line) ? RIGHT : WRONG;
    earn(sh, earned);
    if (earned == WRONG && !asked->was_missed) {
        give_second_try(sh, line);
        write_bookmark(sh, scored_frame(sh), false);
        return;
    }
    top_frame(sh)->wait = NOT_WAITING;
    tell_answer(sh, earned == RIGHT   ? "Right:"
                    : earned == WRONG ? "Not quite. The answer:"
                                      : "The answer:");
}

size_t count_marked(const frame *script, int mark)
{
    size_t count = 0;
    for (size_t i = 0; i < script->stops; i++)
        count += script->marks.bytes[i] == mark;
    return count;
}

size_t count_scored(const frame *script)
{
    return count_marked(script, RIGHT) + count_marked(script, WRONG) +
           count_marked(script, PASSED_OVER);
}

const question *open_question(const shell *sh)
{
    for (size_t i = sh->frames.count; i-- > 0;) {
        if (sh->frames.items[i].wait == FOR_ANSWER)
            return &sh->frames.items[i].asked;
    }
    return NULL;
}

void put_question(shell *sh, const question *asked)
{
    if (asked->choices.count)
        say_heading(sh, "%s (%s)", asked->text,
                    rgl_list_words(string_list_words(&asked->choices)).text);
    else
        say_heading(sh, "%s", asked->text);
}

void repeat_question(shell *sh)
{
    if (open_question(sh))
        put_question(sh, open_question(sh));
}

void report_score(shell *sh)
{
    const frame *script = top_frame(sh);
    const size_t right = count_marked(script, RIGHT), asked = count_scored(script),
                 handed_in = count_marked(script, HANDED_IN);
    if (script->stops)
        write_bookmark(sh, script, true);
    if (script->stops && script->lesson)
        keep_score(script->name, right, asked);
    if (handed_in) {
        char *path = answer_file_for(script->name);
        say(sh, "You answered %zu of %zu. Hand in %s.", handed_in,
            handed_in + count_marked(script, LEFT_OPEN), path);
        free(path);
    }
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

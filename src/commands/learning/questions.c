// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/learning/questions.h"

#include "base/file_read.h"
#include "base/file_write.h"
#include "commands/commands.h"
#include "commands/running/narration.h"
#include "formats/lines.h"
#include "shell/output.h"
#include "shell/overwrite.h"
#include "shell/stops.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { ANSWER, CHOICES, WITHIN, WHY, HINT, ASK_OPTIONS };

static bool is_yes_or_no(const char *answer)
{
    return strcasecmp(answer, "yes") == 0 || strcasecmp(answer, "no") == 0;
}

static bool list_choices(shell *sh, const char *list, question *asked)
{
    char *words = must_copy(list), *rest;
    bool offered = is_withheld(asked);
    for (char *word = strtok_r(words, ",|", &rest); word; word = strtok_r(NULL, ",|", &rest)) {
        string_list_add(&asked->choices, rgl_trim(word));
        offered |= strcasecmp(rgl_trim(word), asked->answer) == 0;
    }
    free(words);
    return offered || FAIL(sh, "the answer '%.60s' is not among the choices", asked->answer);
}

static bool set_answer(shell *sh, const char *const options[ASK_OPTIONS], question *asked)
{
    if (!options[ANSWER])
        return FAIL(sh, "choices=, within=, hint= and why= need an answer=");
    if (!(asked->answer = fill_in(sh, options[ANSWER])) ||
        !(asked->why = fill_in(sh, options[WHY] ? options[WHY] : "")) ||
        !(asked->hint = fill_in(sh, options[HINT] ? options[HINT] : "")))
        return false;
    if (options[CHOICES] || is_yes_or_no(asked->answer))
        return list_choices(sh, options[CHOICES] ? options[CHOICES] : "yes,no", asked);
    if (is_withheld(asked))
        return true;
    if (!parse_guess(asked->answer, &asked->number))
        return FAIL(sh, "the answer '%.60s' is not a number, so it needs choices=A,B",
                    asked->answer);
    const char *within = options[WITHIN] ? options[WITHIN] : "2%";
    if (!parse_guess(within, &asked->tolerance) || asked->tolerance < 0)
        return FAIL(sh, "within= takes a distance such as 0.01 or 5%%, not '%.60s'", within);
    asked->tolerance *= strchr(within, '%') ? fabs(asked->number) : 1;
    return true;
}

/* Takes the options off the end. Each runs up to the next, so it needs no quotes. */
static void take_options(arguments *args, char *options[ASK_OPTIONS])
{
    static const char *const keys[ASK_OPTIONS] = {"answer", "choices", "within", "why", "hint"};
    for (size_t i = args->count; i-- > 1;) {
        for (size_t k = 0; k < ASK_OPTIONS; k++) {
            if (!option_value(args->words[i], keys[k]) || options[k])
                continue;
            char *rest = join_arguments(skip_arguments(*args, i));
            options[k] = must_copy(option_value(rest, keys[k]));
            free(rest);
            args->count = i;
            break;
        }
    }
}

static void free_options(char *options[ASK_OPTIONS])
{
    for (size_t k = 0; k < ASK_OPTIONS; k++)
        free(options[k]);
}

static bool cmd_ask(shell *sh, arguments args)
{
    if (option_value(args.words[0], "answer") || option_value(args.words[0], "choices"))
        return FAIL(sh, "the question comes first, and its answer= after it");
    char *options[ASK_OPTIONS] = {0};
    const size_t count = args.count;
    take_options(&args, options);
    question *asked = &top_frame(sh)->asked;
    forget_question(asked);
    bool ok = args.count == count || set_answer(sh, (const char *const *)options, asked);
    asked->source = join_arguments(args);
    ok = ok && (asked->text = fill_in(sh, asked->source));
    if (ok) {
        put_question(sh, asked);
        stop_script(sh, FOR_ANSWER);
    }
    free_options(options);
    return ok;
}

static bool cmd_hint(shell *sh, arguments args)
{
    (void)args;
    const question *asked = open_question(sh);
    if (!asked)
        say(sh, "No question is waiting. In a lesson, 'hint' helps with the one that is; 'help' "
                "lists the commands.");
    else if (asked->hint && *asked->hint)
        say(sh, "Hint: %s", asked->hint);
    else
        say(sh, "This question has no hint. Commands work here, and 'help WORD' explains a word.");
    return true;
}

// Handing out

static void add_word(rgl_buffer *script, const char *word)
{
    const bool is_plain =
        *word && !strpbrk(word, " \t;#\"'\\") && !strstr(word, "“") && !strstr(word, "‘");
    rgl_buffer_add(script, is_plain ? "" : "\"");
    for (; *word; word++) {
        rgl_buffer_add(script, *word == '"' || *word == '\\' ? "\\" : "");
        rgl_buffer_append(script, word, 1);
    }
    rgl_buffer_add(script, is_plain ? "" : "\"");
}

static void add_option(rgl_buffer *script, const char *key, const char *value)
{
    if (!value)
        return;
    rgl_buffer_printf(script, " %s=", key);
    add_word(script, value);
}

/* True if it withheld an answer. */
static bool add_command(rgl_buffer *script, arguments words, bool asks)
{
    char *options[ASK_OPTIONS] = {0};
    arguments rest = skip_arguments(words, 1);
    if (asks)
        take_options(&rest, options);
    for (size_t i = 0; i <= rest.count; i++) {
        rgl_buffer_add(script, i ? " " : "");
        add_word(script, words.words[i]);
    }
    const bool withholds = options[ANSWER] && strcmp(options[ANSWER], WITHHELD) != 0;
    add_option(script, "answer", options[ANSWER] ? WITHHELD : NULL);
    add_option(script, "choices",
               !options[CHOICES] && withholds && is_yes_or_no(options[ANSWER]) ? "yes,no"
                                                                               : options[CHOICES]);

    rgl_buffer_add(script, "\n");
    free_options(options);
    return withholds;
}

/* A mistyped or repeated option would stay in the question's text. */
static bool has_stray_answer(arguments words)
{
    char *options[ASK_OPTIONS] = {0};
    arguments rest = skip_arguments(words, 1);
    take_options(&rest, options);
    char *text = join_arguments(rest);
    static const char *const marks[] = {"answer=", "answer =", "answers=", "why=", "why ="};
    bool found = false;
    for (size_t i = 0; i < RGL_COUNT(marks); i++)
        found |= strcasestr(text, marks[i]) != NULL;
    free(text);
    free_options(options);
    return found;
}

static bool add_commands_of(shell *sh, lexer *in, rgl_buffer *script, size_t *questions,
                            size_t *withheld)
{
    for (bool more = true; more;) {
        string_list words = {0};
        bool ok = next_command(in, &words, &sh->error);
        more = words.count > 0;
        const command *named = ok && more ? find_command(sh, words.items[0], NULL) : NULL;
        if (named && rgl_is_one_of(named->name, "source lesson"))
            ok = FAIL(sh, "an exercise cannot run another script, whose answers would stay in it");
        const arguments all = {words.count, words.items};
        const bool asks = named && named->function == cmd_ask;
        if (ok && asks && has_stray_answer(all))
            ok = FAIL(sh, "this question's text would give its answer away; write answer= once, "
                          "without spaces around the =");
        *questions += asks;
        if (ok && more)
            *withheld += add_command(script, all, asks);
        string_list_free(&words);
        if (!ok)
            return false;
    }
    return true;
}

bool write_handout(shell *sh, const char *key, const char *path)
{
    rgl_buffer text = {0}, script = {0};
    if (!rgl_read_text(key, RGL_MEGABYTE, &text, &sh->error))
        return false;
    if (*text.bytes == '#') /* the title */
        rgl_buffer_printf(&script, "%.*s\n", (int)strcspn(text.bytes, "\n"), text.bytes);
    lexer in = {text.bytes, 1, 1};
    size_t questions = 0, withheld = 0;
    bool ok = add_commands_of(sh, &in, &script, &questions, &withheld);
    if (!ok)
        rgl_error_prefix(&sh->error, "%s:%zu: ", key, in.command_line);
    ok = ok && (withheld || FAIL(sh, "%s has no question with an answer=", key)) &&
         may_overwrite(sh, path, OTHER_FILE) && rgl_write_file(path, &script, &sh->error);
    if (ok)
        say(sh,
            "wrote %s, without the %zu answer%s. Students type 'lesson %s', and you mark their "
            "files with 'evaluate FOLDER against=%s'.",
            path, withheld, withheld == 1 ? "" : "s", rgl_base_name(path), key);
    if (ok && questions > withheld)
        say(sh, "Questions without an answer=: %zu. What students type there is not written down.",
            questions - withheld);
    rgl_buffer_free(&text);
    rgl_buffer_free(&script);
    return ok;
}

const command questions_commands[] = {
    {"ask", "TEXT [answer=A [choices=A,B...|within=X] [hint=TEXT] [why=TEXT]]",
     "ask a question, in a script", cmd_ask, 1, ANY_NUMBER,
     .details = "Like 'say', and then waits for a guess. With answer= the guess is checked and "
                "scored: against one of the choices, or as a number within X or X%, at first 2%. A "
                "wrong one gets the hint and another try. "
                "The answer may be a live number in braces. Without a prompt it tells the answer. "
                "With answer=? the guess goes to a file: see 'help export'.",
     .example = "ask \"Should K call a bet?\" answer=yes why=K always wins."},
    {"hint", "", "get help with a lesson's question", cmd_hint, 0, 0,
     .details = "It costs nothing in the score.", .always_heard = true, .example = "hint"},
    {0}};

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/judging/answer_sheets.h"

#include "shell/answer_file.h"
#include "shell/command.h"
#include "shell/interpreter.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "shell/stops.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void write_nothing(void *context, line_style style, const char *line)
{
    (void)context, (void)style, (void)line;
}

static void pass_on_pulse(void *context)
{
    const shell *outer = context;
    outer->host.pulse(outer->host.context);
}

/* An answer may be a live number, so the key is run: in a shell of its own, and in silence. */
static bool run_key(shell *sh, const char *key, question_list *questions)
{
    shell own;
    shell_open(&own, (host){sh, write_nothing, pass_on_pulse, .width = sh->host.width},
               FORMAT_TABLE);
    for (size_t i = 0; i < sh->commands.count; i++)
        MUST_PUSH(own.commands, sh->commands.items[i]);
    own.newer_commands = sh->newer_commands;
    own.mend = sh->mend;
    own.key = questions;
    rgl_error_set(&own.error, "interrupted");
    char *path = find_input(sh, key);
    bool ok = shell_push_file(&own, path, true) && shell_drain(&own);
    sh->error = own.error;
    for (size_t i = 0; ok && i < questions->count; i++)
        ok =
            !is_withheld(&questions->items[i]) ||
            FAIL(sh,
                 "%s is the copy that is handed out; against= needs the key, which has the answers",
                 key);
    free(path);
    shell_close(&own);
    return ok && (questions->count || FAIL(sh, "%s has no question with an answer=", key));
}

static bool parse_pass(shell *sh, const char *pass, size_t questions, double *needed)
{
    const bool is_number = parse_guess(pass, needed);
    *needed *= strchr(pass, '%') || *needed < 1 ? (double)questions : 1;
    *needed = ceil(*needed - 1e-9);
    return (is_number && *needed >= 0 && *needed <= (double)questions) ||
           FAIL(sh,
                "pass= takes a share such as 60%%, or a count of at most %zu right answers, not "
                "'%.60s'",
                questions, pass);
}

typedef struct sheet_marks {
    size_t right;
    rgl_buffer wrong, unanswered; /* the questions' numbers */
    rgl_error problem;
} sheet_marks;

static bool is_same_exercise(const char *path, const question_list *key, const answer_list *answers,
                             rgl_error *error)
{
    for (size_t i = 0; i < answers->count; i++) {
        const given_answer *given = &answers->items[i];
        if (given->place > key->count)
            return RGL_FAIL(error, "%s: it answers question %zu, and the key has only %zu", path,
                            (size_t)given->place, key->count);
        if (!is_same_question(given->text, key->items[given->place - 1].source))
            return RGL_FAIL(error,
                            "%s: its question %zu is not the key's, so it is of another exercise",
                            path, (size_t)given->place);
    }
    return true;
}

static bool mark_sheet(const char *path, const question_list *key, sheet_marks *found)
{
    answer_list answers = {0};
    const bool ok = read_answers(path, &answers, &found->problem) &&
                    is_same_exercise(path, key, &answers, &found->problem);
    for (size_t place = 1; ok && place <= key->count; place++) {
        const given_answer *given = find_answer(&answers, place);
        const char *answer = given ? given->answer : "";
        if (*answer && is_right(&key->items[place - 1], answer))
            found->right++;
        else
            rgl_buffer_join(*answer ? &found->wrong : &found->unanswered, " ",
                            rgl_grouped(place).text);
    }
    free_answers(&answers);
    return ok;
}

/* `verdict` may be NULL. */
static void put_sheet(table *rows, const gradebook *book, const char *path, size_t questions,
                      const sheet_marks *found, const char *verdict)
{
    put_file(rows, book, path);
    put_number(rows, "right", "right",
               *found->problem.message ? (double)NAN : (double)found->right);
    put_whole(rows, "questions", "of", questions);
    put_word(rows, "wrong", NULL, rgl_buffer_text(&found->wrong));
    put_word(rows, "unanswered", NULL, rgl_buffer_text(&found->unanswered));
    put_word(rows, "error", NULL, found->problem.message);
    if (verdict)
        put_word(rows, "verdict", "verdict", verdict);
    rgl_phrase note = without_name(found->problem.message, path);
    if (found->wrong.length)
        rgl_phrase_join(&note, "; ", rgl_phrase_of("wrong: %s", found->wrong.bytes).text);
    if (found->unanswered.length)
        rgl_phrase_join(&note, "; ", rgl_phrase_of("unanswered: %s", found->unanswered.bytes).text);
    put_word(rows, NULL, "notes", note.text);
    end_row(rows);
}

bool mark_answers(shell *sh, const char *key, const char *pass, gradebook *book)
{
    question_list questions = {0};
    double needed = 0;
    const bool ok =
        run_key(sh, key, &questions) && (!pass || parse_pass(sh, pass, questions.count, &needed));
    for (size_t i = 0; ok && i < book->paths.count; i++) {
        const char *path = book->paths.items[i];
        sheet_marks found = {0};
        const bool is_marked = mark_sheet(path, &questions, &found),
                   passes = is_marked && (double)found.right >= needed;
        const char *verdict = !pass ? NULL : !is_marked ? "error" : passes ? "pass" : "fail";
        book->marked += is_marked;
        book->passed += passes;
        put_sheet(&book->shown, book, path, questions.count, &found, verdict);
        put_sheet(&book->saved, book, path, questions.count, &found, verdict);
        rgl_buffer_free(&found.wrong);
        rgl_buffer_free(&found.unanswered);
    }
    if (ok && pass)
        remark(sh, "To pass, %.0f of %zu answers must be right.", needed, questions.count);
    if (ok) {
        remark(sh, "%s.", count_marks(book, pass != NULL).text);
        print_gradebook(sh, book);
    }
    for (size_t i = 0; i < questions.count; i++)
        forget_question(&questions.items[i]);
    free(questions.items);
    return ok && (book->marked || FAIL(sh, "no file could be marked"));
}

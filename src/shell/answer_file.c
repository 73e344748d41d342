// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/answer_file.h"

#include "base/csv.h"
#include "base/file_read.h"
#include "base/file_write.h"
#include "base/number.h"
#include "formats/document.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_QUESTIONS = 10000 };

static bool open_sheet(const char *path, rgl_buffer *text, rgl_csv *csv, rgl_error *error)
{
    rgl_reader reader = {0};
    const bool is_read = rgl_read_document(&reader, path, NULL, text, error);
    rgl_reader_free(&reader);
    if (!is_read)
        return false;
    rgl_csv_open(csv, text->bytes);
    return (rgl_csv_next(csv, NULL) && rgl_csv_column(csv, "question") != SIZE_MAX &&
            rgl_csv_column(csv, "answer") != SIZE_MAX) ||
           RGL_FAIL(error,
                    "%s: this holds no answers; its first line should name the columns question "
                    "and answer",
                    path);
}

bool holds_answers(const char *path)
{
    rgl_buffer text = {0};
    rgl_csv csv = {0};
    struct stat file;
    const bool found = stat(path, &file) == 0 && S_ISREG(file.st_mode) &&
                       file.st_size < RGL_MEGABYTE && open_sheet(path, &text, &csv, NULL);
    rgl_csv_close(&csv);
    rgl_buffer_free(&text);
    return found;
}

const given_answer *find_answer(const answer_list *answers, uint64_t place)
{
    for (size_t i = 0; i < answers->count; i++) {
        if (answers->items[i].place == place)
            return &answers->items[i];
    }
    return NULL;
}

static bool read_rows(rgl_csv *csv, answer_list *answers, rgl_error *error)
{
    const size_t number = rgl_csv_column(csv, "question"), text = rgl_csv_column(csv, "text"),
                 answer = rgl_csv_column(csv, "answer"), columns = csv->fields.count;
    while (rgl_csv_next(csv, error)) {
        uint64_t place;
        if (!csv->fields.count)
            return true;
        if (csv->fields.count > columns)
            return RGL_FAIL(
                error,
                "the row has more cells than the header; an answer with a comma needs quotes");
        if (!rgl_parse_count(rgl_csv_field(csv, number), &place) || !place ||
            place > MOST_QUESTIONS)
            return RGL_FAIL(error, "expected a question's number, not '%.40s'",
                            rgl_csv_field(csv, number));
        if (find_answer(answers, place))
            return RGL_FAIL(error, "question %zu is answered twice", (size_t)place);
        MUST_PUSH(*answers,
                  ((given_answer){place, must_copy(rgl_csv_unprotect(rgl_csv_field(csv, text))),
                                  must_copy(rgl_csv_unprotect(rgl_csv_field(csv, answer)))}));
    }
    return false;
}

bool read_answers(const char *path, answer_list *answers, rgl_error *error)
{
    rgl_buffer text = {0};
    rgl_csv csv = {0};
    bool ok = open_sheet(path, &text, &csv, error);
    if (ok && !(ok = read_rows(&csv, answers, error)))
        rgl_error_prefix(error, "%s:%zu: ", path, csv.line);
    rgl_csv_close(&csv);
    rgl_buffer_free(&text);
    return ok;
}

void free_answers(answer_list *answers)
{
    for (size_t i = 0; i < answers->count; i++) {
        free(answers->items[i].text);
        free(answers->items[i].answer);
    }
    free(answers->items);
}

char *answer_file_for(const char *script)
{
    const char *name = rgl_base_name(script);
    return format_text("%.*s-answers.csv",
                       (int)(strlen(name) - (rgl_ends_with(name, ".rgl") ? strlen(".rgl") : 0)),
                       name);
}

/* A spreadsheet may change a text's spaces, quotes and signs. */
bool is_same_question(const char *written, const char *asked)
{
    if (!*written)
        return true;
    for (const char *a = written, *b = asked;; a++, b++) {
        while (*a && ((unsigned char)*a > 0x7F || !isalnum((unsigned char)*a)))
            a++;
        while (*b && ((unsigned char)*b > 0x7F || !isalnum((unsigned char)*b)))
            b++;
        if (*a != *b || !*a)
            return *a == *b;
    }
}

static void add_row(rgl_buffer *csv, uint64_t place, const char *text, const char *answer)
{
    rgl_buffer_printf(csv, "%zu,", (size_t)place);
    rgl_csv_add_text(csv, text);
    rgl_buffer_add(csv, ",");
    rgl_csv_add_text(csv, answer);
    rgl_buffer_add(csv, "\n");
}

bool record_answer(const char *path, size_t place, const char *text, const char *answer,
                   rgl_error *error)
{
    answer_list earlier = {0};
    bool ok = access(path, F_OK) != 0 || read_answers(path, &earlier, error);
    const given_answer *replaced = ok ? find_answer(&earlier, place) : NULL;
    if (replaced && !is_same_question(replaced->text, text))
        ok = RGL_FAIL(error, "%s holds answers to another exercise; rename it, and answer again",
                      path);
    rgl_buffer csv = {0};
    rgl_buffer_add(&csv, "question,text,answer\n");
    for (uint64_t next = 1; ok && next <= MOST_QUESTIONS; next++) {
        const given_answer *kept = find_answer(&earlier, next);
        if (next == place)
            add_row(&csv, place, text, answer);
        else if (kept)
            add_row(&csv, next, kept->text, kept->answer);
    }
    ok = ok && rgl_write_file(path, &csv, error);
    rgl_buffer_free(&csv);
    free_answers(&earlier);
    return ok;
}

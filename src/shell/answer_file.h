// SPDX-License-Identifier: GPL-3.0-or-later
// A student's answers to an exercise: CSV with the columns question, text and answer.
#ifndef REGRETLAB_SHELL_ANSWER_FILE_H
#define REGRETLAB_SHELL_ANSWER_FILE_H

#include "base/error.h"
#include "lab/must.h"

typedef struct given_answer {
    uint64_t place; /* from 1 */
    char *text, *answer;
} given_answer;

typedef RGL_ARRAY(given_answer) answer_list;

/* Free the list even after a failure. */
bool read_answers(const char *path, answer_list *answers, rgl_error *error);
void free_answers(answer_list *answers);
/* NULL if that question has no row. */
const given_answer *find_answer(const answer_list *answers, uint64_t place);
/* Whether the file has those columns. */
bool holds_answers(const char *path);
/* A row without its text is taken on trust. */
bool is_same_question(const char *written, const char *asked);
/* In the working folder, and for the caller to free. */
char *answer_file_for(const char *script);
/* The other answers in the file stay. */
bool record_answer(const char *path, size_t place, const char *text, const char *answer,
                   rgl_error *error);

#endif

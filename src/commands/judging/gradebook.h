// SPDX-License-Identifier: GPL-3.0-or-later
// A class's files, with a row for each on the screen and in a CSV file.
#ifndef REGRETLAB_COMMANDS_JUDGING_GRADEBOOK_H
#define REGRETLAB_COMMANDS_JUDGING_GRADEBOOK_H

#include "shell/arguments.h"
#include "shell/table.h"

typedef struct gradebook {
    string_list paths;
    size_t hidden;       /* files of a folder that were left out */
    size_t shared;       /* bytes of the folder that all the paths start with */
    size_t name_columns; /* the most that a name takes on the screen */
    char *out;           /* NULL, or the file to write */
    table shown, saved;  /* the same rows */
    size_t marked, passed;
    string_list footnotes;
} gradebook;

/* Each word is a file, a pattern or a folder. `out` may be NULL. Close it even after a failure. */
bool open_gradebook(shell *sh, arguments files, const char *out, const char *type, gradebook *book);
/* For people, the name is cut in its middle to fit. */
void put_file(table *rows, const gradebook *book, const char *path);
/* A reason for people, without the file's name, which its row has already. */
rgl_phrase without_name(const char *message, const char *path);
/* Gives a mark such as "[1]". Files often share a remark, which then stands once, below the rows.
 */
rgl_phrase footnote(gradebook *book, const char *text);
void print_gradebook(shell *sh, gradebook *book);
bool write_gradebook(shell *sh, const gradebook *book);
/* It ends a sentence, as in "3 of 4 files could be marked, and 2 pass". */
rgl_phrase count_marks(const gradebook *book, bool has_verdicts);
void close_gradebook(gradebook *book);
bool is_folder(const char *path);

#endif

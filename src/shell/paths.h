// SPDX-License-Identifier: GPL-3.0-or-later
// Finding the files that commands name.
#ifndef REGRETLAB_SHELL_PATHS_H
#define REGRETLAB_SHELL_PATHS_H

#include "base/file_write.h"
#include "shell/arguments.h"
#include "shell/output.h"

#include <unistd.h>

/* From the name by which it was started. The examples are looked for beside it. */
void locate_program(const char *name);

/* Each result is for the caller to free. */
char *expand_home(const char *path);
/* Looks in the working folder, beside the running script, and among the examples. */
char *locate_input(const shell *sh, const char *path);
/* The same, for a file that is to be read, and that the shell then keeps from being replaced. */
char *find_input(shell *sh, const char *path);
/* Those that a pattern matches, or else the pattern itself. */
void add_matching_files(shell *sh, const char *pattern, string_list *paths);
/* A file or folder of the examples that come with the program, or NULL. */
char *example_path(const char *name);

/* Under any names. */
bool is_same_file(const char *a, const char *b);

/* The name of a file to write, or NULL. `endings` lists those of the formats that can be written,
 * as in ".csv .json": a name that promises another is refused. */
char *output_path(shell *sh, arguments args, const char *endings);
bool keeps_promise(shell *sh, const char *path, const char *endings);
/* The arguments as one name, of a file to read. */
char *input_path(shell *sh, arguments args);

/* So that the rest of a command's output does not land in its file. `path` may be NULL. */
void mute_if_standard_output(shell *sh, const char *path);

#endif

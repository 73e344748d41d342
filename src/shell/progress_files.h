// SPDX-License-Identifier: GPL-3.0-or-later
// What lasts between sittings: the place in a lesson, and the scores of those that are done.
#ifndef REGRETLAB_SHELL_PROGRESS_FILES_H
#define REGRETLAB_SHELL_PROGRESS_FILES_H

#include "shell/shell.h"

void write_bookmark(const shell *sh, const frame *script, bool finished);
/* The lesson that was last left unfinished: its file, for the caller to free, or NULL. */
char *read_bookmark(size_t *stops, rgl_buffer *marks);

typedef struct score {
    rgl_phrase lesson; /* its file's name, without the folder */
    uint64_t right, asked;
} score;

/* In the order in which they were finished. For the caller to free. */
typedef RGL_ARRAY(score) score_list;

score_list read_scores(void);
/* It replaces the lesson's earlier score. */
void keep_score(const char *lesson, size_t right, size_t asked);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/progress_files.h"

#include "base/file_read.h"
#include "base/file_write.h"
#include "base/number.h"
#include "store/recovery.h"

#include <stdlib.h>
#include <string.h>

/* One line: the stop, the marks and the lesson's file. Without it only 'lesson resume' is lost. */
void write_bookmark(const shell *sh, const frame *script, bool finished)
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

/* A line for each lesson: the right answers, the questions, and its name. */
score_list read_scores(void)
{
    score_list scores = {0};
    char *path = state_file("scores", false), *lines = NULL;
    rgl_buffer text = {0};
    const bool is_read = path && rgl_read_text(path, RGL_MEGABYTE, &text, NULL);
    for (char *line = is_read ? strtok_r(text.bytes, "\n", &lines) : NULL; line;
         line = strtok_r(NULL, "\n", &lines)) {
        char *rest;
        const char *right = strtok_r(line, " ", &rest), *asked = strtok_r(NULL, " ", &rest),
                   *name = strtok_r(NULL, "", &rest);
        score one = {.lesson = rgl_phrase_of("%s", name ? name : "")};
        if (name && rgl_parse_count(right, &one.right) && rgl_parse_count(asked, &one.asked))
            MUST_PUSH(scores, one);
    }
    rgl_buffer_free(&text);
    free(path);
    return scores;
}

void keep_score(const char *lesson, size_t right, size_t asked)
{
    score_list scores = read_scores();
    rgl_buffer text = {0};
    for (size_t i = 0; i < scores.count; i++) {
        const score *one = &scores.items[i];
        if (strcmp(one->lesson.text, rgl_base_name(lesson)) != 0)
            rgl_buffer_printf(&text, "%zu %zu %s\n", (size_t)one->right, (size_t)one->asked,
                              one->lesson.text);
    }
    rgl_buffer_printf(&text, "%zu %zu %s\n", right, asked, rgl_base_name(lesson));
    char *path = state_file("scores", true);
    if (path)
        rgl_write_file(path, &text, NULL);
    free(path);
    rgl_buffer_free(&text);
    free(scores.items);
}

// SPDX-License-Identifier: GPL-3.0-or-later
// Writing into an rgl_error, and the callback by which long work can be watched and stopped.
#ifndef REGRETLAB_BASE_ERROR_H
#define REGRETLAB_BASE_ERROR_H

#include <regretlab/error.h>

#include <stdbool.h>
#include <stddef.h>

#define RGL_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

void rgl_error_set(rgl_error *error, const char *format, ...) RGL_PRINTF(2, 3);
/* Puts a place, such as "file:3: ", before the message. */
void rgl_error_prefix(rgl_error *error, const char *format, ...) RGL_PRINTF(2, 3);

/* For `return RGL_FAIL(error, ...)`. */
#define RGL_FAIL(...) (rgl_error_set(__VA_ARGS__), false)
#define RGL_NO_MEMORY(error) RGL_FAIL(error, "out of memory")

typedef struct rgl_progress {
    /* Returns false to stop the work. Without a task it is only asked that, perhaps by another
     * thread and with the work half done, so it must show nothing. */
    bool (*report)(void *context, const char *task, double fraction);
    void *context;
} rgl_progress;

/* False, with the error set, if the work should stop. `progress` may be NULL. */
bool rgl_progress_report(const rgl_progress *progress, const char *task, double fraction,
                         rgl_error *error);

static inline bool rgl_progress_stopped(const rgl_progress *progress)
{
    return progress && !progress->report(progress->context, NULL, 0);
}

#endif

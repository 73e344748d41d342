// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void rgl_error_set(rgl_error *error, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void rgl_error_prefix(rgl_error *error, const char *format, ...)
{
    if (!error)
        return;
    char place[2 * sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);

    /* When both do not fit, the start of a long path goes and the cause stays. */
    const rgl_error cause = *error;
    const size_t cause_length = strlen(cause.message), least_room = 60;
    const size_t spare = sizeof cause.message - 1 - cause_length;
    const size_t room = spare > least_room ? spare : least_room, length = strlen(place);
    if (length <= room)
        rgl_error_set(error, "%s%s", place, cause.message);
    else
        rgl_error_set(error, "...%s%s", place + length - room + 3, cause.message);
}

bool rgl_progress_report(const rgl_progress *progress, const char *task, double fraction,
                         rgl_error *error)
{
    if (!progress || progress->report(progress->context, task, fraction))
        return true;
    return RGL_FAIL(error, "interrupted");
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "store/recovery.h"

#include "base/file_read.h"
#include "base/file_write.h"
#include "lab/must.h"
#include "store/saved.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *state_file(const char *name, bool create)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    const bool chosen = state && state[0] == '/';
    if (!chosen && (!home || !*home))
        return NULL;
    char *path = format_text("%s%s/regretlab/%s", chosen ? state : home,
                             chosen ? "" : "/.local/state", name);
    for (char *slash = path; create && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    return path;
}

static char *numbered_file(size_t number)
{
    return state_file(rgl_phrase_of("unsaved-%zu.lab", number).text, false);
}

char *recovery_file(size_t number)
{
    char *path = numbered_file(number);
    if (path && rgl_is_ordinary_file(path))
        return path;
    free(path);
    return NULL;
}

bool keep_for_recovery(const workspace *lab, rgl_error *error)
{
    char *fresh = state_file(rgl_phrase_of("unsaved-new-%ld.lab", (long)getpid()).text, true);
    if (!fresh)
        return RGL_FAIL(error, "HOME is not set");
    /* The older files move up only once the new one is safely written. */
    const bool ok = workspace_save(lab, fresh, error);
    for (size_t number = RECOVERY_FILES; ok && number > 0; number--) {
        char *from = number > 1 ? numbered_file(number - 1) : must_copy(fresh),
             *to = numbered_file(number);
        if (from && to)
            rename(from, to);
        free(from);
        free(to);
    }
    rgl_sync_folder_of(fresh);
    free(fresh);
    return ok;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/start.h"

#include "formats/document.h"
#include "formats/policies/policy_file.h"

#include <stdlib.h>
#include <string.h>

const double *rgl_find_start(const rgl_game *game, const char *name)
{
    for (size_t i = 0; i < game->starts.count; i++) {
        if (strcmp(game->starts.items[i].name, name) == 0)
            return game->starts.items[i].policy;
    }
    return NULL;
}

bool rgl_keep_start(rgl_game *game, const char *name, const double *policy)
{
    const rgl_start start = {strdup(name), rgl_allocate_doubles(game->sequences)};
    if (start.name && start.policy && RGL_PUSH(game->starts, start)) {
        memcpy(start.policy, policy, game->sequences * sizeof *policy);
        return true;
    }
    free(start.name);
    free(start.policy);
    return false;
}

static bool read_file(const rgl_game *game, const char *path, rgl_policy_file *file,
                      rgl_error *error)
{
    rgl_reader reader = {0};
    rgl_buffer text = {0};
    bool ok = rgl_read_document(&reader, path, NULL, &text, error);
    if (ok && !rgl_read_policy(&reader, game, text.bytes, false, file)) {
        rgl_reader_report(&reader, path, error);
        ok = false;
    }
    if (!ok)
        rgl_error_prefix(error, "start is not uniform, random or a policy of this game: ");
    free(file->missing.items);
    rgl_reader_free(&reader);
    rgl_buffer_free(&text);
    return ok;
}

double *rgl_read_start(const rgl_game *game, const char *name, rgl_error *error)
{
    const double *kept = rgl_find_start(game, name);
    double *policy = rgl_allocate_doubles(game->sequences);
    if (!policy) {
        rgl_error_set(error, "out of memory");
        return NULL;
    }
    if (kept)
        return memcpy(policy, kept, game->sequences * sizeof *policy);
    if (read_file(game, name, &(rgl_policy_file){.policy = policy}, error))
        return policy;
    free(policy);
    return NULL;
}

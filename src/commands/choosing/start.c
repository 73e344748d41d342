// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/choosing/start.h"

#include "commands/judging/policies.h"
#include "learn/start.h"
#include "shell/output.h"

#include <stdio.h>
#include <string.h>

static bool is_taken(const rgl_game *game, const char *name, const double *policy)
{
    const double *known = rgl_find_start(game, name);
    for (size_t i = 0; known && i < game->sequences; i++) {
        if (known[i] != policy[i])
            return true;
    }
    return false;
}

static void keep_start(rgl_game *game, const named_policy *policy, rgl_settings *settings)
{
    char *name = settings->typed.start;
    snprintf(name, RGL_START_BYTES, "%.255s", policy->name.text);
    for (size_t version = 2; is_taken(game, name, policy->file.policy); version++)
        snprintf(name, RGL_START_BYTES, "%.230s~%zu", policy->name.text, version);
    if (!rgl_find_start(game, name) && !rgl_keep_start(game, name, policy->file.policy))
        out_of_memory();
}

bool take_start(shell *sh, rgl_settings *settings)
{
    const char *name = settings->typed.start;
    rgl_game *game = sh->lab.current ? sh->lab.current->loaded->game : NULL;
    if (!*name)
        return true;
    const policy_source source = find_policy(sh, name);
    if (source == NO_POLICY)
        return (game && rgl_find_start(game, name)) ||
               FAIL(sh,
                    "start must be uniform, random, exact, a run or a policy's file, and there is "
                    "no '%.200s'",
                    name);
    if (!game)
        return source == FILE_POLICY || FAIL(sh, "no game is loaded; try 'load kuhn'");
    named_policy policy;
    const bool ok = take_policy(sh, name, (policy_options){0}, &policy);
    for (size_t player = 0; ok && player < game->players; player++) {
        if (!gives_player(&policy, player))
            say(sh, "%s has no policy for player %zu, who starts uniform.", name, player + 1);
    }
    if (ok)
        keep_start(game, &policy, settings);
    free_policy(&policy);
    return ok;
}

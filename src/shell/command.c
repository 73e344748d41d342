// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/command.h"

#include <stdlib.h>
#include <string.h>

void add_commands(shell *sh, const char *task, const command *family)
{
    for (; family->name; family++) {
        MUST_PUSH(sh->commands, *family);
        sh->commands.items[sh->commands.count - 1].task = task;
    }
}

const command *find_command(const shell *sh, const char *name, rgl_error *error)
{
    const command *rows = sh->commands.items;
    for (size_t i = 0; i < sh->commands.count; i++) {
        if (rows[i].alias && strcmp(rows[i].alias, name) == 0)
            return &rows[i];
    }
    size_t index;
    return rgl_match_older_first(RGL_NAMES(rows, sh->commands.count), sh->newer_commands, "command",
                                 name, &index, error)
               ? &rows[index]
               : NULL;
}

bool dispatch(shell *sh, const string_list *words)
{
    const arguments all = {words->count, words->items}, args = skip_arguments(all, 1);
    char *whole = join_arguments(all);
    const bool claimed = sh->dialogue && sh->dialogue->claims(sh, whole);
    const bool answered = claimed && sh->dialogue->answer(sh, whole);
    free(whole);
    if (claimed)
        return answered;

    const command *chosen = find_command(sh, words->items[0], &sh->error);
    if (!chosen)
        return sh->dialogue ? sh->dialogue->refuse(sh, words->items[0])
                            : sh->mend(sh, words->count, words->items);
    if (args.count < chosen->least || args.count > chosen->most) {
        rgl_error_set(&sh->error, "too %s arguments; usage: %s %s",
                      args.count < chosen->least ? "few" : "many", chosen->name, chosen->usage);
        return sh->mend(sh, words->count, words->items);
    }
    if (chosen->needs_game && !sh->lab.current)
        return FAIL(sh, "no game is loaded; try 'load kuhn', or 'games' for the list");
    if (chosen->needs_list && !needs_list(sh, rgl_phrase_of("'%s'", chosen->name).text))
        return false;
    sh->muted = chosen->routine && top_frame(sh)->lesson;
    const bool ok = chosen->function(sh, args);
    sh->muted = false;
    return ok;
}

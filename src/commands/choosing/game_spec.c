// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/choosing/game_spec.h"

#include "formats/games/game_spec.h"
#include "shell/paths.h"
#include "store/saved.h"

#include <stdlib.h>

static char *locate(void *context, const char *name)
{
    return locate_input(context, name);
}

static bool admit(void *context, const char *path, rgl_error *error)
{
    free(find_input(context, path));
    return !is_saved_workspace(path) ||
           RGL_FAIL(error, "%s is a saved workspace; 'open' reads those", path);
}

rgl_game *open_game(shell *sh, const char *spec)
{
    rgl_game *game =
        rgl_open_game(spec, (rgl_finder){locate, admit, sh}, &sh->progress, &sh->error);
    if (game)
        say_each_line(sh, rgl_buffer_text(&game->remarks));
    return game;
}

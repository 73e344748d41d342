// SPDX-License-Identifier: GPL-3.0-or-later
// Whether writing a file would destroy work.
#ifndef REGRETLAB_SHELL_OVERWRITE_H
#define REGRETLAB_SHELL_OVERWRITE_H

#include "shell/shell.h"

typedef enum file_kind { WORKSPACE_FILE, GAME_FILE, OTHER_FILE } file_kind;

/* A workspace replaces only a workspace. Anything else replaces no workspace, no sweep, and no file
 * that was read unless that is an export too. An empty file holds nothing to lose. */
bool may_overwrite(shell *sh, const char *path, file_kind written);
/* For a command that has read these files. */
bool spares_inputs(shell *sh, const char *path, const string_list *inputs);
/* For a command that has only a game's name, as `load` takes it. */
bool spares_game(shell *sh, const char *path, const char *game);

#endif

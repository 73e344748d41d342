// SPDX-License-Identifier: GPL-3.0-or-later
// From what the user calls a game to the game: a built-in one, a file, or a typed matrix.
#ifndef REGRETLAB_COMMANDS_CHOOSING_GAME_SPEC_H
#define REGRETLAB_COMMANDS_CHOOSING_GAME_SPEC_H

#include "shell/shell.h"

/* A built-in game with its options, or a file. */
rgl_game *open_game(shell *sh, const char *spec);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// games and load.
#ifndef REGRETLAB_COMMANDS_CHOOSING_GAMES_H
#define REGRETLAB_COMMANDS_CHOOSING_GAMES_H

#include "shell/shell.h"

/* Gives a game's rules, if the topic names one or is "rules" for the current one. */
bool help_game(shell *sh, const char *topic);

/* Takes the game over. If it fails, the settings stay as they were. */
bool start_game(shell *sh, rgl_game *game, const rgl_settings *settings);

#endif

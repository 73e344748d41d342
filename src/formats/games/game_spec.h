// SPDX-License-Identifier: GPL-3.0-or-later
// From what the user calls a game to the game: a built-in one, a file, two files or a typed matrix.
#ifndef REGRETLAB_FORMATS_GAMES_GAME_SPEC_H
#define REGRETLAB_FORMATS_GAMES_GAME_SPEC_H

#include "game/game.h"

/* How a program finds the files that a spec names. */
typedef struct rgl_finder {
    /* The path, for the caller to free. NULL if memory runs out. */
    char *(*locate)(void *context, const char *name);
    /* NULL, or it hears of each file before that is read, and may refuse it. */
    bool (*admit)(void *context, const char *path, rgl_error *error);
    void *context;
} rgl_finder;

/* As rgl_game_load(), but it can be stopped. */
rgl_game *rgl_open_game(const char *spec, rgl_finder finder, const rgl_progress *progress,
                        rgl_error *error);

#endif

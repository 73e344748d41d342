// SPDX-License-Identifier: GPL-3.0-or-later
// A game's own file, as the library's callers write it.
#include "config.h"

#include "base/file_write.h"
#include "formats/games/game_write.h"
#include "game/listing.h"

static bool suits_file(const rgl_game *game, const char *path, rgl_error *error)
{
    if (rgl_ends_with(path, ".nfg"))
        return rgl_game_is_matrix(game) ||
               RGL_FAIL(error, ".nfg holds one simultaneous move; end the name with .efg");
    if (rgl_ends_with(path, ".csv"))
        return (rgl_game_is_matrix(game) && game->players == 2) ||
               RGL_FAIL(error, ".csv holds a matrix of two players; end the name with .efg");
    if (!rgl_ends_with(path, ".efg"))
        return RGL_FAIL(error, "the name of a game's file must end with .efg, .nfg or .csv");
    if (!rgl_game_has_tree(game))
        return RGL_FAIL(error, "an .efg file lists every history, and this game %s",
                        game->rules ? "has too many" : "came in sequence form without them");
    return rgl_list_game(game, "an .efg file", error);
}

bool rgl_game_write(const rgl_game *game, const char *path, rgl_error *error)
{
    rgl_output output;
    if (!suits_file(game, path, error) || !rgl_output_open(&output, path, error))
        return false;
    const bool ok = rgl_ends_with(path, ".efg")   ? rgl_write_efg_verbatim(game, output.stream)
                    : rgl_ends_with(path, ".nfg") ? rgl_write_nfg(game, output.stream)
                                                  : rgl_write_matrix(game, output.stream);
    if (ok)
        return rgl_output_commit(&output, error);
    rgl_output_abandon(&output);
    return RGL_NO_MEMORY(error);
}

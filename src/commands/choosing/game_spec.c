// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/choosing/game_spec.h"

#include "base/file_read.h"
#include "formats/games/formats.h"
#include "games/builtin.h"
#include "shell/paths.h"
#include "store/saved.h"

#include <stdlib.h>
#include <string.h>

/* Cuts the options of a file off the end of a spec. A sheet's name may have spaces. */
static bool take_reading(shell *sh, char *spec, rgl_reading *reading)
{
    for (char *space = spec + strlen(spec); space > spec; space--) {
        if (*space != ' ')
            continue;
        const char *cells = option_value(space + 1, "cells"),
                   *labels = option_value(space + 1, "labels"),
                   *sheet = option_value(space + 1, "sheet");
        size_t index = 0;
        if ((cells || labels) &&
            !rgl_match_word(cells ? RGL_WORDS(rgl_cell_words) : RGL_WORDS(rgl_label_words),
                            cells ? "kind of cells" : "kind of labels", cells ? cells : labels,
                            &index, &sh->error))
            return false;
        if (cells)
            reading->cells = index + 1;
        if (labels)
            reading->labels = index + 1;
        const char *merge = option_value(space + 1, "merge"),
                   *sizes = option_value(space + 1, "sizes");
        reading->sheet = sheet ? sheet : reading->sheet;
        reading->merge = merge ? merge : reading->merge;
        reading->sizes = sizes ? sizes : reading->sizes;
        if (cells || labels || sheet || merge || sizes)
            *space = '\0';
    }
    return true;
}

static bool is_typed_matrix(const char *spec)
{
    return strpbrk(spec, "0123456789") && strpbrk(spec, ",; [") &&
           strpbrk(spec + strlen(spec) - 1, "0123456789)]};") &&
           (strchr("[{(-0123456789", *spec) || strpbrk(spec, "[("));
}

/* Whether the words are the names of two files. The paths are for the caller to free. */
static bool find_two_files(shell *sh, const char *words, char *paths[2])
{
    for (const char *space = strchr(words, ' '); space; space = strchr(space + 1, ' ')) {
        char *first = format_text("%.*s", (int)(space - words), words);
        free(paths[0]);
        free(paths[1]);
        paths[0] = locate_input(sh, first);
        paths[1] = locate_input(sh, space + 1);
        /* One that is missing has still been meant, if it is written like a file. */
        const bool found[] = {rgl_is_ordinary_file(paths[0]), rgl_is_ordinary_file(paths[1])};
        const bool meant = !strchr(space + 1, ' ') && !strchr(first, ' ') && strchr(first, '.') &&
                           strchr(space + 1, '.') && !strchr(space + 1, '=');
        free(first);
        if ((found[0] && found[1]) || ((found[0] || found[1]) && meant)) {
            free(find_input(sh, paths[0]));
            free(find_input(sh, paths[1]));
            return true;
        }
    }
    return false;
}

/* A built-in game's exact name beats a file of that name, which ./NAME reaches. */
rgl_game *open_game(shell *sh, const char *spec)
{
    rgl_reading reading = {0};
    char *bare = must_copy(spec);
    const bool ok = take_reading(sh, bare, &reading), builtin = rgl_game_type_of(spec);
    char *path = find_input(sh, bare);
    const bool exists = rgl_is_ordinary_file(path), typed = !exists && is_typed_matrix(bare);
    const bool is_file = exists ? !builtin || (strchr(spec, ' ') && !reading.merge)
                                : strpbrk(bare, "./") && !(builtin && strchr(spec, '='));
    char *paths[2] = {NULL};
    rgl_game *game = NULL;
    const char *comma = reading.sheet ? strchr(reading.sheet, ',') : NULL;
    const rgl_phrase first =
        rgl_phrase_of("%.*s", comma ? (int)(comma - reading.sheet) : 0, comma ? reading.sheet : "");
    const char *const sheets[] = {comma ? first.text : reading.sheet,
                                  comma ? comma + 1 : reading.sheet};
    if (ok && !exists && !builtin && find_two_files(sh, bare, paths))
        game = rgl_load_matrices((const char *[]){paths[0], paths[1]}, sheets, reading,
                                 &sh->progress, &sh->error);
    else if (ok && comma)
        game = rgl_load_matrices((const char *[]){path, path}, sheets, reading, &sh->progress,
                                 &sh->error);
    else if (ok && typed)
        game = rgl_game_parse("the matrix", bare, reading, &sh->error);
    else if (ok && !is_file)
        game = rgl_build_game(spec, &sh->progress, &sh->error);
    else if (ok && is_saved_workspace(path))
        rgl_error_set(&sh->error, "%s is a saved workspace; 'open' reads those", path);
    else if (ok)
        game = rgl_load_game(path, reading, &sh->progress, &sh->error);
    if (game && !game->builtin) { /* the name as typed, wherever the file was found */
        free(game->name);
        game->name = must_copy(spec);
    }
    if (game)
        say_each_line(sh, rgl_buffer_text(&game->remarks));
    free(paths[0]);
    free(paths[1]);
    free(path);
    free(bare);
    return game;
}

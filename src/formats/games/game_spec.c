// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/game_spec.h"

#include "base/file_read.h"
#include "formats/games/formats.h"
#include "games/builtin.h"

#include <stdlib.h>
#include <string.h>

typedef struct request {
    const char *spec;
    char *bare; /* without the options of a file */
    rgl_reading reading;
    rgl_finder finder;
    const rgl_progress *progress;
    char *paths[2]; /* for the caller to free */
} request;

/* Cuts the options of a file off the end of a spec. A sheet's name may have spaces. */
static bool take_reading(char *spec, rgl_reading *reading, rgl_error *error)
{
    for (char *space = spec + strlen(spec); space > spec; space--) {
        if (*space != ' ')
            continue;
        const char *cells = rgl_option_value(space + 1, "cells"),
                   *labels = rgl_option_value(space + 1, "labels"),
                   *sheet = rgl_option_value(space + 1, "sheet");
        size_t index = 0;
        if ((cells || labels) &&
            !rgl_match_word(cells ? RGL_WORDS(rgl_cell_words) : RGL_WORDS(rgl_label_words),
                            cells ? "kind of cells" : "kind of labels", cells ? cells : labels,
                            &index, error))
            return false;
        if (cells)
            reading->cells = index + 1;
        if (labels)
            reading->labels = index + 1;
        const char *merge = rgl_option_value(space + 1, "merge"),
                   *sizes = rgl_option_value(space + 1, "sizes");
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

static bool is_file(const char *path)
{
    return path && rgl_is_ordinary_file(path);
}

/* Whether the words are the names of two files. */
static bool find_two_files(request *asked)
{
    const char *words = asked->bare;
    const rgl_finder *finder = &asked->finder;
    for (const char *space = strchr(words, ' '); space; space = strchr(space + 1, ' ')) {
        char *first = strndup(words, (size_t)(space - words));
        if (!first)
            return false;
        free(asked->paths[0]);
        free(asked->paths[1]);
        asked->paths[0] = finder->locate(finder->context, first);
        asked->paths[1] = finder->locate(finder->context, space + 1);
        /* One that is missing has still been meant, if it is written like a file. */
        const bool found[] = {is_file(asked->paths[0]), is_file(asked->paths[1])};
        const bool meant = !strchr(space + 1, ' ') && !strchr(first, ' ') && strchr(first, '.') &&
                           strchr(space + 1, '.') && !strchr(space + 1, '=');
        free(first);
        if ((found[0] && found[1]) || ((found[0] || found[1]) && meant))
            return asked->paths[0] && asked->paths[1];
    }
    return false;
}

static bool admits(const request *asked, const char *path, rgl_error *error)
{
    return !asked->finder.admit || asked->finder.admit(asked->finder.context, path, error);
}

/* A matrix for each player. In sheet=A,B the first is player 1's. */
static rgl_game *open_two(const request *asked, const char *first, const char *second,
                          rgl_error *error)
{
    const char *sheet = asked->reading.sheet, *comma = sheet ? strchr(sheet, ',') : NULL;
    const rgl_phrase before =
        rgl_phrase_of("%.*s", comma ? (int)(comma - sheet) : 0, comma ? sheet : "");
    const char *const sheets[] = {comma ? before.text : sheet, comma ? comma + 1 : sheet};
    if (!admits(asked, first, error) || !admits(asked, second, error))
        return NULL;
    return rgl_load_matrices((const char *[]){first, second}, sheets, asked->reading,
                             asked->progress, error);
}

/* A built-in game's exact name beats a file of that name, which ./NAME reaches. */
static rgl_game *open_any(request *asked, const char *path, rgl_error *error)
{
    const char *spec = asked->spec;
    const bool builtin = rgl_game_type_of(spec), exists = is_file(path);
    const bool means_file = exists ? !builtin || (strchr(spec, ' ') && !asked->reading.merge)
                                   : strpbrk(asked->bare, "./") && !(builtin && strchr(spec, '='));
    if (!exists && !builtin && find_two_files(asked))
        return open_two(asked, asked->paths[0], asked->paths[1], error);
    if (asked->reading.sheet && strchr(asked->reading.sheet, ','))
        return open_two(asked, path, path, error);
    if (!exists && is_typed_matrix(asked->bare))
        return rgl_game_parse("the matrix", asked->bare, asked->reading, error);
    if (!means_file)
        return rgl_build_game(spec, asked->progress, error);
    return admits(asked, path, error) ? rgl_load_game(path, asked->reading, asked->progress, error)
                                      : NULL;
}

rgl_game *rgl_open_game(const char *spec, rgl_finder finder, const rgl_progress *progress,
                        rgl_error *error)
{
    request asked = {spec, strdup(spec), .finder = finder, .progress = progress};
    char *name = strdup(spec), *path = NULL;
    bool ok = (asked.bare && name) || RGL_NO_MEMORY(error);
    ok = ok && take_reading(asked.bare, &asked.reading, error);
    if (ok)
        path = finder.locate(finder.context, asked.bare);
    ok = ok && (path || RGL_NO_MEMORY(error));
    rgl_game *game = ok ? open_any(&asked, path, error) : NULL;
    if (game && !game->builtin) { /* the name as typed, wherever the file was found */
        free(game->name);
        game->name = name;
        name = NULL;
    }
    free(name);
    free(path);
    free(asked.paths[0]);
    free(asked.paths[1]);
    free(asked.bare);
    return game;
}

static char *take_as_typed(void *context, const char *name)
{
    (void)context;
    return strdup(name);
}

rgl_game *rgl_game_load(const char *spec, rgl_error *error)
{
    return rgl_open_game(spec, (rgl_finder){.locate = take_as_typed}, NULL, error);
}

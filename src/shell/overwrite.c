// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/overwrite.h"

#include "games/builtin.h"
#include "shell/paths.h"
#include "store/saved.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HEAD_BYTES = 16384 };

/* The start of a file as words between spaces, line by line. That is the same whichever delimiter,
 * quotes or encoding a spreadsheet has saved it with. */
static char *first_words(const char *path)
{
    rgl_buffer words = {0};
    rgl_buffer_add(&words, " ");
    FILE *stream = fopen(path, "rb");
    for (int i = 0, byte; stream && i < HEAD_BYTES && (byte = getc(stream)) != EOF; i++) {
        if (byte == '\n' || byte == '\r')
            rgl_buffer_add(&words, " \n ");
        else if (byte < 0x80 && (isalnum(byte) || byte == '_'))
            rgl_buffer_append(&words, &(char){(char)tolower(byte)}, 1);
        else if (byte && !rgl_ends_with(rgl_buffer_text(&words), " "))
            rgl_buffer_add(&words, " ");
    }
    if (stream)
        fclose(stream);
    rgl_buffer_add(&words, " ");
    return take_text(&words);
}

static bool is_sweep_file(const char *path)
{
    char *words = first_words(path), *rest;
    bool found = false;
    for (const char *line = strtok_r(words, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        found |= strstr(line, " sweep ") && strstr(line, " status ") &&
                 strstr(line, " iteration ") && strstr(line, " exploitability ");
    free(words);
    return found;
}

/* Of the exports that can be read again: a curve, or a policy in either format. */
static bool is_export(const char *path)
{
    char *words = first_words(path);
    const bool found =
        rgl_starts_with(words, " game link p temperature ") ||
        rgl_starts_with(words, " player state action probability policy game ") ||
        (rgl_starts_with(words, "  \n game ") &&
         (strstr(words, " \n settings  \n link ") || strstr(words, " \n settings null ")));
    free(words);
    return found;
}

static bool is_among(const char *path, const string_list *paths)
{
    bool found = false;
    for (size_t i = 0; i < paths->count; i++)
        found |= is_same_file(path, paths->items[i]);
    return found;
}

/* A game's name may have two files and options, so each stretch of its words is tried. */
static bool is_named_in(const shell *sh, const char *path, const char *game)
{
    enum { MOST_WORDS = 16 };
    const char *edges[MOST_WORDS + 1] = {game};
    size_t words = 0;
    for (const char *at = game; *at && words < MOST_WORDS; at += *at == ' ')
        edges[++words] = at += strcspn(at, " ");
    bool found = false;
    for (size_t first = 0; first < words; first++) {
        const char *start = edges[first] + (first > 0);
        for (size_t last = first + 1; last <= words; last++) {
            char *name = format_text("%.*s", (int)(edges[last] - start), start),
                 *source = locate_input(sh, name);
            found |= is_same_file(path, source);
            free(source);
            free(name);
        }
    }
    return found;
}

static bool is_source_of(const shell *sh, const char *path, const rgl_game *game)
{
    return !game->builtin && is_named_in(sh, path, game->name);
}

static bool is_loaded_game(const shell *sh, const char *path)
{
    bool found = false;
    for (size_t i = 0; !found && i < sh->lab.runs.count; i++) {
        const loaded_game *shared = sh->lab.runs.items[i]->loaded;
        found = (!i || shared != sh->lab.runs.items[i - 1]->loaded) &&
                is_source_of(sh, path, shared->game);
    }
    return found;
}

static bool is_running_script(const shell *sh, const char *path)
{
    bool found = !isatty(STDIN_FILENO) && is_same_file(path, "/dev/stdin");
    for (size_t i = 0; i < sh->frames.count; i++)
        found |= sh->frames.items[i].name && is_same_file(path, sh->frames.items[i].name);
    return found;
}

/* NULL if it may go. */
static const char *work_in(const shell *sh, const char *path, file_kind written)
{
    if (access(path, R_OK) != 0)
        return "something that cannot be read";
    if (is_saved_workspace(path))
        return written == WORKSPACE_FILE ? NULL : "a saved workspace";
    if (is_sweep_file(path))
        return "a sweep's results";
    if (is_running_script(sh, path))
        return "a script that is running";
    if (is_loaded_game(sh, path))
        return written == GAME_FILE && !is_source_of(sh, path, current_game(sh)) ? NULL
                                                                                 : "a loaded game";
    if (written == WORKSPACE_FILE)
        return "something other than a workspace";
    return is_among(path, &sh->inputs) && !is_export(path) ? "what an earlier command read" : NULL;
}

static bool refuse_to_replace(shell *sh, const char *path, const char *work)
{
    return FAIL(sh, "%s holds %s, and is left as it is; choose another name", path, work);
}

bool may_overwrite(shell *sh, const char *path, file_kind written)
{
    struct stat file;
    mute_if_standard_output(sh, path);
    if (isatty(rgl_descriptor_of(path)) && (sh->host.browse || written == WORKSPACE_FILE))
        return FAIL(sh, "%s is this terminal, which that would garble; name a file", path);
    if (rgl_is_stream(path) || stat(path, &file) != 0 || !S_ISREG(file.st_mode) || !file.st_size)
        return true;
    const char *work = work_in(sh, path, written);
    return !work || refuse_to_replace(sh, path, work);
}

bool spares_game(shell *sh, const char *path, const char *game)
{
    return rgl_is_stream(path) || rgl_game_type_of(game) || !is_named_in(sh, path, game) ||
           refuse_to_replace(sh, path, "a game of these results");
}

bool spares_inputs(shell *sh, const char *path, const string_list *inputs)
{
    return rgl_is_stream(path) || !is_among(path, inputs) ||
           refuse_to_replace(sh, path, "this command's input");
}

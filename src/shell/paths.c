// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/paths.h"

#include "base/file_read.h"
#include "shell/arguments.h"
#include "store/saved.h"
#include "sweep/sweep_log.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *expand_home(const char *path)
{
    const char *home = getenv("HOME");
    return home && rgl_starts_with(path, "~/") ? format_text("%s%s", home, path + 1)
                                               : must_copy(path);
}

static char *if_it_exists(char *path)
{
    if (access(path, F_OK) == 0)
        return path;
    free(path);
    return NULL;
}

static char program[PATH_MAX];

void locate_program(const char *name)
{
    if (realpath("/proc/self/exe", program) || (strchr(name, '/') && realpath(name, program)))
        return;
    for (const char *folders = getenv("PATH"); folders; folders = strchr(folders, ':')) {
        folders += *folders == ':';
        char *candidate = format_text("%.*s/%s", (int)strcspn(folders, ":"), folders, name);
        const bool found = rgl_is_ordinary_file(candidate) && access(candidate, X_OK) == 0 &&
                           realpath(candidate, program);
        free(candidate);
        if (found)
            return;
    }
    *program = '\0';
}

/* Beside the program first, so that an installation can move and a build runs where it is. */
char *example_path(const char *name)
{
    const char *chosen = getenv("REGRETLAB_EXAMPLES");
    if (chosen && *chosen)
        return if_it_exists(format_text("%s/%s", chosen, name));
    static const char *const places[] = {"../share/regretlab", "examples", "../examples"};

    const int folder_length = (int)(rgl_base_name(program) - program);
    for (size_t i = 0; *program && i < RGL_COUNT(places); i++) {
        char *path =
            if_it_exists(format_text("%.*s%s/%s", folder_length, program, places[i], name));
        if (path)
            return path;
    }
    return if_it_exists(format_text("%s/%s", EXAMPLES_DIR, name));
}

char *find_input(const shell *sh, const char *path)
{
    char *given = expand_home(path), *found = NULL;
    if (!*given || given[0] == '/' || access(given, F_OK) == 0)
        return given;
    const char *script = sh->frames.count ? sh->frames.items[sh->frames.count - 1].name : NULL;
    if (script)
        found = if_it_exists(
            format_text("%.*s%s", (int)(rgl_base_name(script) - script), script, given));
    if (!found)
        found = example_path(given);
    if (!found)
        return given;
    free(given);
    return found;
}

char *output_path(arguments args)
{
    char *joined = join_arguments(args), *path = expand_home(joined);
    free(joined);
    return path;
}

char *input_path(const shell *sh, arguments args)
{
    char *joined = join_arguments(args), *path = find_input(sh, joined);
    free(joined);
    return path;
}

static bool is_loaded_game(const shell *sh, const struct stat *file)
{
    bool loaded = false;
    for (size_t i = 0; !loaded && i < sh->lab.runs.count; i++) {
        const rgl_game *game = sh->lab.runs.items[i]->board->game;
        char *path = find_input(sh, game->name);
        struct stat source;
        loaded = !game->builtin && stat(path, &source) == 0 && source.st_dev == file->st_dev &&
                 source.st_ino == file->st_ino;
        free(path);
    }
    return loaded;
}

void mute_if_standard_output(shell *sh, const char *path)
{
    sh->muted |= path && rgl_descriptor_of(path) == STDOUT_FILENO;
}

bool may_overwrite(shell *sh, const char *path, file_kind written)
{
    struct stat file;
    mute_if_standard_output(sh, path);
    if (isatty(rgl_descriptor_of(path)) && (sh->host.browse || written == WORKSPACE_FILE))
        return FAIL(sh, "%s is this terminal, which that would garble; name a file", path);
    if (rgl_is_stream(path) || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return true;
    const char *holds = NULL;
    if (written != WORKSPACE_FILE && is_saved_workspace(path))
        holds = "a saved workspace";
    else if (written != GAME_FILE && is_loaded_game(sh, &file))
        holds = "a loaded game";
    else if (is_sweep_file(path))
        holds = "a sweep's results";
    return !holds ||
           FAIL(sh, "%s holds %s, and is left as it is; choose another name", path, holds);
}

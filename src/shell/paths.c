// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/paths.h"

#include "base/file_read.h"
#include "shell/arguments.h"

#include <glob.h>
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

char *locate_input(const shell *sh, const char *path)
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

static void note_input(shell *sh, const char *path)
{
    bool is_new = rgl_is_ordinary_file(path);
    for (size_t i = 0; is_new && i < sh->inputs.count; i++)
        is_new = strcmp(sh->inputs.items[i], path) != 0;
    if (is_new)
        string_list_add(&sh->inputs, path);
}

char *find_input(shell *sh, const char *path)
{
    char *found = locate_input(sh, path);
    note_input(sh, found);
    return found;
}

void add_matching_files(shell *sh, const char *pattern, string_list *paths)
{
    char *path = find_input(sh, pattern);
    glob_t found = {0};
    if (rgl_is_ordinary_file(path) || glob(path, 0, NULL, &found) != 0)
        string_list_add(paths, path);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        string_list_add(paths, found.gl_pathv[i]);
        note_input(sh, found.gl_pathv[i]);
    }
    globfree(&found);
    free(path);
}

bool keeps_promise(shell *sh, const char *path, const char *endings)
{
    static const char known[] =
        ".csv .tsv .json .jsonl .xml .html .md .tex .yaml .yml .efg .nfg .gbt .game .rgl .svg "
        ".png .jpg .jpeg .gif .pdf .eps .xls .xlsx .ods .npy .npz .pkl .parquet .mat .gz .zip ";
    const char *dot = strrchr(rgl_base_name(path), '.');
    const rgl_phrase ending = rgl_phrase_of("%s ", dot ? dot : "none");
    return !strcasestr(known, ending.text) ||
           strcasestr(rgl_phrase_of("%s ", endings).text, ending.text) ||
           FAIL(sh, "that cannot be written as %s; end the name with %s%s", dot,
                strchr(endings, ' ') ? "one of " : "", endings);
}

/* Words make one name only if the last ends it, and none of the others looks like an option. */
static bool is_stray(arguments args, size_t i)
{
    static const char *const options[] = {"average", "current", "best", "csv", "json",
                                          "efg",     "nfg",     "svg",  "to",  "as"};
    if (i + 1 == args.count)
        return i && !strchr(args.words[i], '.');
    bool stray = strpbrk(rgl_base_name(args.words[i]), ".=") != NULL;
    for (size_t k = 0; k < RGL_COUNT(options); k++)
        stray |= rgl_typo_distance(args.words[i], options[k]) <= (strlen(options[k]) > 4 ? 2 : 0);
    return stray;
}

char *output_path(shell *sh, arguments args, const char *endings)
{
    for (size_t i = 0; i < args.count; i++) {
        if (is_stray(args, i)) {
            rgl_error_set(&sh->error,
                          "'%.60s' is not an option here; a file's name with spaces needs quotes",
                          args.words[i + (i + 1 < args.count && strchr(args.words[i], '.'))]);
            return NULL;
        }
    }
    char *joined = join_arguments(args),
         *path = keeps_promise(sh, joined, endings) ? expand_home(joined) : NULL;
    free(joined);
    return path;
}

char *input_path(shell *sh, arguments args)
{
    char *joined = join_arguments(args), *path = find_input(sh, joined);
    free(joined);
    return path;
}

bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

void mute_if_standard_output(shell *sh, const char *path)
{
    sh->muted |= path && rgl_descriptor_of(path) == STDOUT_FILENO;
}

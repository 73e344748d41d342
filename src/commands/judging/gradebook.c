// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/judging/gradebook.h"

#include "base/csv.h"
#include "base/file_read.h"
#include "base/file_write.h"
#include "chart/glyphs.h"
#include "formats/lines.h"
#include "shell/output.h"
#include "shell/overwrite.h"
#include "shell/paths.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_FILES = 100000, DEEPEST = 8 };

bool is_folder(const char *path)
{
    struct stat found;
    return stat(path, &found) == 0 && S_ISDIR(found.st_mode);
}

/* Letter case is ignored, and numbers go by size, so that hw9 comes before hw10. */
static int in_order(const struct dirent **left, const struct dirent **right)
{
    const char *a = (*left)->d_name, *b = (*right)->d_name;
    for (bool in_number = false; *a || *b; a++, b++) {
        const size_t digits[] = {strspn(a, "0123456789"), strspn(b, "0123456789")};
        if (!in_number && digits[0] && digits[1] && digits[0] != digits[1])
            return digits[0] < digits[1] ? -1 : 1;
        if (tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return tolower((unsigned char)*a) - tolower((unsigned char)*b);
        in_number = digits[0] > 0;
    }
    return strcmp((*left)->d_name, (*right)->d_name);
}

/* What an operating system, an archiver or an office program leaves beside people's files. */
static bool is_hidden(const char *name)
{
    return *name == '.' || rgl_starts_with(name, "~$") ||
           rgl_is_one_of(name, "__MACOSX __pycache__ Thumbs.db desktop.ini");
}

/* A folder that is empty or cannot be read gets a row of its own, so that no student goes missing.
 */
static void add_folder(const char *folder, size_t depth, gradebook *book)
{
    struct dirent **entries = NULL;
    const int count = depth < DEEPEST ? scandir(folder, &entries, NULL, in_order) : 0;
    const size_t before = book->paths.count;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char *path = format_text("%s%s%s", folder, rgl_ends_with(folder, "/") ? "" : "/", name);
        struct stat found;
        if (is_hidden(name))
            book->hidden += !rgl_is_one_of(name, ". ..");
        else if (lstat(path, &found) == 0 && S_ISDIR(found.st_mode))
            add_folder(path, depth + 1, book);
        else if (book->paths.count <= MOST_FILES &&
                 (rgl_is_ordinary_file(path) || !rgl_is_stream(path)))
            MUST_PUSH(book->paths, must_copy(path));
        free(path);
        free(entries[i]);
    }
    free(entries);
    if (depth && book->paths.count == before)
        string_list_add(&book->paths, folder);
}

/* So that marking a folder again does not mark the gradebook in it. */
static bool is_gradebook(const char *path)
{
    rgl_buffer text = {0};
    bool found = rgl_read_text(path, (size_t)64 * RGL_MEGABYTE, &text, NULL);
    rgl_csv csv = {0};
    if (found) {
        rgl_csv_open(&csv, text.bytes);
        found = rgl_csv_next(&csv, NULL) && rgl_csv_column(&csv, "file") < 2 &&
                rgl_csv_column(&csv, "error") != SIZE_MAX;
        rgl_csv_close(&csv);
    }
    rgl_buffer_free(&text);
    return found;
}

static void leave_out_gradebook(gradebook *book)
{
    size_t kept = 0;
    for (size_t i = 0; i < book->paths.count; i++) {
        char *path = book->paths.items[i];
        if (rgl_is_ordinary_file(path) && rgl_ends_with(path, ".csv") && book->paths.count > 1 &&
            is_gradebook(path))
            free(path);
        else
            book->paths.items[kept++] = path;
    }
    book->paths.count = kept;
}

static size_t shared_folder(const string_list *paths)
{
    const char *first = paths->items[0];
    size_t length = (size_t)(rgl_base_name(first) - first);
    for (size_t i = 1; i < paths->count; i++) {
        while (length && (first[length - 1] != '/' || strncmp(first, paths->items[i], length) != 0))
            length--;
    }
    return length;
}

bool open_gradebook(shell *sh, arguments files, const char *out, const char *type, gradebook *book)
{
    *book = (gradebook){.name_columns = sh->host.width * 3 / 10,
                        .out = out ? expand_home(out) : NULL,
                        .shown = new_table(sh, type),
                        .saved = {type, FORMAT_CSV}};
    string_list named = {0};
    for (size_t i = 0; i < files.count; i++)
        add_matching_files(sh, files.words[i], &named);
    for (size_t i = 0; i < named.count; i++) {
        if (is_folder(named.items[i]))
            add_folder(named.items[i], named.count > 1, book);
        else
            string_list_add(&book->paths, named.items[i]);
    }
    string_list_free(&named);
    leave_out_gradebook(book);
    if (!book->paths.count)
        return FAIL(sh, "%.200s has no files to mark", files.words[0]);
    if (book->paths.count > MOST_FILES)
        return FAIL(sh, "that is more than %s files; name the folder of one assignment",
                    rgl_grouped(MOST_FILES).text);
    for (size_t i = 0; i < book->paths.count; i++)
        free(find_input(sh, book->paths.items[i]));
    book->shared = shared_folder(&book->paths);
    if (!out)
        return true;
    const bool is_old_gradebook = rgl_is_ordinary_file(book->out) && is_gradebook(book->out);
    return (*out || FAIL(sh, "out= needs a file's name, as in out=marks.csv")) &&
           keeps_promise(sh, book->out, ".csv") && spares_inputs(sh, book->out, &book->paths) &&
           (is_old_gradebook || may_overwrite(sh, book->out, OTHER_FILE));
}

void put_file(table *rows, const gradebook *book, const char *path)
{
    const size_t columns = book->name_columns;
    put_word(rows, "file", NULL, path);
    rgl_buffer name = {0};
    add_displayable(&name, path + (strlen(path) > book->shared ? book->shared : 0), rows->ascii);
    const char *whole = rgl_buffer_text(&name), *end = whole, *mark = rows->ascii ? "..." : "…";
    const size_t start = outside_number(whole, bytes_that_fit(whole, columns * 3 / 5, false));
    while (text_columns(end) > columns - columns * 3 / 5 - text_columns(mark) ||
           outside_number(whole, (size_t)(end - whole)) != (size_t)(end - whole))
        rgl_utf8_next(&end);
    char *cut = format_text("%.*s%s%s", (int)start, whole, mark, end);
    put_word(rows, NULL, "file", text_columns(whole) > columns ? cut : whole);
    free(cut);
    rgl_buffer_free(&name);
}

rgl_phrase without_name(const char *message, const char *path)
{
    const char *rest = rgl_starts_with(message, path) ? message + strlen(path) : "";
    if (*rest != ':')
        return rgl_phrase_of("%s", message);
    return isdigit((unsigned char)rest[1]) ? rgl_phrase_of("line %s", rest + 1)
                                           : rgl_phrase_of("%s", rest + 1 + strspn(rest + 1, " "));
}

rgl_phrase footnote(gradebook *book, const char *text)
{
    if (!*text)
        return (rgl_phrase){""};
    size_t place = 0;
    while (place < book->footnotes.count && strcmp(book->footnotes.items[place], text) != 0)
        place++;
    if (place == book->footnotes.count)
        string_list_add(&book->footnotes, text);
    return rgl_phrase_of("[%zu]", place + 1);
}

void print_gradebook(shell *sh, gradebook *book)
{
    print_table(sh, &book->shown);
    book->shown = (table){0};
    for (size_t i = 0; i < book->footnotes.count; i++)
        remark(sh, "[%zu] %s", i + 1, book->footnotes.items[i]);
}

bool write_gradebook(shell *sh, const gradebook *book)
{
    if (!book->out)
        return true;
    const bool ok = write_table(sh, &book->saved, book->out);
    if (ok)
        say(sh, "wrote %s", book->out);
    return ok;
}

rgl_phrase count_marks(const gradebook *book, bool has_verdicts)
{
    rgl_phrase text =
        rgl_phrase_of("%zu of %zu files could be marked", book->marked, book->paths.count);
    if (has_verdicts)
        rgl_phrase_join(
            &text, ", and ",
            rgl_phrase_of("%zu pass%s", book->passed, book->passed == 1 ? "es" : "").text);
    if (book->hidden)
        rgl_phrase_join(&text, " ",
                        rgl_phrase_of("(hidden ones left out: %zu)", book->hidden).text);
    return text;
}

void close_gradebook(gradebook *book)
{
    string_list_free(&book->paths);
    string_list_free(&book->footnotes);
    free(book->out);
    table_free(&book->shown);
    table_free(&book->saved);
}

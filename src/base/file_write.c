// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/file_write.h"

#include "base/memory.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

/* The writer's process number and a count follow it. */
#define TEMPORARY_START ".regretlab-"

/* Such as /dev/fd/3 or /proc/self/fd/3. It looks like a link, but it is a file that is open. */
static bool names_descriptor(const char *path)
{
    const char *name = rgl_base_name(path);
    char *folder = realpath(rgl_phrase_of("%.*s.", (int)(name - path), path).text, NULL);
    const bool named = folder && *name && !name[strspn(name, "0123456789")] &&
                       rgl_ends_with(folder, "/fd") &&
                       (rgl_starts_with(folder, "/dev/") || rgl_starts_with(folder, "/proc/"));
    free(folder);
    return named;
}

/* To the name at the end of the links, which need not exist. False if they go round in a circle. */
static bool follow_links(const char *path, rgl_buffer *end)
{
    rgl_buffer_add(end, path);
    for (int links = 0; links < MOST_LINKS && !end->failed; links++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(end->bytes, target, sizeof target);
        if (length <= 0 || names_descriptor(end->bytes))
            return true;
        rgl_buffer_truncate(
            end, target[0] == '/' ? 0 : (size_t)(rgl_base_name(end->bytes) - end->bytes));
        rgl_buffer_append(end, target, (size_t)length);
    }
    errno = end->failed ? ENOMEM : ELOOP;
    return false;
}

/* The number in a name like /dev/fd/3, or -1. */
static int named_descriptor(const char *path)
{
    rgl_buffer end = {0};
    const long number = follow_links(path, &end) && names_descriptor(end.bytes)
                            ? strtol(rgl_base_name(end.bytes), NULL, 10)
                            : -1;
    rgl_buffer_free(&end);
    return number <= INT_MAX ? (int)number : -1;
}

int rgl_descriptor_of(const char *path)
{
    struct stat named, opened;
    if (strcmp(path, "-") == 0)
        return STDOUT_FILENO;
    const int candidates[] = {named_descriptor(path), STDOUT_FILENO, STDERR_FILENO};
    for (size_t i = 0; i < RGL_COUNT(candidates); i++) {
        if (stat(path, &named) == 0 && fstat(candidates[i], &opened) == 0 &&
            named.st_dev == opened.st_dev && named.st_ino == opened.st_ino)
            return candidates[i];
    }
    return -1;
}

bool rgl_is_stream(const char *path)
{
    struct stat status;
    return rgl_descriptor_of(path) >= 0 || named_descriptor(path) >= 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

void rgl_sync_folder_of(const char *path)
{
    rgl_buffer folder = {0};
    follow_links(path, &folder);
    rgl_buffer_truncate(
        &folder, (size_t)(rgl_base_name(rgl_buffer_text(&folder)) - rgl_buffer_text(&folder)));
    rgl_buffer_add(&folder, ".");
    const int descriptor = open(rgl_buffer_text(&folder), O_RDONLY);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    rgl_buffer_free(&folder);
}

/* After what has been printed so far, and without truncating anything. */
static FILE *open_stream(const char *path)
{
    const int own = rgl_descriptor_of(path);
    if (own == STDOUT_FILENO)
        return stdout;
    fflush(stdout);
    const int descriptor = own >= 0 ? dup(own) : open(path, O_WRONLY | O_APPEND | O_NOCTTY);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (!stream && descriptor >= 0)
        close(descriptor);
    return stream;
}

static bool close_stream(rgl_output *output)
{
    FILE *stream = output->stream;
    output->stream = NULL;
    return !stream || stream == stdout || fclose(stream) == 0;
}

/* A writer holds a lock, which tells on any machine that shares the folder. Its process number
 * tells where there are no locks, and in the moment before it has one. */
static void remove_if_abandoned(int folder, const char *name)
{
    char *end;
    const long process = strtol(name + strlen(TEMPORARY_START), &end, 10);
    if (process <= 0 || process > INT_MAX || *end != '-' ||
        strcmp(end + 1 + strspn(end + 1, "0123456789"), ".tmp") != 0 ||
        (process != getpid() && (kill((pid_t)process, 0) == 0 || errno != ESRCH)))
        return;
    const int descriptor = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
    if (descriptor < 0)
        return;
    if (flock(descriptor, LOCK_SH | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        unlinkat(folder, name, 0);
    close(descriptor);
}

/* Those that writers left when they were killed. */
static void clear_temporaries(const char *path, int folder_length)
{
    rgl_buffer name = {0};
    rgl_buffer_printf(&name, "%.*s.", folder_length, path);
    DIR *folder = opendir(rgl_buffer_text(&name));
    rgl_buffer_free(&name);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (rgl_starts_with(entry->d_name, TEMPORARY_START))
            remove_if_abandoned(dirfd(folder), entry->d_name);
    }
    closedir(folder);
}

/* Beside the target, because rename() is atomic only within a file system. */
static FILE *open_temporary(rgl_output *output, const struct stat *existing)
{
    const char *path = rgl_buffer_text(&output->path);
    const int folder_length = (int)(rgl_base_name(path) - path);
    clear_temporaries(path, folder_length);
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0 && attempt < 100; attempt++) {
        rgl_buffer_truncate(&output->temporary, 0);
        rgl_buffer_printf(&output->temporary, "%.*s" TEMPORARY_START "%ld-%d.tmp", folder_length,
                          path, (long)getpid(), attempt);
        descriptor = open(rgl_buffer_text(&output->temporary), O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (descriptor < 0 && errno != EEXIST)
            break;
    }
    if (descriptor < 0) {
        rgl_buffer_truncate(&output->temporary, 0);
        return NULL;
    }
    flock(descriptor, LOCK_EX | LOCK_NB);
    if (existing)
        fchmod(descriptor, existing->st_mode & 0777);
    FILE *stream = fdopen(descriptor, "wb");
    if (!stream)
        close(descriptor);
    return stream;
}

static bool fail_to_write(rgl_output *output, rgl_error *error)
{
    rgl_error_set(error, "%s", strerror(errno ? errno : EIO));
    rgl_error_prefix(error, "cannot write %s: ", rgl_buffer_text(&output->path));
    rgl_output_abandon(output);
    return false;
}

bool rgl_output_open(rgl_output *output, const char *path, rgl_error *error)
{
    *output = (rgl_output){0};
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (rgl_is_stream(path) || (exists && S_ISDIR(status.st_mode))) {
        rgl_buffer_add(&output->path, path);
        output->stream = open_stream(path);
    } else if (follow_links(path, &output->path) && (!exists || access(path, W_OK) == 0)) {
        output->stream = open_temporary(output, exists ? &status : NULL);
    }
    return output->stream || fail_to_write(output, error);
}

bool rgl_output_commit(rgl_output *output, rgl_error *error)
{
    const bool replaces = output->temporary.length > 0;
    if (fflush(output->stream) != 0 || ferror(output->stream) ||
        (replaces && fsync(fileno(output->stream)) != 0))
        return fail_to_write(output, error);
    /* Closing comes last, because it gives up the lock. */
    if ((replaces && rename(output->temporary.bytes, output->path.bytes) != 0) ||
        !close_stream(output))
        return fail_to_write(output, error);
    if (replaces)
        rgl_sync_folder_of(output->path.bytes);
    rgl_buffer_free(&output->temporary);
    rgl_buffer_free(&output->path);
    return true;
}

void rgl_output_abandon(rgl_output *output)
{
    close_stream(output);
    if (output->temporary.length)
        unlink(output->temporary.bytes);
    rgl_buffer_free(&output->temporary);
    rgl_buffer_free(&output->path);
}

bool rgl_write_file(const char *path, const rgl_buffer *contents, rgl_error *error)
{
    rgl_output output;
    if (contents->failed)
        return RGL_NO_MEMORY(error);
    if (!rgl_output_open(&output, path, error))
        return false;
    fwrite(rgl_buffer_text(contents), 1, contents->length, output.stream);
    return rgl_output_commit(&output, error);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/file_write.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Beside the target, because rename() is atomic only within a file system. */
static FILE *open_temporary(rgl_output *output, const struct stat *existing)
{
    const char *path = rgl_buffer_text(&output->path);
    const int folder_length = (int)(rgl_base_name(path) - path);
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0 && attempt < 100; attempt++) {
        rgl_buffer_truncate(&output->temporary, 0);
        rgl_buffer_printf(&output->temporary, "%.*s.regretlab-%ld-%d.tmp", folder_length, path,
                          (long)getpid(), attempt);
        descriptor = open(rgl_buffer_text(&output->temporary), O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (descriptor < 0 && errno != EEXIST)
            break;
    }
    if (descriptor < 0) {
        rgl_buffer_truncate(&output->temporary, 0);
        return NULL;
    }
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
    struct stat status, link_status;
    const bool exists = stat(path, &status) == 0;
    /* Replace what a symbolic link points to, and keep the link. */
    const bool is_link = lstat(path, &link_status) == 0 && S_ISLNK(link_status.st_mode);
    char *target = is_link ? realpath(path, NULL) : NULL;
    rgl_buffer_add(&output->path, target ? target : path);
    free(target);

    if (exists && !S_ISREG(status.st_mode))
        output->stream = fopen(path, "wb"); /* a pipe or a device cannot be replaced */
    else if (!exists || access(path, W_OK) == 0)
        output->stream = open_temporary(output, exists ? &status : NULL);
    return output->stream || fail_to_write(output, error);
}

bool rgl_output_commit(rgl_output *output, rgl_error *error)
{
    const bool replaces = output->temporary.length > 0;
    if (fflush(output->stream) != 0 || ferror(output->stream) ||
        (replaces && fsync(fileno(output->stream)) != 0))
        return fail_to_write(output, error);
    const bool closed = fclose(output->stream) == 0;
    output->stream = NULL;
    if (!closed || (replaces && rename(output->temporary.bytes, output->path.bytes) != 0))
        return fail_to_write(output, error);
    rgl_buffer_free(&output->temporary);
    rgl_buffer_free(&output->path);
    return true;
}

void rgl_output_abandon(rgl_output *output)
{
    if (output->stream)
        fclose(output->stream);
    output->stream = NULL;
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

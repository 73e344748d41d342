// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/sweep_file.h"

#include "base/file_read.h"
#include "base/file_write.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>
#include <zlib.h>

static unsigned long add_to_checksum(unsigned long checksum, const rgl_buffer *text)
{
    return crc32_z(checksum, (const unsigned char *)rgl_buffer_text(text), text->length);
}

static bool fail_to_write(const sweep_file *file, rgl_error *error)
{
    return RGL_FAIL(error, "cannot write %s: %s", file->path, strerror(errno));
}

static bool append(sweep_file *file, const rgl_buffer *text, rgl_error *error)
{
    if (text->failed)
        return RGL_NO_MEMORY(error);
    for (size_t done = 0; done < text->length;) {
        const ssize_t written = write(file->descriptor, text->bytes + done, text->length - done);
        if (written < 0 && errno != EINTR)
            return fail_to_write(file, error);
        done += written > 0 ? (size_t)written : 0;
    }
    file->checksum = add_to_checksum(file->checksum, text);
    return fsync(file->descriptor) == 0 || errno == EINVAL || fail_to_write(file, error);
}

static bool claim(sweep_file *file, rgl_error *error)
{
    sweep_file_close(file);
    file->descriptor = open(file->path, O_RDWR | O_CREAT | O_APPEND, 0666);
    if (file->descriptor < 0)
        return fail_to_write(file, error);
    if (flock(file->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return RGL_FAIL(error, "another sweep is writing %s; give each shard its own file",
                        file->path);
    rgl_sync_folder_of(file->path);
    return true;
}

bool sweep_file_tidy(sweep_file *file, const sweep_log *log, rgl_error *error)
{
    rgl_buffer text = sweep_log_text(log);
    const unsigned long checksum = add_to_checksum(0, &text);
    /* Writing puts another file in its place, which has to be claimed in turn. */
    const bool ok = checksum == file->checksum ||
                    (rgl_write_file(file->path, &text, error) && claim(file, error));
    file->checksum = checksum;
    file->has_runs = text.length > log->header.length;
    rgl_buffer_free(&text);
    return ok;
}

bool sweep_file_open(sweep_file *file, const char *path, sweep_log *log, rgl_error *error)
{
    *file = (sweep_file){.path = path, .descriptor = -1};
    rgl_buffer found = {0};
    bool ok =
        claim(file, error) && rgl_read_bytes(path, (size_t)4 * RGL_MAX_TEXT_BYTES, &found, error);
    file->checksum = add_to_checksum(0, &found);
    if (ok && !found.length)
        ok = append(file, &log->header, error);
    else if (ok && strlen(found.bytes) < found.length)
        ok = RGL_FAIL(
            error, "%s is not a sweep's file; it is left as it is, so choose another out=", path);
    else if (ok)
        ok = sweep_log_read(log, path, found.bytes, error) && sweep_file_tidy(file, log, error);
    rgl_buffer_free(&found);
    return ok;
}

bool sweep_file_append(sweep_file *file, const sweep_log *log, size_t run, rgl_error *error)
{
    rgl_buffer rows = {0};
    sweep_log_add_run(log, run, !file->has_runs, &rows);
    const bool ok = append(file, &rows, error);
    file->has_runs = true;
    rgl_buffer_free(&rows);
    return ok;
}

void sweep_file_close(sweep_file *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    file->descriptor = -1;
}

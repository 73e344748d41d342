// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/sweep_log.h"

#include "base/csv.h"
#include "base/file_read.h"
#include "base/file_write.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/* No other file has these, so they tell a sweep's file from a curve's. */
#define OWN_COLUMNS ",sweep,grid,status"
enum {
    RUN_COLUMN = 1 + RGL_FIRST_SETTINGS + 1 + FIRST_METRICS,
    ID_COLUMN,
    GRID_COLUMN,
    STATUS_COLUMN
};

static unsigned long add_to_checksum(unsigned long checksum, const void *bytes, size_t length)
{
    return length ? crc32_z(checksum, bytes, length) : checksum;
}

static bool reads_attributes(const grid *plan)
{
    bool reads = false;
    for (size_t i = 0; i < plan->runs.count; i++)
        reads |= rgl_reads_attributes(&plan->runs.items[i].settings);
    return reads;
}

/* A game file may have been edited since the sweep began, so its payoffs are part of the id. */
static void make_id(sweep_log *log, const rgl_game *const games[])
{
    unsigned long checksum = add_to_checksum(0, log->description.bytes, log->description.length);
    for (size_t i = 0; i < log->plan->games.count; i++) {
        const rgl_game *game = games[i];
        for (size_t k = game->own_attributes;
             reads_attributes(log->plan) && k < game->attributes.count; k++) {
            const rgl_attribute *added = &game->attributes.items[k];
            checksum = add_to_checksum(checksum, added->of_state.items,
                                       added->of_state.count * sizeof(uint32_t));
        }
        if (game->builtin)
            continue;
        checksum = add_to_checksum(checksum, game->nodes.items,
                                   game->nodes.count * sizeof *game->nodes.items);
        checksum =
            add_to_checksum(checksum, game->payoffs.items, game->payoffs.count * sizeof(double));
        for (size_t k = 0; k < game->entry_actions.count; k += game->players) {
            checksum = add_to_checksum(checksum, &game->entry_actions.items[k],
                                       game->players * sizeof(uint32_t));
            checksum = add_to_checksum(checksum, &game->entry_payoffs.items[k],
                                       game->players * sizeof(double));
        }
        for (size_t k = 0; k < game->outcomes.count; k++)
            checksum =
                add_to_checksum(checksum, &game->outcomes.items[k].probability, sizeof(double));
    }
    snprintf(log->id, sizeof log->id, "s%08lx", checksum);
}

/* Finds the finished runs in the text, and gives the length that holds them. */
static bool index_runs(sweep_log *log, size_t *whole_length, rgl_error *error)
{
    char *copy = must_copy(log->text.bytes);
    strrchr(copy, '\n')[1] = '\0';
    rgl_csv csv = {.rest = copy + log->header_length, .delimiter = ',', .next_line = 2};
    *whole_length = log->header_length;
    bool ok;
    while ((ok = rgl_csv_next(&csv, error)) && csv.fields.count) {
        uint64_t run;
        if (strcmp(rgl_csv_field(&csv, ID_COLUMN), log->id) != 0 ||
            !rgl_parse_count(rgl_csv_field(&csv, RUN_COLUMN), &run) || run < 1 ||
            run > log->plan->runs.count) {
            ok = RGL_FAIL(error,
                          "%s holds a different sweep (line %zu); it is left as it is, so choose "
                          "another out=",
                          log->path, csv.line);
            break;
        }
        if (*rgl_csv_field(&csv, STATUS_COLUMN)) {
            const size_t end = (size_t)(csv.rest - copy);
            log->runs[run - 1] = (logged_run){*whole_length, end - *whole_length};
            *whole_length = end;
        }
    }
    rgl_csv_close(&csv);
    free(copy);
    return ok;
}

static bool fail_to_write(const sweep_log *log, rgl_error *error)
{
    return RGL_FAIL(error, "cannot write %s: %s", log->path, strerror(errno));
}

static bool write_all(const sweep_log *log, const char *bytes, size_t length, rgl_error *error)
{
    while (length) {
        const ssize_t written = write(log->descriptor, bytes, length);
        if (written < 0 && errno != EINTR)
            return fail_to_write(log, error);
        bytes += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

static bool resume(sweep_log *log, rgl_error *error)
{
    log->descriptor = open(log->path, O_RDWR | O_CREAT | O_APPEND, 0666);
    if (log->descriptor < 0)
        return fail_to_write(log, error);

    if (flock(log->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return RGL_FAIL(error, "another sweep is writing %s; give each shard its own file",
                        log->path);

    rgl_sync_folder_of(log->path);
    rgl_buffer found = {0};
    if (!rgl_read_bytes(log->path, (size_t)4 * RGL_MAX_TEXT_BYTES, &found, error))
        return false;
    /* A file from release 1 goes on with the columns that it has. */
    const size_t first_length =
        (size_t)(strstr(log->text.bytes, OWN_COLUMNS) - log->text.bytes) + strlen(OWN_COLUMNS);
    log->has_later_columns = found.length <= first_length || found.bytes[first_length] != '\n';
    if (!log->has_later_columns) {
        log->text.bytes[first_length] = '\n';
        rgl_buffer_truncate(&log->text, log->header_length = first_length + 1);
    }
    const size_t compared = rgl_min_size(found.length, log->header_length);
    if (memcmp(rgl_buffer_text(&found), log->text.bytes, compared) != 0) {
        rgl_buffer_free(&found);
        return RGL_FAIL(error,
                        "%s is not a sweep's file, or has been edited; it is left as it is, so "
                        "choose another out=",
                        log->path);
    }
    rgl_buffer_append(&log->text, rgl_buffer_text(&found) + compared, found.length - compared);
    rgl_buffer_free(&found);
    size_t whole_length;
    if (!(!log->text.failed || RGL_NO_MEMORY(error)) || !index_runs(log, &whole_length, error))
        return false;
    rgl_buffer_truncate(&log->text, whole_length);
    if (compared < log->header_length)
        return write_all(log, log->text.bytes + compared, log->header_length - compared, error);
    return ftruncate(log->descriptor, (off_t)whole_length) == 0 || fail_to_write(log, error);
}

bool sweep_log_open(sweep_log *log, const grid *plan, const rgl_game *const games[],
                    const char *path, rgl_error *error)
{
    *log = (sweep_log){.plan = plan,
                       .path = path ? must_copy(path) : NULL,
                       .descriptor = -1,
                       .has_later_columns = true};
    log->runs = must_allocate(plan->runs.count, sizeof *log->runs);
    grid_describe(plan, &log->description);
    make_id(log, games);
    add_curve_header(&log->text, FIRST_COLUMNS);
    rgl_buffer_add(&log->text, ",run" OWN_COLUMNS);
    add_curve_header(&log->text, LATER_COLUMNS);
    rgl_buffer_add(&log->text, "\n");
    log->header_length = log->text.length;
    return log->text.failed ? RGL_NO_MEMORY(error) : !path || resume(log, error);
}

void sweep_log_format(const sweep_log *log, size_t run, const curve *points, bool diverged,
                      rgl_buffer *rows)
{
    const grid_run *planned = &log->plan->runs.items[run];
    for (size_t i = 0; i < points->count; i++) {
        add_curve_row(rows, FIRST_COLUMNS, log->plan->games.items[planned->game],
                      &planned->settings, &points->items[i]);
        rgl_buffer_printf(rows, ",%zu,%s,", run + 1, log->id);
        const bool last = i + 1 == points->count;
        rgl_csv_add_text(rows, last ? rgl_buffer_text(&log->description) : "");
        rgl_buffer_add(rows, !last ? "," : diverged ? ",diverged" : ",done");
        if (log->has_later_columns)
            add_curve_row(rows, LATER_COLUMNS, NULL, &planned->settings, &points->items[i]);
        rgl_buffer_add(rows, "\n");
    }
}

bool sweep_log_append(sweep_log *log, size_t run, const rgl_buffer *rows, rgl_error *error)
{
    const size_t start = log->text.length;
    rgl_buffer_append(&log->text, rows->bytes, rows->length);
    if (rows->failed || log->text.failed)
        return RGL_NO_MEMORY(error);
    if (log->path && !write_all(log, rows->bytes, rows->length, error))
        return false;
    if (log->path && fsync(log->descriptor) != 0 && errno != EINVAL)
        return fail_to_write(log, error);
    log->runs[run] = (logged_run){start, rows->length};
    return true;
}

bool sweep_log_sort(sweep_log *log, rgl_error *error)
{
    rgl_buffer sorted = {0};
    rgl_buffer_append(&sorted, log->text.bytes, log->header_length);
    for (size_t run = 0; run < log->plan->runs.count; run++)
        rgl_buffer_append(&sorted, log->text.bytes + log->runs[run].start, log->runs[run].length);
    const bool same = strcmp(rgl_buffer_text(&sorted), log->text.bytes) == 0;
    const bool ok = same || !log->path || rgl_write_file(log->path, &sorted, error);
    rgl_buffer_free(&log->text);
    log->text = sorted;
    return ok && (!sorted.failed || RGL_NO_MEMORY(error));
}

void sweep_log_close(sweep_log *log)
{
    if (log->descriptor >= 0)
        close(log->descriptor);
    rgl_buffer_free(&log->description);
    rgl_buffer_free(&log->text);
    free(log->runs);
    free(log->path);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "sweep/sweep_log.h"

#include "base/csv.h"
#include "game/identity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* A longer grid is written once, or else a file would grow with the square of a range. */
enum { LONGEST_REPEATED_GRID = 200 };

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
static void make_id(sweep_log *log)
{
    rgl_buffer description = {0};
    grid_describe(log->plan, &description);
    unsigned long checksum = add_to_checksum(0, description.bytes, description.length);
    rgl_buffer_free(&description);
    for (size_t i = 0; i < log->plan->games.count; i++) {
        const rgl_game *game = log->games[i];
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

void sweep_log_describe(sweep_log *log)
{
    rgl_buffer_truncate(&log->grid_cell, 0);
    grid_describe(log->plan, &log->grid_cell);
    grid_describe_left_out(log->plan, &log->grid_cell);
}

void sweep_log_open(sweep_log *log, const grid *plan, const rgl_game *const games[])
{
    *log = (sweep_log){.plan = plan, .games = games};
    log->runs = must_allocate(plan->runs.count, sizeof *log->runs);
    log->identities = must_allocate(plan->games.count, sizeof *log->identities);
    for (size_t i = 0; i < plan->games.count; i++)
        log->identities[i] = rgl_game_identity(games[i]);
    sweep_log_describe(log);
    make_id(log);
    add_curve_header(&log->header, FIRST_COLUMNS);
    rgl_buffer_add(&log->header, ",run,sweep,grid,status");
    add_curve_header(&log->header, LATER_COLUMNS);
    rgl_buffer_add(&log->header, ORIGIN_COLUMNS);
    add_curve_header(&log->header, NEWEST_COLUMNS);
    rgl_buffer_add(&log->header, "\n");
    if (log->header.failed)
        out_of_memory();
}

/* All but the foreign columns and the end of the line. */
static void add_row(const sweep_log *log, size_t run, const sample *point, const char *status,
                    logged_run *made)
{
    const grid_run *planned = &log->plan->runs.items[run];
    add_curve_row(&made->rows, FIRST_COLUMNS, log->plan->games.items[planned->game],
                  &planned->settings, point);
    rgl_buffer_printf(&made->rows, ",%zu,%s,", run + 1, log->id);
    made->grid_at = made->rows.length;
    rgl_buffer_add(&made->rows, ",");
    rgl_csv_add_text(&made->rows, status);
    add_curve_row(&made->rows, LATER_COLUMNS, NULL, &planned->settings, point);
    add_origin_cells(&made->rows, log->identities[planned->game], false);
    add_curve_row(&made->rows, NEWEST_COLUMNS, NULL, &planned->settings, point);
}

logged_run sweep_log_format(const sweep_log *log, size_t run, const curve *points, bool diverged)
{
    logged_run made = {0};
    for (size_t i = 0; i < points->count; i++) {
        const char *status = i + 1 < points->count ? "" : diverged ? "diverged" : "done";
        add_row(log, run, &points->items[i], status, &made);
        rgl_buffer_repeat(&made.rows, ",", log->foreign_columns);
        rgl_buffer_add(&made.rows, "\n");
    }
    return made;
}

void sweep_log_add_run(const sweep_log *log, size_t run, bool first_in_file, rgl_buffer *text)
{
    const logged_run *done = &log->runs[run];
    rgl_buffer_append(text, done->rows.bytes, done->grid_at);
    if (first_in_file || log->grid_cell.length <= LONGEST_REPEATED_GRID)
        rgl_csv_add_text(text, rgl_buffer_text(&log->grid_cell));
    rgl_buffer_add(text, done->rows.bytes + done->grid_at);
}

rgl_buffer sweep_log_text(const sweep_log *log)
{
    rgl_buffer text = {0};
    rgl_buffer_add(&text, log->header.bytes);
    for (size_t run = 0; run < log->plan->runs.count; run++) {
        if (log->runs[run].rows.length)
            sweep_log_add_run(log, run, text.length == log->header.length, &text);
    }
    return text;
}

typedef struct reader {
    sweep_log *log;
    rgl_csv csv;
    size_t columns, iteration, run, sweep, status, biased, figures[METRICS];
    RGL_ARRAY(size_t) foreign; /* columns */
    logged_run open;           /* the rows since the last status */
    uint64_t open_run, open_iteration;
} reader;

/* A foreign cell may be a number, which must not be marked as text. */
static void copy_cell(rgl_buffer *row, const char *field)
{
    rgl_buffer_add(row, ",");
    if (strpbrk(field, ",;\"\n"))
        rgl_csv_add_text(row, rgl_csv_unprotect(field));
    else
        rgl_buffer_add(row, field);
}

/* Columns from a later release, or from the user, are kept after this release's. */
static void keep_foreign_columns(reader *in)
{
    rgl_buffer *header = &in->log->header;
    char *names = must_copy(header->bytes);
    rgl_csv own = {.rest = names, .delimiter = ',', .next_line = 1};
    rgl_csv_next(&own, NULL);
    rgl_buffer_truncate(header, header->length - 1);
    for (size_t i = 0; i < in->columns; i++) {
        if (rgl_csv_column(&own, rgl_csv_field(&in->csv, i)) == SIZE_MAX) {
            MUST_PUSH(in->foreign, i);
            copy_cell(header, rgl_csv_field(&in->csv, i));
        }
    }
    rgl_buffer_add(header, "\n");
    in->log->foreign_columns = in->foreign.count;
    rgl_csv_close(&own);
    free(names);
}

static bool read_header(reader *in)
{
    const rgl_csv *csv = &in->csv;
    /* A spreadsheet ends its lines so, and will have rounded the figures. */
    if (strstr(csv->rest, "\r\n") || !rgl_csv_next(&in->csv, NULL))
        return false;
    in->columns = csv->fields.count;
    in->iteration = rgl_csv_column(csv, "iteration");
    in->run = rgl_csv_column(csv, "run");
    in->sweep = rgl_csv_column(csv, "sweep");
    in->status = rgl_csv_column(csv, "status");
    in->biased = rgl_csv_column(csv, "biased");
    for (size_t i = 0; i < METRICS; i++)
        in->figures[i] = rgl_csv_column(csv, rgl_figures[i]->name);
    keep_foreign_columns(in);
    return rgl_csv_column(csv, "game") == 0 && in->sweep != SIZE_MAX && in->status != SIZE_MAX &&
           in->figures[EXPLOITABILITY] != SIZE_MAX;
}

static bool read_point(const reader *in, sample *point)
{
    bool ok = rgl_parse_count(rgl_csv_field(&in->csv, in->iteration), &point->iteration);
    for (size_t i = 0; ok && i < METRICS; i++) {
        const char *field = rgl_csv_field(&in->csv, in->figures[i]);
        point->figure[i] = (double)NAN;
        ok = !*field || rgl_parse_number(field, &point->figure[i]);
    }
    return ok;
}

static void close_run(reader *in, size_t run)
{
    sweep_log *log = in->log;
    const grid_run *planned = &log->plan->runs.items[run];
    const bool biased = strcmp(rgl_csv_field(&in->csv, in->biased), "0") != 0 &&
                        average_was_biased(&planned->settings, log->games[planned->game]->players);
    rgl_buffer_free(biased ? &in->open.rows : &log->runs[run].rows);
    if (!biased)
        log->runs[run] = in->open;
    log->biased += biased;
    in->open = (logged_run){0};
}

static bool read_row(reader *in)
{
    sweep_log *log = in->log;
    uint64_t number;
    sample point;
    if (in->csv.fields.count > in->columns || !read_point(in, &point) ||
        !rgl_parse_count(rgl_csv_field(&in->csv, in->run), &number) || number < 1 ||
        number > log->plan->runs.count)
        return false;
    const size_t run = (size_t)number - 1;
    if (in->open.rows.length && (run != in->open_run || point.iteration <= in->open_iteration))
        return false;
    in->open_run = run;
    in->open_iteration = point.iteration;
    const char *status = rgl_csv_field(&in->csv, in->status);
    add_row(log, run, &point, status, &in->open);
    for (size_t i = 0; i < in->foreign.count; i++)
        copy_cell(&in->open.rows, rgl_csv_field(&in->csv, in->foreign.items[i]));
    rgl_buffer_add(&in->open.rows, "\n");
    if (in->open.rows.failed)
        out_of_memory();
    if (*status)
        close_run(in, run);
    return true;
}

/* NULL if all is well, and otherwise what is wrong with the file. */
static const char *read_rows(reader *in)
{
    if (!read_header(in))
        return "is not a sweep's file, or has been edited";
    while (rgl_csv_next(&in->csv, NULL)) {
        if (!in->csv.fields.count)
            return NULL;
        if (strcmp(rgl_csv_field(&in->csv, in->sweep), in->log->id) != 0)
            return "holds a different sweep";
        if (!read_row(in))
            break;
    }
    return "has been edited";
}

bool sweep_log_read(sweep_log *log, const char *name, char *text, rgl_error *error)
{
    if (rgl_starts_with(log->header.bytes, text))
        return true; /* it was cut off before its first row */
    char *last_end = strrchr(text, '\n');
    *(last_end ? last_end + 1 : text) = '\0';
    reader in = {.log = log, .csv = {.rest = text, .delimiter = ',', .next_line = 1}};
    const char *fault = read_rows(&in);
    if (fault)
        rgl_error_set(error, "%s %s (line %zu); it is left as it is, so choose another out=", name,
                      fault, rgl_max_size(in.csv.line, 1));
    rgl_buffer_free(&in.open.rows);
    free(in.foreign.items);
    rgl_csv_close(&in.csv);
    return !fault;
}

void sweep_log_close(sweep_log *log)
{
    for (size_t run = 0; run < log->plan->runs.count; run++)
        rgl_buffer_free(&log->runs[run].rows);
    free(log->runs);
    free(log->identities);
    rgl_buffer_free(&log->grid_cell);
    rgl_buffer_free(&log->header);
}

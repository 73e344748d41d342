// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/attribute_file.h"

#include "base/csv.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct sheet {
    const rgl_game *game;
    rgl_csv csv;
    size_t state_column, columns, line;
    rgl_attribute *attributes; /* by column; one without a name is skipped */
    const char **cells;        /* by state, then by column */
    rgl_error *error;
} sheet;

static bool read_header(sheet *in)
{
    bool alone = false;
    do {
        if (!rgl_csv_next(&in->csv, in->error))
            return false;
        if (!in->csv.fields.count)
            return RGL_FAIL(in->error, alone ? "there is no column beside state"
                                             : "no header row has a column named state");
        in->state_column =
            rgl_min_size(rgl_csv_column(&in->csv, "state"), rgl_csv_column(&in->csv, "infoset"));
        alone |= in->state_column != SIZE_MAX;
    } while (in->state_column == SIZE_MAX || in->csv.fields.count < 2);
    in->line = in->csv.line;
    if (in->game->attributes.count + in->csv.fields.count - 1 > RGL_MAX_ATTRIBUTES)
        return RGL_FAIL(in->error, "the game would have more than the limit of %d attributes",
                        RGL_MAX_ATTRIBUTES);
    in->attributes = rgl_allocate(in->csv.fields.count, sizeof *in->attributes);
    in->cells = rgl_allocate(in->game->states.count * in->csv.fields.count, sizeof *in->cells);
    if (!in->attributes || !in->cells)
        return RGL_NO_MEMORY(in->error);
    for (size_t named = 0; in->columns < in->csv.fields.count; in->columns++) {
        const rgl_attribute added = rgl_attribute_named(
            in->columns == in->state_column ? "" : rgl_csv_field(&in->csv, in->columns));
        if (*added.name && rgl_find_attribute(in->attributes, in->columns, added.name) != SIZE_MAX)
            return RGL_FAIL(in->error, "two columns are named %s", added.name);
        if (strcasecmp(added.name, "hash") == 0 || strcmp(added.name, "1") == 0)
            return RGL_FAIL(in->error, "'%s' has its own meaning in a formula; rename that column",
                            added.name);
        in->attributes[in->columns] = added;
        named += *added.name != '\0';
        if (!named && in->columns + 1 == in->csv.fields.count)
            return RGL_FAIL(in->error, "there is no column beside state");
    }
    return true;
}

static bool read_rows(sheet *in)
{
    for (size_t state; in->line = in->csv.next_line, rgl_csv_next(&in->csv, in->error);) {
        if (!in->csv.fields.count)
            return true;
        in->line = in->csv.line;
        const char *name = rgl_csv_unprotect(rgl_csv_field(&in->csv, in->state_column));
        if (!rgl_game_find_state(in->game, name, &state))
            return RGL_FAIL(in->error, "unknown state '%.100s'; 'states' lists the names", name);
        if (in->cells[state * in->columns])
            return RGL_FAIL(in->error, "state %.100s has a second row", name);
        if (in->csv.fields.count > in->columns)
            return RGL_FAIL(in->error,
                            "the row has more cells than the header; a decimal comma needs quotes");
        for (size_t column = 0; column < in->columns; column++)
            in->cells[state * in->columns + column] =
                rgl_csv_unprotect(rgl_csv_field(&in->csv, column));
    }
    return false;
}

static bool has_every_state(sheet *in)
{
    size_t missing = 0, first = 0;
    for (size_t state = in->game->states.count; state-- > 0;) {
        missing += !in->cells[state * in->columns];
        first = in->cells[state * in->columns] ? first : state;
    }
    in->line = 0;
    return !missing ||
           RGL_FAIL(in->error, "state %.100s is missing%s", rgl_game_state_name(in->game, first),
                    missing > 1 ? rgl_phrase_of(", and so are %zu more", missing - 1).text : "");
}

static bool is_blank(const char *cell)
{
    return !*cell || strcmp(cell, "none") == 0 || strcmp(cell, "NA") == 0 ||
           strcasecmp(cell, "n/a") == 0 || strcasecmp(cell, "nan") == 0;
}

/* A column is numeric if all that it holds are numbers. */
static bool fill_column(const sheet *in, size_t column)
{
    const size_t states = in->game->states.count;
    bool numeric = true;
    for (size_t state = 0; numeric && state < states; state++) {
        const char *cell = in->cells[state * in->columns + column];
        numeric = is_blank(cell) || rgl_csv_looks_numeric(cell);
    }
    for (size_t state = 0; state < states; state++) {
        const char *cell = in->cells[state * in->columns + column];
        double number = (double)NAN;
        if (is_blank(cell))
            continue;
        if (numeric && !rgl_csv_number(&in->csv, cell, &number, in->error))
            return false;
        if (!rgl_give_attribute(&in->attributes[column], state,
                                numeric ? rgl_exact(number).text : cell, number))
            return RGL_NO_MEMORY(in->error);
    }
    return rgl_settle_attribute(&in->attributes[column], states) || RGL_NO_MEMORY(in->error);
}

bool rgl_read_attributes(rgl_game *game, const char *name, char *text, rgl_error *error)
{
    sheet in = {.game = game, .error = error};
    rgl_csv_open(&in.csv, text);
    bool ok = read_header(&in) && read_rows(&in) && has_every_state(&in);
    for (size_t column = 0; ok && column < in.columns; column++)
        ok = !*in.attributes[column].name || fill_column(&in, column);
    ok = ok && (RGL_RESERVE(game->attributes, game->attributes.count + in.columns) ||
                RGL_NO_MEMORY(error));
    for (size_t column = 0; column < in.columns; column++) {
        if (ok && *in.attributes[column].name)
            game->attributes.items[game->attributes.count++] = in.attributes[column];
        else
            rgl_free_attribute(&in.attributes[column]);
    }
    if (!ok)
        rgl_locate_error(error, name, in.line);
    rgl_csv_close(&in.csv);
    free(in.attributes);
    free(in.cells);
    return ok;
}

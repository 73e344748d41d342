// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/attribute_file.h"

#include "base/number.h"
#include "formats/lines.h"
#include "formats/sheet.h"
#include "formats/state_match.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct table {
    rgl_reader *reader;
    const rgl_game *game;
    rgl_sheet sheet;
    const rgl_row *header, *end;
    size_t state_column;
    rgl_attribute *attributes; /* by column; the states' and the rows' numbers have no name */
    const rgl_row **rows;      /* by state */
} table;

static size_t find_state_column(const rgl_row *row)
{
    size_t found = SIZE_MAX;
    for (size_t i = row->count; i-- > 0;) {
        const bool usual = found != SIZE_MAX && rgl_is_one_of(row->cells[found], "state infoset");
        if (rgl_is_state_heading(row->cells[i]) && !usual)
            found = i;
    }
    return found;
}

/* Failing a heading, pandas' blank corner stands above the states. */
static bool find_header(table *in, const char *text)
{
    static const rgl_cut cuts[] = {RGL_AS_SAVED, RGL_WITHOUT_MARKUP, RGL_AT_WIDE_SPACES,
                                   RGL_AT_EVERY_SPACE};
    bool alone = false;
    for (size_t i = 0; i < RGL_COUNT(cuts); i++) {
        if (!rgl_cut_applies(in->reader, text, cuts[i]))
            continue;
        if (!rgl_cut_sheet(in->reader, text, cuts[i], &in->sheet))
            return false;
        const rgl_row *cornered = NULL;
        in->end = in->sheet.rows + in->sheet.count;
        for (in->header = in->sheet.rows; in->header < in->end; in->header++) {
            in->state_column = find_state_column(in->header);
            if (in->state_column != SIZE_MAX && in->header->count > 1)
                return true;
            alone |= in->state_column != SIZE_MAX;
            cornered = !cornered && !*in->header->cells[0] ? in->header : cornered;
        }
        in->header = cornered;
        in->state_column = 0;
        if (cornered && !alone)
            return true;
    }
    return RGL_REFUSE(in->reader, 0,
                      alone ? "there is no column beside state"
                            : "no header row has a column named state");
}

static bool is_note(const rgl_row *row)
{
    return row->count == 1 && strchr(row->cells[0], ' ') && rgl_is_prose(row->cells[0]);
}

/* A column without a heading may be empty, or number the rows. */
static bool check_unnamed(const table *in, size_t column)
{
    uint64_t number = 0, expected = 0;
    for (const rgl_row *row = in->header + 1; row < in->end; row++) {
        const char *cell = rgl_cell(row, column);
        if (!*cell || is_note(row))
            continue;
        if (!rgl_parse_count(cell, &number) ||
            (column && number != expected && (expected || number > 1)))
            return RGL_REFUSE(in->reader, in->header->line,
                              "column %zu needs a name, since it holds '%.40s'", column + 1, cell);
        expected = number + 1;
    }
    return true;
}

static bool name_columns(table *in)
{
    const rgl_row *header = in->header;
    if (in->game->attributes.count + header->count - 1 > RGL_MAX_ATTRIBUTES)
        return RGL_REFUSE(in->reader, header->line,
                          "the game would have more than the limit of %d attributes",
                          RGL_MAX_ATTRIBUTES);
    in->attributes = rgl_reader_allocate(in->reader, header->count, sizeof *in->attributes);
    size_t named = 0;
    for (size_t column = 0; in->attributes && column < header->count; column++) {
        const rgl_attribute added =
            rgl_attribute_named(column == in->state_column ? "" : header->cells[column]);
        if (*added.name && rgl_find_attribute(in->attributes, column, added.name) != SIZE_MAX)
            return RGL_REFUSE(in->reader, header->line, "two columns are named %s", added.name);
        if (rgl_is_one_of(added.name, "hash 1"))
            return RGL_REFUSE(in->reader, header->line,
                              "'%s' has its own meaning in a formula; rename that column",
                              added.name);
        if (!*added.name && column != in->state_column && !check_unnamed(in, column))
            return false;
        in->attributes[column] = added;
        named += *added.name != '\0';
    }
    return in->attributes &&
           (named || RGL_REFUSE(in->reader, header->line, "there is no column beside state"));
}

static const char *name_in(const table *in, const rgl_row *row)
{
    return rgl_csv_unprotect(rgl_cell(row, in->state_column));
}

static bool place_row(const table *in, const rgl_row *row, uint32_t first,
                      const rgl_state_match *match)
{
    if (row < in->header || (first == RGL_NONE && is_note(row))) {
        rgl_reader_set_aside(in->reader, row->line);
        return true;
    }
    if (first == RGL_NONE)
        return RGL_REFUSE(in->reader, row->line, "unknown state '%.100s'; 'states' lists the names",
                          name_in(in, row));
    if (row->count > in->header->count)
        return RGL_REFUSE(in->reader, row->line,
                          "the row has more cells than the header; a decimal comma needs quotes");
    if (row->count < in->header->count && in->sheet.spaced)
        return RGL_REFUSE(in->reader, row->line, "the row has fewer cells than the header");
    for (uint32_t state = first; state != RGL_NONE; state = match->next[state]) {
        if (in->rows[state])
            return RGL_REFUSE(in->reader, row->line, "state %.100s has a second row",
                              rgl_game_state_name(in->game, state));
        in->rows[state] = row;
    }
    return true;
}

static bool place_rows(table *in)
{
    rgl_intern names = {0};
    rgl_state_match match;
    in->rows = rgl_reader_allocate(in->reader, in->game->states.count, sizeof(rgl_row *));
    bool ok = in->rows != NULL;
    for (const rgl_row *row = in->header + 1; ok && row < in->end; row++)
        ok = rgl_intern_add_text(&names, name_in(in, row)) != RGL_NONE ||
             rgl_reader_no_memory(in->reader);
    ok = ok && rgl_match_states(in->reader, in->game, &names, &match);
    for (const rgl_row *row = in->sheet.rows; ok && row < in->end; row++) {
        if (row != in->header)
            ok = place_row(in, row,
                           row < in->header
                               ? RGL_NONE
                               : match.first[rgl_intern_find_text(&names, name_in(in, row))],
                           &match);
    }
    if (ok)
        rgl_remark_on_naming(in->reader, in->game, &names, &match);
    rgl_intern_free(&names);
    return ok;
}

static bool has_every_state(const table *in)
{
    uint32_t *missing = rgl_reader_allocate(in->reader, in->game->states.count, sizeof *missing);
    size_t count = 0;
    for (uint32_t state = 0; missing && state < in->game->states.count; state++) {
        if (!in->rows[state])
            missing[count++] = state;
    }
    return missing &&
           (!count ||
            RGL_REFUSE(in->reader, 0, "%s",
                       rgl_describe_missing(in->game, missing, count, &(size_t){0}).text));
}

static bool is_blank(const char *cell)
{
    return !*cell || strcmp(cell, "none") == 0 || strcmp(cell, "NA") == 0 ||
           rgl_is_one_of(cell, "n/a nan");
}

/* A column is numeric if all that it holds are numbers. One that mixes them with text is named. */
static bool judge_column(const table *in, size_t column, bool *numeric)
{
    const char *name = in->attributes[column].name;
    const rgl_row *text = NULL;
    size_t numbers = 0, texts = 0;
    for (size_t state = 0; state < in->game->states.count; state++) {
        const rgl_row *row = in->rows[state];
        const char *cell = rgl_cell(row, column);
        if (rgl_starts_error_cell(cell) || strcmp(cell, "(a date)") == 0)
            return RGL_REFUSE(
                in->reader, row->line,
                "column %s: '%.40s' is what a spreadsheet shows for a %s, and no value", name, cell,
                *cell == '(' ? "date" : "mistake");
        if (rgl_csv_looks_numeric(rgl_csv_unprotect(cell))) {
            numbers++;
        } else if (!is_blank(cell)) {
            texts++;
            text = text ? text : row;
        }
    }
    *numeric = !text;
    if (text && texts == 1 && numbers > 3)
        return RGL_REFUSE(in->reader, text->line,
                          "column %s: '%.40s' is not a number, as all its other cells are", name,
                          rgl_cell(text, column));
    if (text && numbers)
        rgl_reader_remark(in->reader,
                          "%s has numbers, but was read as categories because of text such as "
                          "'%.40s' on line %zu.",
                          name, rgl_cell(text, column), text->line);
    return true;
}

static bool fill_column(const table *in, size_t column)
{
    const size_t states = in->game->states.count;
    bool numeric;
    if (!judge_column(in, column, &numeric))
        return false;
    for (size_t state = 0; state < states; state++) {
        const char *cell = rgl_csv_unprotect(rgl_cell(in->rows[state], column));
        double number = (double)NAN;
        rgl_error error;
        if (is_blank(cell))
            continue;
        if (numeric && !rgl_csv_number(&in->sheet.numbers, cell, &number, &error))
            return RGL_REFUSE(in->reader, in->rows[state]->line, "%s", error.message);
        if (!rgl_give_attribute(&in->attributes[column], state,
                                numeric ? rgl_exact(number).text : cell, number))
            return rgl_reader_no_memory(in->reader);
    }
    return rgl_settle_attribute(&in->attributes[column], states) ||
           rgl_reader_no_memory(in->reader);
}

bool rgl_read_attributes(rgl_reader *reader, rgl_game *game, const char *text)
{
    table in = {reader, .game = game};
    bool ok =
        find_header(&in, text) && name_columns(&in) && place_rows(&in) && has_every_state(&in);
    const size_t columns = in.attributes ? in.header->count : 0;
    for (size_t column = 0; ok && column < columns; column++)
        ok = !*in.attributes[column].name || fill_column(&in, column);
    ok = ok && (RGL_RESERVE(game->attributes, game->attributes.count + columns) ||
                rgl_reader_no_memory(reader));
    for (size_t column = 0; column < columns; column++) {
        if (ok && *in.attributes[column].name)
            game->attributes.items[game->attributes.count++] = in.attributes[column];
        else
            rgl_free_attribute(&in.attributes[column]);
    }
    rgl_remark_on_asides(reader);
    return ok;
}

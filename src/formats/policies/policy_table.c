// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_table.h"

#include "base/number.h"
#include "formats/lines.h"
#include "formats/policies/list_order.h"
#include "formats/policies/policy_literal.h"
#include "formats/sheet.h"
#include "formats/state_match.h"

#include <string.h>

typedef enum role { NOTES, INDEX, STATE, MOVES, PLAYER, ACTION, PROBABILITY, LIST, CHOICE } role;

static const struct {
    role is;
    const char *headings;
} known_headings[] = {
    {MOVES, "history moves sequence"},
    {PLAYER, "player"},
    {ACTION, "action"},
    {PROBABILITY, "probability prob"},
    {LIST, "strategy policy probabilities probs"},
    {NOTES, "note notes comment comments description remark remarks reach visits count value ev "
            "iteration iterations sum total"},
};

typedef struct column {
    role is;
    const char *heading, *action;
    bool per_cent;
} column;

typedef struct table {
    rgl_policy_entries *entries;
    rgl_sheet sheet;
    const rgl_row *header;
    size_t width;
    column *columns;
} table;

static size_t find_column(const table *in, role wanted)
{
    size_t found = 0;
    while (found < in->width && in->columns[found].is != wanted)
        found++;
    return found < in->width ? found : SIZE_MAX;
}

static bool is_probability(const char *cell)
{
    return rgl_parse_probability(cell, &(double){0});
}

static size_t count_numbers(const rgl_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += is_probability(row->cells[i]);
    return count;
}

static bool heads_states(const rgl_row *row)
{
    bool found = rgl_is_one_of(row->cells[0], "card hand history node");
    for (size_t i = 0; i < row->count; i++)
        found |= rgl_is_state_heading(row->cells[i]);
    return found;
}

/* A header has no probabilities. Its numbers are actions, so another cell has to show what it is.
 */
static bool is_header(const table *in, const rgl_row *row)
{
    const rgl_row *next = row + 1;
    const bool has_state = heads_states(row);
    bool has_action = false;
    for (size_t i = 0; i < row->count; i++) {
        const char *cell = row->cells[i];
        if (is_probability(cell) && cell[strspn(cell, "0123456789")])
            return false;

        has_action |=
            !is_probability(cell) && row->count < 1000 && rgl_action_in(in->entries, cell);
    }
    if (row->count < 2 || next == in->sheet.rows + in->sheet.count)
        return has_state && row->count > 1;
    if (has_state && (!in->sheet.spaced || next->count >= row->count))
        return true;
    if (!count_numbers(next))
        return false;
    const bool cornerless = row->count + 1 == next->count;
    if (count_numbers(row))
        return !*row->cells[0] ||
               (cornerless && count_numbers(row) == row->count && strcmp(row->cells[0], "0") == 0 &&
                strcmp(row->cells[1], "1") == 0) ||
               rgl_is_one_of(row->cells[0], "name");
    return !*row->cells[0] ||
           ((cornerless || row->count == next->count) && (has_action || !in->sheet.spaced));
}

static role role_named(const char *heading)
{
    for (size_t i = 0; i < RGL_COUNT(known_headings); i++) {
        if (rgl_is_one_of(heading, known_headings[i].headings))
            return known_headings[i].is;
    }
    return rgl_is_state_heading(heading) ? STATE : CHOICE;
}

/* How many cells of a column, down to the next header, are of each kind. */
typedef struct census {
    size_t numbers, whole_numbers, lists, texts;
} census;

static census take_census(const table *in, size_t place)
{
    enum { ROWS_SEEN = 1000 };
    census seen = {0};
    const rgl_row *end = in->sheet.rows + in->sheet.count;
    for (const rgl_row *row = in->header + 1; row < end && row - in->header < ROWS_SEEN; row++) {
        const char *cell = row->count > 1 ? rgl_cell(row, place) : "";
        seen.numbers += is_probability(cell);
        seen.whole_numbers += *cell && !cell[strspn(cell, "0123456789")];
        seen.lists += strpbrk(cell, "[{(") != NULL;
        seen.texts += *cell && !is_probability(cell);
    }
    return seen;
}

/* A column of numbers that is not understood stays a choice, and is refused as no action. */
static void settle_roles(table *in)
{
    const bool long_form = find_column(in, ACTION) != SIZE_MAX;
    bool has_state = find_column(in, STATE) != SIZE_MAX;
    for (size_t i = 0; i < in->width; i++) {
        column *each = &in->columns[i];
        const census seen = take_census(in, i);
        const bool numbers_rows = seen.whole_numbers &&
                                  seen.whole_numbers == seen.numbers + seen.texts &&
                                  (!*each->heading || rgl_starts_with(each->heading, "Unnamed") ||
                                   rgl_is_one_of(each->heading, "index id #"));
        const bool words_follow = i + 1 < in->width && !in->columns[i + 1].action &&
                                  in->columns[i + 1].is == CHOICE && take_census(in, i + 1).texts;
        if (numbers_rows && i == 0 && (has_state || words_follow))
            each->is = INDEX;
        else if (!has_state &&
                 (each->is == MOVES || (each->is == CHOICE && (!each->action || i == 0)) ||
                  (each->is == LIST && !seen.lists)))
            each->is = STATE;
        else if ((each->is == STATE && i != find_column(in, STATE)) ||
                 (each->is == LIST && (long_form || !seen.lists)) ||
                 (each->is == CHOICE &&
                  (long_form || (!each->action && seen.texts >= seen.numbers))))
            each->is = NOTES;
        else if (each->is == PROBABILITY && !long_form)
            each->is = seen.lists ? LIST : CHOICE;
        has_state |= each->is == STATE;
    }
    /* Beside whole names, a history only repeats them. */
    const size_t state = find_column(in, STATE), moves = find_column(in, MOVES);
    if (moves != SIZE_MAX && rgl_is_state_heading(in->columns[state].heading))
        in->columns[moves].is = NOTES;
}

static void remark_on_notes(const table *in)
{
    /* This program's own files carry their settings beside the policy. */
    const bool is_own = in->width > 6 && strcmp(in->columns[5].heading, "game") == 0 &&
                        strcmp(in->columns[6].heading, "link") == 0;
    rgl_phrase notes = {""};
    for (size_t i = 0; i < in->width && !is_own; i++) {
        const census seen = in->columns[i].is == NOTES ? take_census(in, i) : (census){0};
        if (seen.numbers + seen.texts)
            rgl_phrase_join(&notes, ", ",
                            *in->columns[i].heading ? in->columns[i].heading
                                                    : rgl_phrase_of("column %zu", i + 1).text);
    }
    if (*notes.text)
        rgl_reader_remark(in->entries->reader, "Taken for notes: %.150s.", notes.text);
}

static bool read_header(table *in, const rgl_row *header)
{
    rgl_reader *reader = in->entries->reader;
    const bool is_last = header + 1 == in->sheet.rows + in->sheet.count;
    /* pandas and R print no heading above the rows' names or numbers. */
    const size_t shift = !is_last && header[1].count == header->count + 1 && *header->cells[0] &&
                         (rgl_action_in(in->entries, header->cells[0]) ||
                          (in->sheet.spaced && is_probability(header[1].cells[0])));
    in->header = header;
    in->width = header->count + shift;
    in->columns = rgl_reader_allocate(reader, in->width, sizeof *in->columns);
    for (size_t i = 0; in->columns && i < in->width; i++) {
        const char *heading = i < shift ? "" : header->cells[i - shift];
        const role named = role_named(heading);
        const char *action = named == CHOICE || !in->entries->game->builtin
                                 ? rgl_action_in(in->entries, heading)
                                 : NULL;
        in->columns[i] = (column){action && named != STATE && i ? CHOICE : named, heading, action,
                                  strchr(heading, '%')};
    }
    if (!in->columns)
        return false;
    settle_roles(in);
    if (find_column(in, STATE) == SIZE_MAX)
        return RGL_REFUSE(reader, header->line, "the header has no column named state");
    if (find_column(in, ACTION) != SIZE_MAX && find_column(in, PROBABILITY) == SIZE_MAX)
        return RGL_REFUSE(reader, header->line, "the header has no column named probability");
    remark_on_notes(in);
    return true;
}

static bool read_cell(const table *in, const rgl_row *row, size_t place, const char *state)
{
    rgl_policy_entries *entries = in->entries;
    const column *own = &in->columns[place];
    const char *cell = rgl_cell(row, place);
    if (own->is == LIST) {
        const rgl_term *list = rgl_parse_distribution(entries->reader, cell, row->line);
        return list ? rgl_add_distribution(entries, state, list)
                    : RGL_REFUSE(entries->reader, row->line,
                                 "'%.60s' is not a list of probabilities", cell);
    }
    if (own->is == CHOICE && (!*cell || rgl_is_one_of(cell, "- – — nan na n/a")))
        return true; /* not legal here */
    rgl_policy_entry entry = {.line = row->line};
    if (!rgl_parse_probability(cell, &entry.probability))
        return *cell ? RGL_REFUSE(entries->reader, row->line, "'%.60s' is not a number", cell)
                     : RGL_REFUSE(entries->reader, row->line,
                                  "a cell is empty where a number belongs");
    entry.probability /= own->per_cent && !strchr(cell, '%') ? 100 : 1;
    const char *action = own->is == PROBABILITY ? rgl_cell(row, find_column(in, ACTION))
                         : own->action          ? own->action
                                                : own->heading;
    return rgl_add_entry(entries, state, rgl_csv_unprotect(action), entry);
}

static bool read_row(const table *in, const rgl_row *row)
{
    rgl_policy_entries *entries = in->entries;
    const bool notes_last = in->columns[in->width - 1].is == NOTES;
    if (row->count > in->width && !(in->sheet.spaced && notes_last))
        return RGL_REFUSE(
            entries->reader, row->line,
            "the row has more cells than the header; a decimal comma needs quotes, or "
            "semicolons between cells");
    /* Between spaces no cell can be empty, so nothing would show which one is missing. */
    if (in->sheet.spaced && row->count + notes_last < in->width)
        return RGL_REFUSE(entries->reader, row->line, "the row has fewer cells than the header");
    const size_t moves = find_column(in, MOVES), player = find_column(in, PLAYER);
    const char *state = rgl_csv_unprotect(rgl_cell(row, find_column(in, STATE)));
    const rgl_phrase joined =
        rgl_phrase_of("%s:%s", state, moves == SIZE_MAX ? "" : rgl_cell(row, moves));
    uint64_t number;
    entries->player =
        player != SIZE_MAX && rgl_parse_count(rgl_cell(row, player), &number) && number < 100
            ? (uint32_t)number + 1
            : 0;
    for (size_t i = 0; i < in->width; i++) {
        if (in->columns[i].is >= PROBABILITY &&
            !read_cell(in, row, i, moves == SIZE_MAX ? state : joined.text))
            return false;
    }
    return true;
}

static bool repeats_header(const table *in, const rgl_row *row)
{
    const size_t last = in->header->count - 1;
    return row->count == in->header->count && !is_probability(row->cells[last]) &&
           strcmp(row->cells[0], in->header->cells[0]) == 0 && is_header(in, row);
}

static bool is_note(const table *in, const rgl_row *row)
{
    if (in->sheet.spaced)
        return row->count != in->width && rgl_is_prose(rgl_row_text(row).text) &&
               !count_numbers(row) && !strpbrk(rgl_row_text(row).text, "[{=");
    return row->count == 1 && !is_probability(row->cells[0]) && strchr(row->cells[0], ' ');
}

/* pandas prints the heading of the states on a line of its own, below the others. */
static bool lift_index_heading(table *in)
{
    for (size_t i = 1; in->sheet.spaced && i + 1 < rgl_min_size(in->sheet.count, 10); i++) {
        rgl_row *row = &in->sheet.rows[i], *header = row - 1;
        if (row->count != 1 || !rgl_is_state_heading(row->cells[0]))
            continue;
        char **cells = rgl_reader_allocate(in->entries->reader, header->count + 1, sizeof *cells);
        if (!cells)
            return false;
        cells[0] = row->cells[0];
        memcpy(cells + 1, header->cells, header->count++ * sizeof *cells);
        header->cells = cells;
        memmove(row, row + 1, (--in->sheet.count - i) * sizeof *row);
    }
    return true;
}

static rgl_verdict read_sheet(table *in)
{
    const rgl_row *row = in->sheet.rows, *end = row + in->sheet.count;
    for (; row < end && !is_header(in, row); row++) {
        if (count_numbers(row) > 1 || row - in->sheet.rows > 50)
            return RGL_NOT_THIS_FORM;
    }
    if (row == end)
        return RGL_NOT_THIS_FORM;
    /* A title may have a cell or two, but the header is the last row before the numbers. */
    while (row + 1 < end && is_header(in, row + 1) && !count_numbers(row + 1) &&
           (!heads_states(row) || heads_states(row + 1)))
        row++;
    bool ok = read_header(in, row);
    for (const rgl_row *each = in->sheet.rows;
         ok && each < end && rgl_reader_tick(in->entries->reader); each++) {

        if (each < row || (each > row && is_note(in, each)))
            ok = rgl_add_title(in->entries, rgl_row_text(each).text, each->line);
        else if (each > row)
            ok = repeats_header(in, each) ? read_header(in, each) : read_row(in, each);
    }
    in->entries->player = 0;
    return ok ? RGL_FORM_READ : RGL_FORM_REFUSED;
}

/* With a reader and entries of its own, so that a cut which fails leaves nothing behind. */
static rgl_verdict try_cut(rgl_policy_entries *tried, const char *text, rgl_cut cut)
{
    table in = {.entries = tried};
    if (!rgl_cut_applies(tried->reader, text, cut))
        return RGL_NOT_THIS_FORM;
    if (!rgl_cut_sheet(tried->reader, text, cut, &in.sheet))
        return cut == RGL_AS_SAVED && strchr(text, ',') && !strpbrk(text, "[{") ? RGL_FORM_REFUSED
                                                                                : RGL_NOT_THIS_FORM;
    return lift_index_heading(&in) ? read_sheet(&in) : RGL_FORM_REFUSED;
}

rgl_verdict rgl_read_policy_table(rgl_policy_entries *entries, const char *text)
{
    static const rgl_cut cuts[] = {RGL_AS_SAVED, RGL_WITHOUT_MARKUP, RGL_AT_WIDE_SPACES,
                                   RGL_AT_SPACES, RGL_AT_EVERY_SPACE};
    rgl_reader *reader = entries->reader;
    bool refused = false;
    for (size_t i = 0; i < RGL_COUNT(cuts) && !reader->stopped; i++) {
        rgl_reader attempt = rgl_reader_attempt(reader);
        rgl_policy_entries tried = {&attempt, .game = entries->game};
        const rgl_verdict verdict = try_cut(&tried, text, cuts[i]);
        if (verdict == RGL_FORM_READ || attempt.stopped) {
            rgl_reader_adopt(reader, &attempt);
            *entries = tried;
            entries->reader = reader;
            return reader->stopped ? RGL_FORM_REFUSED : verdict;
        }
        /* A header between spaces may be only a title above printed lines. */
        if (verdict == RGL_FORM_REFUSED && !refused && cuts[i] < RGL_AT_SPACES) {
            rgl_reader_fail(reader, attempt.line, "%s", attempt.error.message);
            refused = true;
        }
        rgl_free_entries(&tried);
        rgl_reader_free(&attempt);
    }
    return refused ? RGL_FORM_REFUSED : RGL_NOT_THIS_FORM;
}

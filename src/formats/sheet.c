// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/sheet.h"

#include "formats/latex.h"
#include "formats/lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

bool rgl_cut_applies(const rgl_reader *reader, const char *text, rgl_cut cut)
{
    if (reader->has_cells)
        return cut == RGL_AS_SAVED;
    if (rgl_is_latex(text))
        return cut == RGL_WITHOUT_MARKUP;
    return cut < RGL_AT_SPACES || strpbrk(text, cut == RGL_AT_SPACES ? " \t" : " ");
}

/* Brackets, quotes and a comma each hold a cell together. */
static size_t cell_length(const char *at, rgl_cut cut)
{
    const size_t spaces = cut == RGL_AT_WIDE_SPACES ? 2 : 1;
    const bool commas = cut == RGL_AT_SPACES_AND_COMMAS;
    size_t length = 0;
    for (char closer = 0; at[length] && at[length] != '\n' && at[length] != '\t'; length++) {
        const char now = at[length];
        const size_t gap = now == ' ' ? strspn(at + length, " ") : 0;
        const bool by_comma =
            !commas && gap && ((length && at[length - 1] == ',') || at[length + gap] == ',');
        if (!closer && ((gap >= spaces && !by_comma) || (commas && now == ',')))
            break;
        length += gap ? gap - 1 : 0;
        if (closer)
            closer = (char)(now == closer ? 0 : closer);
        else if (now == '(' || now == '[' || now == '"')
            closer = (char)(now == '(' ? ')' : now == '[' ? ']' : '"');
    }
    return length;
}

/* A faulty number counts too, so that it does not join the row's label. R's [1,] is a label. */
static bool looks_like_number(const char *cell, size_t length)
{
    return strspn(cell, "0123456789+-−–.,;/*eE%()[] ") >= length &&
           strcspn(cell, "0123456789") < length &&
           !(*cell == '[' && (cell[1] == ',' || cell[length - 2] == ','));
}

/* The words before a row's numbers are its label. A line of words alone may be a header. */
static void cut_line(const char *line, rgl_cut cut, rgl_buffer *out)
{
    const char *const between = cut == RGL_AT_SPACES_AND_COMMAS ? " \t," : " \t";
    size_t words = 0;
    bool has_number = false;
    line = rgl_skip_spaces(line);
    for (const char *at = line; *at && *at != '\n' && !has_number; at += strspn(at, between)) {
        const size_t length = rgl_max_size(cell_length(at, cut), 1);
        has_number = looks_like_number(at, length);
        words += !has_number;
        at += length;
    }
    for (size_t cell = 0; *line && *line != '\n'; cell++, line += strspn(line, between)) {
        const size_t length = rgl_max_size(cell_length(line, cut), 1);
        if (cell)
            rgl_buffer_add(out,
                           has_number && cell < words && cut != RGL_AT_EVERY_SPACE ? " " : "\t");
        rgl_buffer_append(out, line, length);
        line += length;
    }
    rgl_buffer_add(out, "\n");
}

static bool make_draft(rgl_reader *reader, const char *text, rgl_cut cut, rgl_draft *draft)
{
    if (cut == RGL_AS_SAVED)
        rgl_draft_as_saved(text, draft);
    else if (rgl_is_latex(text) ||
             (cut == RGL_WITHOUT_MARKUP && strchr(text, '&') && !strpbrk(text, "|\t")))
        return rgl_draft_latex(reader, text, draft);
    else
        rgl_draft_plain(text, true, draft);
    if (cut < RGL_AT_SPACES)
        return true;
    rgl_buffer cells = {.failed = draft->text.failed};
    for (const char *line = rgl_buffer_text(&draft->text); *line; line = rgl_next_line(line))
        cut_line(line, cut, &cells);
    rgl_buffer_free(&draft->text);
    draft->text = cells;
    return true;
}

/* A comma inside brackets parts no cells. Fields follow each other in memory, so two can join. */
static void add_cell(rgl_row *row, char *field, char delimiter)
{
    char *last = row->count ? row->cells[row->count - 1] : NULL;
    if (last && (*last == '(' || *last == '[') && !strpbrk(last, ")]") && strpbrk(field, ")]") &&
        !strpbrk(field, "([")) {
        const size_t length = strlen(last);
        last[length] = delimiter == ';' ? ';' : ',';
        memmove(last + length + 1, field, strlen(field) + 1);
    } else {
        row->cells[row->count++] = field;
    }
}

static bool add_row(rgl_reader *reader, const rgl_draft *draft, size_t first_unread,
                    rgl_sheet *sheet)
{
    const rgl_csv *csv = &sheet->numbers;
    rgl_row *row = &sheet->rows[sheet->count++];
    row->line = draft->origins.items[csv->line - 1].line;
    row->follows_gap = csv->line > first_unread;
    for (size_t line = first_unread; line < csv->line; line++) {
        if (draft->origins.items[line - 1].comment)
            row->comment = draft->origins.items[line - 1].comment;
    }
    row->cells = rgl_reader_allocate(reader, csv->fields.count, sizeof *row->cells);
    for (size_t i = 0; i < csv->fields.count && rgl_reader_tick(reader); i++)
        add_cell(row, csv->fields.items[i], csv->delimiter);
    return !reader->stopped;
}

static bool read_rows(rgl_reader *reader, const rgl_draft *draft, rgl_sheet *sheet)
{
    rgl_csv *csv = &sheet->numbers;
    for (;;) {
        const size_t first_unread = csv->next_line;
        rgl_error error;
        if (!rgl_csv_next(csv, &error))
            return RGL_REFUSE(reader, draft->origins.items[csv->line - 1].line, "%s",
                              error.message);
        if (!csv->fields.count)
            return true;
        if (!add_row(reader, draft, first_unread, sheet))
            return false;
    }
}

bool rgl_cut_sheet(rgl_reader *reader, const char *text, rgl_cut cut, rgl_sheet *sheet)
{
    rgl_draft draft = {0};
    *sheet = (rgl_sheet){.spaced = cut >= RGL_AT_SPACES};
    bool ok = make_draft(reader, text, cut, &draft) &&
              (!draft.text.failed || rgl_reader_no_memory(reader));
    char *copy =
        ok ? rgl_reader_copy(reader, rgl_buffer_text(&draft.text), draft.text.length) : NULL;
    sheet->rows = copy ? rgl_reader_allocate(reader, draft.origins.count, sizeof(rgl_row)) : NULL;
    ok = sheet->rows != NULL;
    if (ok) {
        const bool has_bars =
            cut == RGL_WITHOUT_MARKUP && strchr(copy, '\t') && !strchr(text, '\t');
        const bool tabs = sheet->spaced || reader->has_cells || has_bars || rgl_is_latex(text);
        rgl_csv_open_with(&sheet->numbers, copy, tabs ? '\t' : '\0');
        ok = read_rows(reader, &draft, sheet);
        rgl_csv_close(&sheet->numbers);
    }
    rgl_free_draft(&draft);
    return ok;
}

rgl_phrase rgl_row_text(const rgl_row *row)
{
    rgl_phrase text = {""};
    for (size_t i = 0; i < row->count && i < sizeof text.text; i++)
        rgl_phrase_join(&text, " ", row->cells[i]);
    return text;
}

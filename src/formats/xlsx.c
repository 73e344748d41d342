// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/xlsx.h"

#include "base/file_read.h"
#include "base/number.h"
#include "formats/lines.h"
#include "formats/xlsx_cells.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zip.h>

typedef struct tab {
    const char *name, *id, *part;
    bool hidden;
} tab;

typedef struct workbook {
    rgl_reader *reader;
    zip_t *archive;
    size_t unpacked;
    RGL_ARRAY(tab) tabs;
    const char *strings, *styles; /* the names of those parts, or NULL */
    rgl_xlsx_cells cells;
} workbook;

bool rgl_is_zip(const rgl_buffer *bytes)
{
    return rgl_starts_with(rgl_buffer_text(bytes), "PK\3\4");
}

/* The sizes that an archive declares may be false, so the bytes are counted as they come. */
static bool unpack(workbook *book, const char *name, rgl_buffer *part)
{
    zip_file_t *file = zip_fopen(book->archive, name, ZIP_FL_NOCASE);
    if (!file)
        return RGL_REFUSE(book->reader, 0, "the workbook is damaged: %.100s: %s", name,
                          zip_strerror(book->archive));
    const size_t limit = (size_t)RGL_MAX_UNPACKED_MEGABYTES * RGL_MEGABYTE;
    char chunk[16384];
    zip_int64_t length;
    while ((length = zip_fread(file, chunk, sizeof chunk)) > 0 && book->unpacked <= limit) {
        rgl_buffer_append(part, chunk, (size_t)length);
        book->unpacked += (size_t)length;
    }
    if (length < 0)
        rgl_reader_fail(book->reader, 0, "the workbook is damaged: %.100s: %s", name,
                        zip_file_strerror(file));
    zip_fclose(file);
    if (book->unpacked > limit)
        return RGL_REFUSE(book->reader, 0, "the workbook unpacks to more than the limit of %d MB",
                          RGL_MAX_UNPACKED_MEGABYTES);
    return length == 0 && (!part->failed || rgl_reader_no_memory(book->reader));
}

static bool parse_part(workbook *book, const char *name, rgl_xml xml)
{
    rgl_buffer part = {0};
    bool ok = unpack(book, name, &part);
    if (ok && !rgl_parse_xml(&xml, &part, NULL))
        ok = !xml.failed && RGL_REFUSE(book->reader, 0, "the workbook is damaged: %.100s: %s", name,
                                       book->reader->error.message);
    rgl_buffer_free(&part);
    return ok;
}

static const char *keep(rgl_reader *reader, const char *text)
{
    return rgl_reader_copy(reader, text, strlen(text));
}

static bool open_tab(rgl_xml *xml, const char *name, const char **attributes)
{
    workbook *book = xml->context;
    if (strcmp(name, "sheet") != 0)
        return true;
    const tab added = {keep(xml->reader, rgl_xml_attribute(attributes, "name")),
                       keep(xml->reader, rgl_xml_attribute(attributes, "id")),
                       .hidden = rgl_ends_with(rgl_xml_attribute(attributes, "state"), "hidden")};
    return (added.name && added.id && RGL_PUSH(book->tabs, added)) ||
           rgl_reader_no_memory(xml->reader);
}

/* A relationship says where in the archive a part is. */
static bool open_relationship(rgl_xml *xml, const char *name, const char **attributes)
{
    workbook *book = xml->context;
    const char *type = rgl_xml_attribute(attributes, "Type"),
               *target = rgl_xml_attribute(attributes, "Target");
    if (strcmp(name, "Relationship") != 0)
        return true;
    const char *part =
        keep(xml->reader, *target == '/' ? target + 1 : rgl_phrase_of("xl/%s", target).text);
    if (rgl_ends_with(type, "/sharedStrings"))
        book->strings = part;
    if (rgl_ends_with(type, "/styles"))
        book->styles = part;
    for (size_t i = 0; i < book->tabs.count && rgl_reader_tick(xml->reader); i++) {
        if (strcmp(book->tabs.items[i].id, rgl_xml_attribute(attributes, "Id")) == 0)
            book->tabs.items[i].part = part;
    }
    return part != NULL;
}

static bool read_contents(workbook *book)
{
    rgl_reader *reader = book->reader;
    if (zip_name_locate(book->archive, "xl/workbook.xml", ZIP_FL_NOCASE) < 0)
        return RGL_REFUSE(reader, 0,
                          "this zip archive is not an .xlsx workbook; save it as .xlsx or CSV");
    return parse_part(book, "xl/workbook.xml", (rgl_xml){reader, book, .open = open_tab}) &&
           parse_part(book, "xl/_rels/workbook.xml.rels",
                      (rgl_xml){reader, book, .open = open_relationship}) &&
           (!book->strings ||
            parse_part(book, book->strings, rgl_strings_parser(reader, &book->cells))) &&
           (!book->styles ||
            parse_part(book, book->styles, rgl_styles_parser(reader, &book->cells)));
}

static bool read_tab(workbook *book, const tab *chosen, rgl_buffer *text)
{
    if (!chosen->part)
        return RGL_REFUSE(book->reader, 0, "the workbook is damaged: sheet '%.40s' is missing",
                          chosen->name);
    return parse_part(book, chosen->part, rgl_sheet_parser(book->reader, &book->cells, text));
}

static rgl_phrase list_tabs(const workbook *book, const tab *except)
{
    rgl_phrase list = {""};
    for (size_t i = 0; i < book->tabs.count; i++) {
        if (&book->tabs.items[i] != except)
            rgl_phrase_join(&list, ", ", book->tabs.items[i].name);
    }
    return list;
}

static bool read_named_tab(workbook *book, const char *name, rgl_buffer *text)
{
    for (size_t i = 0; i < book->tabs.count; i++) {
        if (strcasecmp(book->tabs.items[i].name, name) == 0)
            return read_tab(book, &book->tabs.items[i], text);
    }
    uint64_t number;
    if (rgl_parse_count(name, &number) && number >= 1 && number <= book->tabs.count)
        return read_tab(book, &book->tabs.items[number - 1], text);
    return RGL_REFUSE(book->reader, 0, "the workbook has no sheet '%.40s'; it has %.300s", name,
                      list_tabs(book, NULL).text);
}

/* A cover sheet has words alone, or a single column. */
static bool holds_table(const rgl_buffer *text)
{
    for (const char *line = rgl_buffer_text(text); *line; line = rgl_next_line(line)) {
        const char *gap = rgl_skip_spaces(line) + strcspn(rgl_skip_spaces(line), "\t\n");
        if (*gap == '\t' && strcspn(gap, "0123456789") < rgl_line_length(gap))
            return true;
    }
    return false;
}

static bool read_first_tab(workbook *book, rgl_buffer *text)
{
    const tab *chosen = NULL;
    for (size_t i = 0; i < book->tabs.count && !holds_table(text); i++) {
        const tab *next = &book->tabs.items[i];
        rgl_buffer own = {0};
        const bool ok = next->hidden || read_tab(book, next, &own);
        if (ok && own.length && (!chosen || holds_table(&own))) {
            rgl_buffer_free(text);
            *text = own;
            chosen = next;
        } else {
            rgl_buffer_free(&own);
        }
        if (!ok)
            return false;
    }
    if (chosen && book->tabs.count > 1) {
        book->reader->choice =
            rgl_phrase_of("Sheet '%.40s' was read; sheet=NAME reads another: %.150s.", chosen->name,
                          list_tabs(book, chosen).text);
        rgl_reader_remark(book->reader, "%s", book->reader->choice.text);
    }
    return chosen || RGL_REFUSE(book->reader, 0, "no visible sheet of the workbook holds anything");
}

bool rgl_read_workbook(rgl_reader *reader, const rgl_buffer *bytes, const char *sheet,
                       rgl_buffer *text)
{
    zip_error_t problem;
    zip_error_init(&problem);
    zip_source_t *source = zip_source_buffer_create(bytes->bytes, bytes->length, 0, &problem);
    workbook book = {reader,
                     .archive = source ? zip_open_from_source(source, ZIP_RDONLY, &problem) : NULL};
    bool ok = book.archive != NULL;
    if (ok) {
        ok = read_contents(&book) &&
             (sheet ? read_named_tab(&book, sheet, text) : read_first_tab(&book, text));
        zip_discard(book.archive);
    } else {
        rgl_reader_fail(reader, 0, "the workbook is cut off or damaged: %s",
                        zip_error_strerror(&problem));
        zip_source_free(source);
    }
    zip_error_fini(&problem);
    rgl_free_xlsx_cells(&book.cells);
    free(book.tabs.items);
    return ok;
}

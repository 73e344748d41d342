// SPDX-License-Identifier: GPL-3.0-or-later
// Gambit's workbook, which is XML around the text of an .efg or .nfg file. Its other elements hold
// colours, layout and saved solutions, which are no part of the game.
#include "config.h"

#include "formats/games/formats.h"
#include "formats/lines.h"
#include "formats/xml.h"

#include <string.h>

typedef struct workbook {
    const rgl_format *format; /* of its game, once that has started */
    size_t line;
    char *text; /* of its game, once that has ended */
} workbook;

static bool open_element(rgl_xml *xml, const char *name, const char **attributes)
{
    workbook *book = xml->context;
    (void)attributes;
    if (book->format && !book->text)
        return RGL_REFUSE(xml->reader, xml->line,
                          "expected the text of the game, but found the element <%.40s>", name);
    if (!rgl_is_one_of(name, "efgfile nfgfile"))
        return true;
    if (book->format)
        return RGL_REFUSE(xml->reader, xml->line, "the workbook holds a second game");
    book->format = *name == 'e' ? &rgl_efg : &rgl_nfg;
    book->line = xml->line;
    return true;
}

static bool close_element(rgl_xml *xml, const char *name)
{
    workbook *book = xml->context;
    if (!rgl_is_one_of(name, "efgfile nfgfile"))
        return true;
    book->text = rgl_reader_copy(xml->reader, rgl_buffer_text(&xml->text), xml->text.length);
    return book->text != NULL;
}

/* A label such as "R&D" may have been saved as it is, where XML wants &amp;. */
static void escape_lone_ampersands(const char *text, rgl_buffer *escaped)
{
    static const char in_entity[] =
        "#0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    for (bool literal = false; *text; text++) {
        if (rgl_starts_with(text, literal ? "]]>" : "<![CDATA["))
            literal = !literal;
        if (*text == '&' && !literal && text[1 + strspn(text + 1, in_entity)] != ';')
            rgl_buffer_add(escaped, "&amp;");
        else
            rgl_buffer_append(escaped, text, 1);
    }
}

static bool read_game(rgl_source *source)
{
    workbook book = {0};
    rgl_xml xml = {source->reader, &book, .open = open_element, .close = close_element};
    rgl_buffer document = {0};
    escape_lone_ampersands(source->text, &document);
    const bool ok = document.failed ? rgl_reader_no_memory(source->reader)
                                    : rgl_parse_xml(&xml, &document, "UTF-8");
    rgl_buffer_free(&document);
    if (!ok) {
        source->reader->line += source->line - 1;
        return false;
    }
    if (!book.text)
        return rgl_builder_fail(
            source->builder,
            "this XML is not a Gambit workbook: it has no efgfile or nfgfile element");
    source->line += book.line - 1;
    source->text = book.text;
    if (!book.format->recognizes(rgl_skip_comments(book.text)))
        return rgl_builder_fail(source->builder, "the workbook's game does not start with %s",
                                book.format == &rgl_efg ? "EFG" : "NFG");
    return book.format->read(source);
}

static bool recognizes(const char *line)
{
    return rgl_starts_with(line, "<?xml") || rgl_starts_with(line, "<gambit") ||
           (rgl_starts_with(line, "<!") && strstr(line, "<gambit"));
}

const rgl_format rgl_gbt = {recognizes, read_game};

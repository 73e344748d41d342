// SPDX-License-Identifier: GPL-3.0-or-later
// Gambit's workbook, which is XML around the text of an .efg or .nfg file.
#include "config.h"

#include "base/text.h"
#include "formats/games/formats.h"

#include <string.h>

/* In place. XML has five named entities, and numbered ones. */
static void unescape(char *text)
{
    static const char *const names[] = {"&quot;", "&amp;", "&lt;", "&gt;", "&apos;"};
    char *out = text;
    for (const char *in = text; *in;) {
        size_t named = *in == '&' ? 0 : RGL_COUNT(names);
        while (named < RGL_COUNT(names) && !rgl_starts_with(in, names[named]))
            named++;
        char *end = NULL;
        const unsigned long code = rgl_starts_with(in, "&#") ? strtoul(in + 2 + (in[2] == 'x'),
                                                                       &end, in[2] == 'x' ? 16 : 10)
                                                             : 0;
        if (named < RGL_COUNT(names)) {
            *out++ = "\"&<>'"[named];
            in += strlen(names[named]);
        } else if (code && code <= 0x10FFFF && *end == ';') {
            rgl_buffer character = {0};
            rgl_utf8_append(&character, (uint32_t)code);
            out = (char *)memcpy(out, rgl_buffer_text(&character), character.length) +
                  character.length;
            rgl_buffer_free(&character);
            in = end + 1;
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
}

static bool read_game(rgl_source *source)
{
    const bool extensive = strstr(source->text, "<efgfile") != NULL;
    char *start = strstr(source->text, extensive ? "<efgfile" : "<nfgfile");
    if (!start)
        return rgl_builder_fail(
            source->builder,
            "this XML is not a Gambit workbook: it has no efgfile or nfgfile element");
    char *end = strstr(start, extensive ? "</efgfile" : "</nfgfile");
    if (!end)
        return rgl_builder_fail(source->builder,
                                "the file is cut off: its game element is never closed");
    *end = '\0';
    start += strcspn(start, ">");
    start += strspn(start, "> \t\n");
    const bool literal = rgl_starts_with(start, "<![CDATA[") && (end = strstr(start, "]]>"));
    if (literal) {
        *end = '\0';
        start += strlen("<![CDATA[");
    }
    for (; source->text < start; source->text++)
        source->line += *source->text == '\n';
    if (!literal)
        unescape(start);
    const rgl_format *inner = extensive ? &rgl_efg : &rgl_nfg;
    if (!inner->recognizes(start + strspn(start, " \t\n")))
        return rgl_builder_fail(source->builder, "the workbook's game does not start with %s",
                                extensive ? "EFG" : "NFG");
    return inner->read(source);
}

static bool recognizes(const char *start)
{
    return rgl_starts_with(start, "<?xml") || rgl_starts_with(start, "<gambit");
}

const rgl_format rgl_gbt = {recognizes, read_game};

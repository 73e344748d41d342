// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/xml.h"

#include <expat.h>
#include <string.h>

enum { CHUNK = 1 << 20 };

static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *rgl_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2) {
        if (strcmp(without_prefix(attributes[0]), name) == 0)
            return attributes[1];
    }
    return "";
}

static void stop(rgl_xml *xml)
{
    xml->failed = true;
    XML_StopParser(xml->parser, XML_FALSE);
}

static bool enter_tag(rgl_xml *xml)
{
    xml->line = XML_GetCurrentLineNumber(xml->parser);
    return !xml->failed && rgl_reader_tick(xml->reader) &&
           (!xml->text.failed || rgl_reader_no_memory(xml->reader));
}

static void on_open(void *context, const char *name, const char **attributes)
{
    rgl_xml *xml = context;
    if (!enter_tag(xml) || (xml->open && !xml->open(xml, without_prefix(name), attributes)))
        stop(xml);
    rgl_buffer_truncate(&xml->text, 0);
}

static void on_close(void *context, const char *name)
{
    rgl_xml *xml = context;
    if (!enter_tag(xml) || (xml->close && !xml->close(xml, without_prefix(name))))
        stop(xml);
    rgl_buffer_truncate(&xml->text, 0);
}

static void on_text(void *context, const char *text, int length)
{
    rgl_xml *xml = context;
    rgl_buffer_append(&xml->text, text, (size_t)length);
}

/* What another file would define is never fetched, and must not vanish unseen. */
static void on_unknown_entity(void *context, const char *name, int is_parameter)
{
    rgl_xml *xml = context;
    (void)is_parameter;
    rgl_reader_fail(xml->reader, XML_GetCurrentLineNumber(xml->parser),
                    "the entity &%.40s; is not defined in this file", name);
    stop(xml);
}

static int on_outside_entity(XML_Parser parser, const char *context, const char *base,
                             const char *system_id, const char *public_id)
{
    (void)parser;
    (void)context;
    (void)base;
    (void)system_id;
    (void)public_id;
    return XML_STATUS_ERROR;
}

static bool explain(const rgl_xml *xml)
{
    const enum XML_Error code = XML_GetErrorCode(xml->parser);
    const bool cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN ||
                     code == XML_ERROR_UNCLOSED_CDATA_SECTION;
    const size_t line = XML_GetCurrentLineNumber(xml->parser);
    return cut ? RGL_REFUSE(xml->reader, line, "the file is cut off: an element is never closed")
               : RGL_REFUSE(xml->reader, line, "not valid XML: %s", XML_ErrorString(code));
}

bool rgl_parse_xml(rgl_xml *xml, const rgl_buffer *document, const char *encoding)
{
    XML_Parser parser = xml->parser = XML_ParserCreate(encoding);
    if (!parser)
        return rgl_reader_no_memory(xml->reader);
    XML_SetUserData(parser, xml);
    XML_SetElementHandler(parser, on_open, on_close);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetSkippedEntityHandler(parser, on_unknown_entity);
    XML_SetExternalEntityRefHandler(parser, on_outside_entity);
    bool ok;
    size_t done = 0;
    do {
        const size_t length = rgl_min_size(document->length - done, CHUNK);
        ok = XML_Parse(parser, rgl_buffer_text(document) + done, (int)length,
                       done + length == document->length) == XML_STATUS_OK;
        done += length;
    } while (ok && done < document->length);
    ok = !xml->failed && (ok || explain(xml));
    XML_ParserFree(parser);
    rgl_buffer_free(&xml->text);
    return ok;
}

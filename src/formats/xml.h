// SPDX-License-Identifier: GPL-3.0-or-later
// XML, through Expat. Names are given without their prefix, such as the x: of x:row.
#ifndef REGRETLAB_FORMATS_XML_H
#define REGRETLAB_FORMATS_XML_H

#include "formats/reader.h"

typedef struct rgl_xml {
    rgl_reader *reader;
    void *context;
    /* Either may be NULL. One that fails tells the reader why. */
    bool (*open)(struct rgl_xml *xml, const char *name, const char **attributes);
    bool (*close)(struct rgl_xml *xml, const char *name);

    rgl_buffer text; /* since the last tag, with its entities decoded */
    size_t line;     /* of this tag, from 1 */
    void *parser;
    bool failed;
} rgl_xml;

/* `encoding` overrules what the document declares, unless it is NULL. */
bool rgl_parse_xml(rgl_xml *xml, const rgl_buffer *document, const char *encoding);
/* "" if there is none. */
const char *rgl_xml_attribute(const char **attributes, const char *name);

#endif

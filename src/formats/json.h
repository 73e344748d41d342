// SPDX-License-Identifier: GPL-3.0-or-later
// JSON, through Jansson.
#ifndef REGRETLAB_FORMATS_JSON_H
#define REGRETLAB_FORMATS_JSON_H

#include "formats/reader.h"

#include <jansson.h>

/* Allows comments and a Unicode minus. The text, which starts on `line`, is overwritten. */
json_t *rgl_parse_json(rgl_reader *reader, char *text, size_t line);

#endif

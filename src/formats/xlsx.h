// SPDX-License-Identifier: GPL-3.0-or-later
// Excel's workbooks: a zip archive of XML parts.
#ifndef REGRETLAB_FORMATS_XLSX_H
#define REGRETLAB_FORMATS_XLSX_H

#include "formats/reader.h"

/* The most that the parts which are read may unpack to, together. */
enum { RGL_MAX_UNPACKED_MEGABYTES = 256 };

bool rgl_is_zip(const rgl_buffer *bytes);
/* Writes a sheet as text: a line for each row, with tabs between cells. `sheet` is a name or a
 * number from 1. NULL takes the first visible one that holds a table. */
bool rgl_read_workbook(rgl_reader *reader, const rgl_buffer *bytes, const char *sheet,
                       rgl_buffer *text);

#endif

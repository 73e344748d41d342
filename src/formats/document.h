// SPDX-License-Identifier: GPL-3.0-or-later
// The text of a file that is to be read: a text file in any encoding, or a sheet of a workbook.
#ifndef REGRETLAB_FORMATS_DOCUMENT_H
#define REGRETLAB_FORMATS_DOCUMENT_H

#include "formats/reader.h"

/* `sheet` may be NULL. Markdown's fences are removed. The error names the file. */
bool rgl_read_document(rgl_reader *reader, const char *path, const char *sheet, rgl_buffer *text,
                       rgl_error *error);
/* The same for a file's bytes, which become its text. It reports to the reader. */
bool rgl_decode_document(rgl_reader *reader, const char *sheet, rgl_buffer *bytes);

#endif

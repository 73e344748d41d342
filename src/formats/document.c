// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/document.h"

#include "base/file_read.h"
#include "formats/lines.h"
#include "formats/xlsx.h"

#include <string.h>

static bool unpack_sheet(rgl_reader *reader, const char *sheet, rgl_buffer *bytes)
{
    rgl_buffer text = {0};
    const bool ok = rgl_read_workbook(reader, bytes, sheet, &text);
    rgl_buffer_free(bytes);
    *bytes = text;
    /* A single column may be text that was pasted there. */
    reader->has_cells = strchr(rgl_buffer_text(&text), '\t') != NULL;
    return ok;
}

bool rgl_decode_document(rgl_reader *reader, const char *sheet, rgl_buffer *bytes)
{
    if (rgl_starts_with(rgl_buffer_text(bytes), "\xD0\xCF\x11\xE0"))
        return RGL_REFUSE(reader, 0,
                          "this is an .xls workbook, or one with a password; save it as .xlsx or "
                          "CSV, without one");
    if (sheet && !rgl_is_zip(bytes))
        return RGL_REFUSE(reader, 0, "sheet= is for an .xlsx workbook, and this file is not one");
    if (rgl_is_zip(bytes) && !unpack_sheet(reader, sheet, bytes))
        return false;
    return rgl_decode_text(bytes, &reader->error) &&
           (rgl_remove_fences(bytes) || rgl_reader_no_memory(reader));
}

bool rgl_read_document(rgl_reader *reader, const char *path, const char *sheet, rgl_buffer *text,
                       rgl_error *error)
{
    if (!rgl_read_bytes(path, RGL_MAX_TEXT_BYTES, text, error))
        return false;
    if (rgl_decode_document(reader, sheet, text))
        return true;
    rgl_reader_report(reader, path, error);
    rgl_buffer_free(text);
    return false;
}

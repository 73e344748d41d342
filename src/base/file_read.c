// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/file_read.h"

#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool read_stream(FILE *stream, size_t limit, rgl_buffer *bytes, rgl_error *error)
{
    struct stat status;
    bool too_large = fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode) &&
                     (uintmax_t)status.st_size > limit;
    char chunk[16384];
    size_t length = sizeof chunk;
    while (!too_large && !bytes->failed && length == sizeof chunk) {
        length = fread(chunk, 1, sizeof chunk, stream);
        if (ferror(stream))
            return RGL_FAIL(error, "%s", strerror(errno));
        rgl_buffer_append(bytes, chunk, length);
        too_large = bytes->length > limit;
    }
    if (too_large)
        return RGL_FAIL(error, "the file is larger than the limit of %zu MB", limit / RGL_MEGABYTE);
    return !bytes->failed || RGL_NO_MEMORY(error);
}

bool rgl_read_bytes(const char *path, size_t limit, rgl_buffer *bytes, rgl_error *error)
{
    FILE *stream = fopen(path, "rb");
    const bool ok =
        stream ? read_stream(stream, limit, bytes, error) : RGL_FAIL(error, "%s", strerror(errno));
    if (stream)
        fclose(stream);
    if (!ok) {
        rgl_error_prefix(error, "%s: ", path);
        rgl_buffer_free(bytes);
    }
    return ok;
}

/* NULL unless the text is in a wide encoding. Without a mark, its zero bytes give UTF-16 away. */
static const char *wide_encoding(const rgl_buffer *text)
{
    const unsigned char *bytes = (const unsigned char *)text->bytes;
    if (text->length >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (text->length >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (text->length < 2)
        return NULL;
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

static bool convert(rgl_buffer *text, const char *encoding, rgl_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return RGL_FAIL(error, "this system cannot read %s; save the file as UTF-8", encoding);
    rgl_buffer converted = {0};
    char *input = text->bytes;
    size_t left = text->length;
    bool ok = true;
    while (ok && left) {
        char chunk[16384], *output = chunk;
        size_t room = sizeof chunk;
        if (iconv(converter, &input, &left, &output, &room) == (size_t)-1 && errno != E2BIG)
            ok = RGL_FAIL(error, "not text in UTF-8 or %s: it is cut off or damaged", encoding);
        rgl_buffer_append(&converted, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    rgl_buffer_free(text);
    *text = converted;
    return ok && (!text->failed || RGL_NO_MEMORY(error));
}

static void normalize(rgl_buffer *text)
{
    char *out = text->bytes;
    for (const char *in = text->bytes; *in;) {
        const char *start = in;
        const uint32_t character = rgl_utf8_next(&in);
        const bool dos_end_mark = character == 0x1A && !*in;
        const char *colour_end =
            character == 0x1B && *in == '[' ? in + 1 + strspn(in + 1, "0123456789;") : "";
        if (*colour_end == 'm') {
            in = colour_end + 1;
        } else if (character == '\r') {
            *out++ = '\n';
            in += *in == '\n';
        } else if (character == 0xA0 || character == 0x202F) {
            *out++ = ' ';
        } else if (character != 0xFEFF && !dos_end_mark) {
            while (start < in)
                *out++ = *start++;
        }
    }
    rgl_buffer_truncate(text, (size_t)(out - text->bytes));
}

bool rgl_decode_text(rgl_buffer *text, rgl_error *error)
{
    rgl_buffer_add(text, "");
    if (text->failed)
        return RGL_NO_MEMORY(error);
    const char *encoding = wide_encoding(text);
    if (encoding && !convert(text, encoding, error))
        return false;
    if (rgl_starts_with(text->bytes, "PK\3\4"))
        return RGL_FAIL(error, "this is a workbook or a zip archive, not text; save it as CSV");
    if (strlen(text->bytes) != text->length)
        return RGL_FAIL(error, "this is a binary file, not text");
    if (!rgl_utf8_valid(text->bytes)) {
        if (rgl_starts_with(text->bytes, "\xEF\xBB\xBF"))
            return RGL_FAIL(error, "marked as UTF-8, but it is cut off or damaged");
        if (!convert(text, "WINDOWS-1252", error))
            return false;
    }
    normalize(text);
    return true;
}

bool rgl_read_text(const char *path, size_t limit, rgl_buffer *text, rgl_error *error)
{
    if (!rgl_read_bytes(path, limit, text, error))
        return false;
    if (rgl_decode_text(text, error))
        return true;
    rgl_error_prefix(error, "%s: ", path);
    rgl_buffer_free(text);
    return false;
}

bool rgl_is_ordinary_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

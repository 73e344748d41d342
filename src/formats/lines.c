// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/lines.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

size_t rgl_line_length(const char *line)
{
    return strcspn(line, "\n");
}

const char *rgl_next_line(const char *line)
{
    line += rgl_line_length(line);
    return *line ? line + 1 : line;
}

const char *rgl_skip_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

size_t rgl_count_lines(const char *from, const char *end)
{
    size_t count = 0;
    for (; from < end; from++)
        count += *from == '\n';
    return count;
}

bool rgl_starts_with_word(const char *text, const char *word)
{
    const size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && !isalnum((unsigned char)text[length]) &&
           text[length] != '_';
}

bool rgl_is_among(const char *text, size_t length, const char *list)
{
    while (*list) {
        const size_t word = strcspn(list, " ");
        if (word == length && strncasecmp(text, list, length) == 0)
            return true;
        list = rgl_skip_spaces(list + word);
    }
    return false;
}

bool rgl_is_one_of(const char *text, const char *list)
{
    return rgl_is_among(text, strlen(text), list);
}

size_t rgl_letter_length(const char *text)
{
    if ((unsigned char)*text < 0x80)
        return isalpha((unsigned char)*text) ? 1 : 0;
    const char *next = text;
    const uint32_t character = rgl_utf8_next(&next);
    const bool is_symbol = character < 0xC0 || character == 0xD7 || character == 0xF7 ||
                           (character >= 0x2000 && character < 0x2C00);
    return is_symbol ? 0 : (size_t)(next - text);
}

bool rgl_has_letter(const char *text, size_t length)
{
    for (const char *at = text; at < text + length; rgl_utf8_next(&at)) {
        if (rgl_letter_length(at))
            return true;
    }
    return false;
}

bool rgl_starts_error_cell(const char *text)
{
    if (*text != '#')
        return rgl_starts_with(text, "Err:5");
    const size_t name = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return (name >= 3 && (text[1 + name] == '!' || text[1 + name] == '?')) ||
           rgl_starts_with_word(text, "#N/A") || rgl_starts_with_word(text, "#NV");
}

bool rgl_starts_comment(const char *text)
{
    return (*text == '#' && !rgl_starts_error_cell(text)) || *text == '%' ||
           (text[0] == '/' && text[1] == '/');
}

bool rgl_starts_late_comment(const char *text)
{
    if (!rgl_starts_comment(text))
        return false;
    const char *rest = rgl_skip_spaces(text + strspn(text, "%/"));
    return *text == '#' || (*rest != '*' && rgl_has_letter(rest, rgl_line_length(rest)));
}

const char *rgl_skip_comments(const char *text)
{
    for (;;) {
        text += strspn(text, " \t\n\f\v");
        const char *close = text[0] == '/' && text[1] == '*' ? strstr(text + 2, "*/") : NULL;
        if (close)
            text = close + 2;
        else if (rgl_starts_comment(text))
            text += rgl_line_length(text);
        else
            return text;
    }
}

/* Two numbers with nothing but a separator between them. */
static bool has_run_of_numbers(const char *line, const char *end)
{
    for (const char *at = line; at < end; at++) {
        if (!isdigit((unsigned char)*at))
            continue;
        const size_t gap = strspn(at + 1, " \t,;|&()[]\"");
        const char *next = at + 1 + gap;
        if (gap && isdigit((unsigned char)next[*next == '-']))
            return true;
    }
    return false;
}

static size_t count_words(const char *line, const char *end)
{
    size_t words = 0;
    for (const char *at = line; at < end; at = rgl_skip_spaces(at)) {
        const size_t length = strcspn(at, " \t\n");
        words += rgl_has_letter(at, length) && !isdigit((unsigned char)at[*at == '-']);
        at += length;
    }
    return words;
}

bool rgl_is_prose(const char *line)
{
    const char *end = line + rgl_line_length(line);
    /* A sentence may hold a date, but a row has no more words than its label. */
    const size_t needed = has_run_of_numbers(line, end) ? 3 : 1;
    return count_words(line, end) >= needed;
}

static bool is_fence(const char *line)
{
    line = rgl_skip_spaces(line);
    if (!rgl_starts_with(line, "```") && !rgl_starts_with(line, "~~~"))
        return false;
    line = rgl_skip_spaces(line + strspn(line, "`~"));
    /* Only a language's name may follow. */
    const char *rest = isalpha((unsigned char)*line) ? line + strcspn(line, " \t\n,;[(") : line;
    return rgl_line_length(rgl_skip_spaces(rest)) == 0;
}

/* A table or a list of numbers is data, wherever it stands. */
static bool is_commentary(const char *line)
{
    for (const char *at = line; *at && *at != '\n'; at++) {
        if (*at == '|' || (*at == '[' && at[1] && strchr("[(-0123456789", at[1])))
            return false;
    }
    return rgl_is_prose(line);
}

bool rgl_remove_fences(rgl_buffer *text)
{
    rgl_buffer_add(text, "");
    if (text->failed)
        return false;
    if (!strstr(text->bytes, "```") && !strstr(text->bytes, "~~~"))
        return true;
    size_t fences = 0;
    for (const char *line = text->bytes; *line; line = rgl_next_line(line))
        fences += is_fence(line);
    rgl_buffer plain = {0};
    bool inside = false;
    for (const char *line = text->bytes; *line; line = rgl_next_line(line)) {
        const size_t length = rgl_line_length(line);
        if (is_fence(line)) {
            inside = !inside;
        } else {
            if (fences && fences % 2 == 0 && !inside && is_commentary(line))
                rgl_buffer_add(&plain, "# ");
            rgl_buffer_append(&plain, line, length);
        }
        rgl_buffer_add(&plain, "\n");
    }
    rgl_buffer_free(text);
    *text = plain;
    return !text->failed;
}

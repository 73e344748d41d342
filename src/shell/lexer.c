// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/lexer.h"

#include "base/text.h"

#include <string.h>

/* The quote that closes this character, or 0. Word processors curl their quotes. */
static uint32_t closing_quote(uint32_t character, const rgl_buffer *word)
{
    if (character == '"' || character == 0x201C)
        return character == '"' ? '"' : 0x201D;
    /* Inside a word a single quote is an apostrophe. */
    const bool may_open = !word->length || strchr("=,", word->bytes[word->length - 1]);
    if (may_open && (character == '\'' || character == 0x2018))
        return character == '\'' ? '\'' : 0x2019;
    return 0;
}

static bool skip_continuation(lexer *in)
{
    if (!rgl_starts_with(in->at, "\\\n"))
        return false;
    in->at += 2;
    in->line++;
    return true;
}

/* A semicolon in [2 -1; -3 4] ends a row, and not the command. 0 if no such matrix starts here. */
static size_t matrix_length(const char *at)
{
    const size_t length = 1 + strspn(at + 1, "0123456789+-./eE,; ");
    return at[length] == ']' && memchr(at, ';', length) ? length + 1 : 0;
}

static bool read_word(lexer *in, rgl_buffer *word, rgl_error *error)
{
    uint32_t closing = 0;
    while (*in->at && *in->at != '\n' && (closing || !strchr(" \t;#", *in->at))) {
        if (skip_continuation(in)) {
            in->at += closing ? strspn(in->at, " \t") : 0;
            continue;
        }
        /* Any other backslash stands for itself, as in a Windows path. */
        const bool escaped = in->at[0] == '\\' && in->at[1] && strchr(" \"';#\\", in->at[1]);
        in->at += escaped;
        const size_t matrix = *in->at == '[' && !closing ? matrix_length(in->at) : 0;
        rgl_buffer_append(word, in->at, matrix);
        in->at += matrix;
        if (matrix)
            continue;
        const char *start = in->at;
        const uint32_t character = rgl_utf8_next(&in->at);
        if (!escaped && closing && character == closing)
            closing = 0;
        else if (escaped || closing || !(closing = closing_quote(character, word)))
            rgl_buffer_append(word, start, (size_t)(in->at - start));
    }
    return !closing || RGL_FAIL(error, "a quote is never closed");
}

bool next_command(lexer *in, string_list *words, rgl_error *error)
{
    while (*in->at) {
        if (!words->count)
            in->command_line = in->line;
        if (*in->at == ' ' || *in->at == '\t') {
            in->at++;
        } else if (*in->at == '#') {
            in->at += strcspn(in->at, "\n");
        } else if (*in->at == ';' || *in->at == '\n') {
            in->line += *in->at++ == '\n';
            if (words->count)
                break;
        } else if (!skip_continuation(in)) {
            rgl_buffer word = {0};
            const bool ok = read_word(in, &word, error);
            string_list_add(words, rgl_buffer_text(&word));
            rgl_buffer_free(&word);
            if (!ok)
                return false;
        }
    }
    return true;
}

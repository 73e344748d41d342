// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

uint32_t rgl_utf8_next(const char **text)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return RGL_BAD_CHARACTER;
    const unsigned extra = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    uint32_t character = bytes[0] & (0x3FU >> extra);
    for (unsigned i = 1; i <= extra; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return RGL_BAD_CHARACTER;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (character < smallest[extra] || character > 0x10FFFF || surrogate)
        return RGL_BAD_CHARACTER;
    *text += extra;
    return character;
}

void rgl_utf8_append(rgl_buffer *buffer, uint32_t character)
{
    static const unsigned char lead[] = {0, 0xC0, 0xE0, 0xF0};
    const size_t extra = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    unsigned char bytes[4];
    for (size_t i = extra; i > 0; i--, character >>= 6)
        bytes[i] = (unsigned char)(0x80 | (character & 0x3F));
    bytes[0] = (unsigned char)(lead[extra] | character);
    rgl_buffer_append(buffer, bytes, extra + 1);
}

bool rgl_utf8_valid(const char *text)
{
    while (*text) {
        const char *start = text;
        if (rgl_utf8_next(&text) == RGL_BAD_CHARACTER && text == start + 1)
            return false;
    }
    return true;
}

bool rgl_is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069) || character == 0xFFFE ||
           character == 0xFFFF;
}

bool rgl_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool rgl_ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && strcasecmp(text + length - suffix_length, suffix) == 0;
}

char *rgl_trim(char *text)
{
    static const char space[] = " \t\r\n";
    text += strspn(text, space);
    size_t length = strlen(text);
    while (length && strchr(space, text[length - 1]))
        text[--length] = '\0';
    return text;
}

const char *rgl_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *rgl_word(rgl_words words, size_t index)
{
    const void *entry = (const char *)words.first + index * words.stride;
    return *(const char *const *)entry;
}

rgl_phrase rgl_phrase_of(const char *format, ...)
{
    rgl_phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

void rgl_phrase_join(rgl_phrase *phrase, const char *separator, const char *text)
{
    *phrase = rgl_phrase_of("%s%s%s", phrase->text, *phrase->text && *text ? separator : "", text);
}

rgl_phrase rgl_list_words(rgl_words words)
{
    rgl_phrase list = {""};
    for (size_t i = 0; i < words.count; i++)
        rgl_phrase_join(&list, i + 1 < words.count ? ", " : " or ", rgl_word(words, i));
    return list;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edit distance, with a swap of neighbours as one edit. */
size_t rgl_typo_distance(const char *typed, const char *word)
{
    enum { LONGEST = 40 };
    const size_t rows = strlen(typed), columns = strlen(word);
    if (rows > LONGEST || columns > LONGEST)
        return SIZE_MAX;
    size_t edits[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j) {
                best = rgl_min_size(edits[i - 1][j], edits[i][j - 1]) + 1;
                best = rgl_min_size(best,
                                    edits[i - 1][j - 1] + !same_letter(typed[i - 1], word[j - 1]));
            }
            if (i > 1 && j > 1 && same_letter(typed[i - 1], word[j - 2]) &&
                same_letter(typed[i - 2], word[j - 1]))
                best = rgl_min_size(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    const size_t tolerated = rows < 2 ? 0 : rows < 5 ? 1 : 2;
    return edits[rows][columns] <= tolerated ? edits[rows][columns] : SIZE_MAX;
}

static bool report_unknown(rgl_words words, const char *kind, const char *typed, rgl_error *error)
{
    size_t nearest = 0, least = SIZE_MAX;
    for (size_t i = 0; i < words.count; i++) {
        const size_t distance = rgl_typo_distance(typed, rgl_word(words, i));
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    enum { MOST_LISTED = 20 };
    rgl_phrase advice =
        rgl_phrase_of("'help%s' lists them", strcmp(kind, "setting") == 0 ? " settings" : "");
    if (least != SIZE_MAX)
        advice = rgl_phrase_of("did you mean '%s'?", rgl_word(words, nearest));
    else if (words.count <= MOST_LISTED)
        advice = rgl_phrase_of("choose %s", rgl_list_words(words).text);
    return RGL_FAIL(error, "unknown %s '%.60s'; %s", kind, typed, advice.text);
}

bool rgl_match_word(rgl_words words, const char *kind, const char *typed, size_t *index,
                    rgl_error *error)
{
    const char *matches[12];
    size_t count = 0, found = 0;
    for (size_t i = 0; i < words.count && *typed; i++) {
        const char *word = rgl_word(words, i);
        if (strcasecmp(word, typed) == 0) {
            *index = i;
            return true;
        }
        if (strncasecmp(word, typed, strlen(typed)) == 0 && count < RGL_COUNT(matches)) {
            matches[count++] = word;
            found = i;
        }
    }
    if (count == 1) {
        *index = found;
        return true;
    }
    if (!error) /* looking for what was meant takes time */
        return false;
    return count == 0 ? report_unknown(words, kind, typed, error)
                      : RGL_FAIL(error, "ambiguous %s '%s': it could be %s", kind, typed,
                                 rgl_list_words((rgl_words){matches, count, sizeof *matches}).text);
}

bool rgl_match_older_first(rgl_words words, const char *newer, const char *kind, const char *typed,
                           size_t *index, rgl_error *error)
{
    if (rgl_match_word(words, kind, typed, index, NULL))
        return true;
    const rgl_phrase listed = rgl_phrase_of(" %s ", newer);
    size_t matches = 0;
    for (size_t i = 0; *typed && i < words.count; i++) {
        const char *word = rgl_word(words, i);
        if (strncasecmp(word, typed, strlen(typed)) == 0 &&
            !strstr(listed.text, rgl_phrase_of(" %s ", word).text)) {
            matches++;
            *index = i;
        }
    }
    return matches == 1 || rgl_match_word(words, kind, typed, index, error);
}

const char *rgl_option_value(const char *word, const char *key)
{
    const size_t length = strlen(key);
    return strncasecmp(word, key, length) == 0 && word[length] == '=' ? word + length + 1 : NULL;
}

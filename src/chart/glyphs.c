// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "chart/glyphs.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

static const char *ascii_form(uint32_t character)
{
    static const struct {
        const wchar_t *characters;
        const char *form;
    } forms[] = {
        {L"τ", "tau"}, {L"ε", "eps"},      {L"Σ", "sum"}, {L"×", "x"},    {L"·│", "|"},
        {L"─−–", "-"}, {L"┌┐└┘┬┼┤├", "+"}, {L"→", "->"},  {L"≤", "<="},   {L"≠", "!="},
        {L"±", "+-"},  {L"…", "..."},      {L"█", "#"},   {L"▓", "%"},    {L"▒", "="},
        {L"░", "."},   {L"←", "Left"},     {L"↑", "Up"},  {L"↓", "Down"}, {L"‘’", "'"},
        {L"“”", "\""},
    };
    for (size_t i = 0; i < RGL_COUNT(forms); i++) {
        if (wcschr(forms[i].characters, (wchar_t)character))
            return forms[i].form;
    }
    return "?";
}

void add_displayable(rgl_buffer *out, const char *text, bool ascii)
{
    while (*text) {
        const uint32_t character = rgl_utf8_next(&text);
        if (character == '\t' || character == '\n')
            rgl_buffer_add(out, " ");
        else if (character >= 0x80 && ascii)
            rgl_buffer_add(out, ascii_form(character));
        else if (rgl_is_control(character) || wcwidth((wchar_t)character) < 0)
            rgl_buffer_add(out, "?");
        else
            rgl_utf8_append(out, character);
    }
}

size_t character_columns(uint32_t character)
{
    const int columns = wcwidth((wchar_t)character);
    return columns < 0 ? 1 : (size_t)columns;
}

size_t text_columns(const char *text)
{
    size_t columns = 0;
    while (*text)
        columns += character_columns(rgl_utf8_next(&text));
    return columns;
}

size_t bytes_that_fit(const char *text, size_t columns, bool at_word)
{
    const char *at = text, *last_space = NULL;
    for (size_t used = 0; *at;) {
        const char *next = at;
        used += character_columns(rgl_utf8_next(&next));
        if (*at == ' ' && at > text && at[-1] != ' ')
            last_space = at;
        if (used > columns && at > text)
            return (size_t)((at_word && last_space ? last_space : at) - text);
        at = next;
    }
    return (size_t)(at - text);
}

size_t outside_number(const char *text, size_t cut)
{
    size_t start = 0;
    while (start < cut) {
        const bool is_number = isdigit((unsigned char)text[start]);
        size_t end = start + 1;
        /* Separators and an exponent's mark belong to a number if a digit follows. */
        for (size_t marks; is_number && (marks = strspn(text + end, ".,e-+")) <= 2 &&
                           isdigit((unsigned char)text[end + marks]);)
            end += marks + 1;
        end += is_number && text[end] && strchr("kM", text[end]);
        if (end > cut)
            return start;
        start = end;
    }
    return cut;
}

void clip_text(rgl_buffer *text, size_t columns, bool ascii)
{
    enum { LONGEST_DROPPED = 10 };
    const size_t mark = ascii ? 2 : 1;
    if (text_columns(rgl_buffer_text(text)) <= columns)
        return;
    const size_t room = columns > mark ? columns - mark : 0;
    const size_t words = outside_number(text->bytes, bytes_that_fit(text->bytes, room, true)),
                 letters = outside_number(text->bytes, bytes_that_fit(text->bytes, room, false));
    /* Half a word is better than none if it is as long as a formula. */
    rgl_buffer_truncate(text, !room ? 0 : letters - words > LONGEST_DROPPED ? letters : words);
    rgl_buffer_add(text, columns < mark ? "" : ascii ? ".." : "…");
}

/* 1e+05 becomes 1e5. */
static void shorten_exponent(char *text)
{
    char *exponent = strchr(text, 'e');
    if (!exponent)
        return;
    exponent += exponent[1] == '-' ? 2 : 1;
    const char *digits = exponent + strspn(exponent, "+0");
    memmove(exponent, digits, strlen(digits) + 1);
}

rgl_numeral rounded(double number, int digits)
{
    rgl_numeral numeral;
    if (fabs(number) >= pow(10, digits) - 0.5 && fabs(number) < 1e7)
        snprintf(numeral.text, sizeof numeral.text, "%.0f", number);
    else
        snprintf(numeral.text, sizeof numeral.text, "%.*g", digits, number + 0.0);
    shorten_exponent(numeral.text);
    return numeral;
}

rgl_numeral abbreviated(double number)
{
    rgl_numeral numeral;
    const double size = fabs(number);
    if (size >= 1e3 && size < 1e9)
        snprintf(numeral.text, sizeof numeral.text, "%g%c", number / (size < 1e6 ? 1e3 : 1e6),
                 size < 1e6 ? 'k' : 'M');
    else if (size > 0 && size < 1e-3)
        snprintf(numeral.text, sizeof numeral.text, "%ge%.0f",
                 round(1e3 * number / pow(10, floor(log10(size) + 1e-9))) / 1e3,
                 floor(log10(size) + 1e-9));
    else
        snprintf(numeral.text, sizeof numeral.text, "%g", number + 0.0);
    shorten_exponent(numeral.text);
    return numeral;
}

rgl_numeral duration(double seconds)
{
    rgl_numeral numeral;
    const double whole = round(seconds), minutes = floor(whole / 60);
    if (whole < 60)
        snprintf(numeral.text, sizeof numeral.text, "%.*f s", seconds < 10, seconds);
    else if (minutes < 60)
        snprintf(numeral.text, sizeof numeral.text, "%.0f min %02.0f s", minutes, fmod(whole, 60));
    else
        snprintf(numeral.text, sizeof numeral.text, "%.0f h %02.0f min",
                 fmin(floor(minutes / 60), 1e9), fmod(minutes, 60));
    return numeral;
}

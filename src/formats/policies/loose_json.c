// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/loose_json.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { DEEPEST = 16 };

static void add_string(rgl_buffer *json, const char *text, size_t length, bool has_escapes)
{
    rgl_buffer_add(json, "\"");
    for (const char *end = text + length; text < end; text++) {
        const bool escape = has_escapes && *text == '\\' && text + 1 < end;
        text += escape;
        if (escape && *text != '\'')
            rgl_buffer_printf(json, "\\%c", *text);
        else
            rgl_buffer_printf(
                json,
                *text == '"' || *text == '\\' || *text == '\t' || *text == '\n' ? "\\u%04x" : "%c",
                *text);
    }
    rgl_buffer_add(json, "\"");
}

static size_t quoted_length(const char *at, const char *end)
{
    size_t length = 1;
    while (at + length < end && at[length] != *at)
        length += at[length] == '\\' && at + length + 1 < end ? 2 : 1;
    return rgl_min_size(length + 1, (size_t)(end - at));
}

static bool parse_probability(const char *at, size_t length, double *number)
{
    const bool per_cent = length && at[length - 1] == '%';
    const bool ok =
        length < 60 &&
        rgl_parse_number(rgl_phrase_of("%.*s", (int)(length - per_cent), at).text, number);
    *number /= ok && per_cent ? 100 : 1;
    return ok;
}

/* A key, a number or a word. Gives what follows it. */
static const char *add_atom(rgl_buffer *json, const char *at, const char *end, bool may_be_key)
{
    const bool quoted = *at == '"' || *at == '\'';
    const size_t length = quoted ? quoted_length(at, end)
                                 : rgl_min_size(strcspn(at, " \t\n,;:=()[]{}"), (size_t)(end - at));
    const size_t inner = length - (quoted ? rgl_min_size(length, 2) : 0);
    const char *next = at + length + strspn(at + length, " \t");
    const bool is_key = may_be_key && next < end && (*next == ':' || *next == '=');
    double number = 0;
    if (!is_key && parse_probability(at + quoted, inner, &number))
        rgl_buffer_add(json, rgl_exact(number).text);
    else
        add_string(json, at + quoted, inner, quoted);
    rgl_buffer_add(json, is_key ? ":" : "");
    return is_key ? next + 1 : at + length;
}

/* Tuples become lists, calls such as array(...) their argument, and spaces commas. */
static void add_values(rgl_buffer *json, const char *at, const char *end, bool in_object)
{
    char closers[DEEPEST + 1] = {in_object ? '}' : ']'}; /* 0 for a call */
    size_t depth = 0;
    for (bool follows = false; at < end;) {
        const size_t word =
            strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_.0123456789");
        const bool calls = isalpha((unsigned char)*at) && at[word] == '(';
        if (strchr(" \t\n,;:=", *at)) {
            rgl_buffer_add(json, *at++ == '\n' ? "\n" : "");
        } else if (*at == '<' ||
                   rgl_starts_with(at,
                                   "dtype=")) { /* the class in a defaultdict, or numpy's type */
            at += strcspn(at, *at == '<' ? "{" : ")");
        } else if (strchr(")]}", *at)) {
            rgl_buffer_append(json, &closers[depth], depth && closers[depth]);
            depth -= depth > 0;
            at++;
        } else if ((calls || strchr("([{", *at)) && depth < DEEPEST) {
            rgl_buffer_printf(json, "%s%s", follows ? "," : "",
                              calls        ? ""
                              : *at == '{' ? "{"
                                           : "[");
            closers[++depth] = (char)(calls ? 0 : *at == '{' ? '}' : ']');
            at += calls ? word + 1 : 1;
            follows = false;
        } else {
            rgl_buffer_add(json, follows ? "," : "");
            const char *next = add_atom(json, at, end, closers[depth] == '}');
            at = next > at ? next : at + 1;
            follows =
                !rgl_ends_with(rgl_buffer_text(json) + json->length - (json->length > 0), ":");
        }
    }
}

/* Where the name ends: at a bracket, or before the first of the words or numbers that fill the rest
 * of the line. NULL if the line gives no policy. */
static const char *find_values(const char *line, const char *end, bool *named)
{
    const char *start = NULL;
    size_t numbers = 0;
    for (const char *at = line + 1; at < end; at++) {
        const size_t length = rgl_min_size(strcspn(at, " \t\n,;:=()[]{}'\""), (size_t)(end - at));
        const bool begins = strchr(" \t,;:=([{'\"", at[-1]) != NULL;
        double number = 0;
        if (!start && strchr("[({", *at)) {
            start = at;
            while (isalpha((unsigned char)start[-1]) && *at == '(' && start > line + 1)
                start--;
        } else if (begins && length && parse_probability(at, length, &number)) {
            numbers++;
            start = start ? start : at;
        } else if (!start && begins && length &&
                   (at[length] == '=' || (at[length] == ':' && strchr(" \t,", at[-1]) &&
                                          memchr(line, ':', (size_t)(at - line))))) {
            start = at;
            *named = true;
        }
    }
    return numbers >= 2 || (numbers && start && strchr("[{", *start)) ? start : NULL;
}

void rgl_loosen_json(const char *text, rgl_buffer *json)
{
    const char *brace = strchr(text, '{'), *close = strrchr(text, '}');
    const size_t before = brace ? strcspn(text, "{") : 0;
    if (brace && strcspn(text, "0123456789") > strcspn(text, "<{") && !memchr(text, ':', before)) {
        add_values(json, brace, close > brace ? close + 1 : brace + strlen(brace), false);
        return;
    }
    rgl_buffer_add(json, "{");
    for (const char *end, *comma = ""; *text; text = end + (*end != '\0')) {
        text += strspn(text, " \t");
        end = text + strcspn(text, "\n");
        bool named = false;
        const char *values = *text == '#' ? NULL : find_values(text, end, &named), *last = values;
        if (values) {
            while (last > text + 1 && strchr(" \t,;:=->'\"", last[-1]))
                last--;
            text += *text == '\'' || *text == '"';
            const bool wrapped =
                strchr("[({", *values) || (!named && isalpha((unsigned char)*values));
            rgl_buffer_add(json, comma);
            add_string(json, text, last > text ? (size_t)(last - text) : 0, false);
            rgl_buffer_add(json, wrapped ? ":" : named ? ":{" : ":[");
            add_values(json, values, end, named);
            rgl_buffer_add(json, wrapped ? "" : named ? "}" : "]");
            comma = ",";
        }
        rgl_buffer_add(json, "\n");
    }
    rgl_buffer_add(json, "}");
}

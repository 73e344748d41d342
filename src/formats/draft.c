// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/draft.h"

#include "formats/lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void rgl_end_draft_line(rgl_draft *draft, rgl_origin origin)
{
    rgl_buffer_add(&draft->text, "\n");
    draft->text.failed |= !RGL_PUSH(draft->origins, origin);
}

void rgl_free_draft(rgl_draft *draft)
{
    rgl_buffer_free(&draft->text);
    free(draft->origins.items);
}

static bool has_unlabelled_row(const char *text)
{
    for (const char *line = text; *line; line = rgl_next_line(line)) {
        if (isdigit((unsigned char)line[*line == '-']))
            return true;
    }
    return false;
}

/* Among rows with labels, #3,4,4 is one too. Among rows without, it was commented out. */
static bool is_comment(const char *line, bool rows_have_labels)
{
    if (!rgl_starts_comment(rgl_skip_spaces(line)))
        return false;
    if (*line == '#' && line[1] && strchr(",;\t", line[1])) /* the corner of a header */
        return strchr(rgl_next_line(line), line[1]) == NULL;
    const char *second = line + strcspn(line, " ,;\t\n");
    return !(rows_have_labels && *second && strchr(",;\t", *second) && second[1] &&
             strchr("0123456789-\"(", second[1]));
}

void rgl_draft_as_saved(const char *text, rgl_draft *draft)
{
    const bool labelled = !has_unlabelled_row(text);
    for (size_t number = 1; *text; text = rgl_next_line(text), number++) {
        const bool comment = is_comment(text, labelled);
        rgl_buffer_append(&draft->text, text, comment ? 0 : rgl_line_length(text));
        rgl_end_draft_line(draft, (rgl_origin){number, comment ? text : NULL});
    }
}

static size_t length_before_comment(const char *line)
{
    const size_t length = rgl_line_length(line);
    if (rgl_starts_comment(rgl_skip_spaces(line)))
        return 0;
    for (size_t i = 1; i < length; i++) {
        const bool numbered = line[i] == '#' && isdigit((unsigned char)line[i + 1]);
        if (strchr(" \t;", line[i - 1]) && rgl_starts_late_comment(line + i) && !numbered)
            return i;
    }
    return length;
}

/* Whether the only semicolons that are not at the end of a line are all in one. */
static bool semicolons_end_rows(const char *text)
{
    size_t lines_with_inner = 0, lines_with_digits = 0;
    for (const char *line = text; *line; line = rgl_next_line(line)) {
        const size_t kept = length_before_comment(line), first = strcspn(line, ";\n");
        lines_with_inner += first + strspn(line + first, "; \t") < kept;
        lines_with_digits += strcspn(line, "0123456789\n") < kept && !isalpha((unsigned char)*line);
    }
    return lines_with_inner == 0 || (lines_with_inner == 1 && lines_with_digits <= 1);
}

static bool is_bar(uint32_t character)
{
    return character == '|' || character == 0x2502 || character == 0x2503 || character == 0x2551;
}

/* A lone - may be a sign, so it is no rule. */
static bool is_rule(const char *line, const char *end)
{
    size_t strokes = 0;
    for (const char *at = line; at < end;) {
        const uint32_t character = rgl_utf8_next(&at);
        const bool draws_box = character >= 0x2500 && character <= 0x257F;
        if (!draws_box && (character >= 0x80 || !strchr("|+-=:_ \t", (int)character)))
            return false;
        strokes += character != ' ' && character != '\t';
    }
    return strokes > 1;
}

/* Stars mark emphasis or a best reply. One that could multiply stays, and is refused later. */
static bool is_emphasis(const char *line, const char *star)
{
    const char *before = star, *after = star + strspn(star, "*");
    while (before > line && before[-1] == '*')
        before--;
    const char left = (char)(before > line ? before[-1] : ' '), right = *after;
    if ((isdigit((unsigned char)left) || left == ')') && right && strchr("0123456789-.(", right))
        return false;
    return !strchr(" \t", left) || !strchr(" \t\n", right);
}

static void add_plain_line(const char *line, size_t number, bool ends_rows, rgl_draft *draft)
{
    const char *end = line + length_before_comment(line), *first = line + strspn(line, " ");
    if (is_rule(line, end))
        return; /* which does not part two matrices, as a blank line does */
    for (const char *at = line; at < end;) {
        const char *from = at;
        const uint32_t character = rgl_utf8_next(&at);
        if (is_bar(character))
            rgl_buffer_add(&draft->text, from == first ? "" : "\t");
        else if (character == ';' && ends_rows && at + strspn(at, "; \t") < end)
            rgl_end_draft_line(draft, (rgl_origin){number, NULL});
        else if (character == '*' ? !is_emphasis(line, from)
                                  : !strchr(ends_rows ? "`$;" : "`$", *from))
            rgl_buffer_append(&draft->text, from, (size_t)(at - from));
    }
    rgl_end_draft_line(draft, (rgl_origin){number, end == line && *line != '\n' ? line : NULL});
}

void rgl_draft_plain(const char *text, bool semicolons_may_end_rows, rgl_draft *draft)
{
    const bool ends_rows = semicolons_may_end_rows && semicolons_end_rows(text);
    for (size_t number = 1; *text; text = rgl_next_line(text), number++)
        add_plain_line(text, number, ends_rows, draft);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/latex.h"

#include "formats/lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The commands that only lay out, and how many of their arguments go with them. */
static const struct layout {
    size_t arguments;
    const char *names;
} layouts[] = {
    {0, "textbf textit textrm textsf texttt textsc textnormal text mathbf mathit mathrm mathsf "
        "mathtt mathcal boldsymbol bm bf it rm bfseries itshape emph underline boxed fbox mbox "
        "ensuremath displaystyle textstyle hline toprule midrule bottomrule hdashline centering "
        "noindent small footnotesize large quad qquad hfill nonumber notag maketitle item "
        "addlinespace bigskip medskip smallskip"},
    {1, "cline cmidrule hhline label tag hspace vspace phantom hphantom vphantom color cellcolor "
        "rowcolor textcolor usepackage documentclass rotatebox"},
    {2, "multicolumn multirow newcommand renewcommand setlength resizebox"},
};

typedef struct scanner {
    rgl_reader *reader;
    rgl_draft *draft;
    const char *at;
    size_t line, row_line; /* in the source: here, and where the row's text starts */
    size_t row_start;      /* in the draft */
    size_t formula_start;  /* in the draft: where what might multiply a matrix starts */
    size_t depth;          /* of matrices and tables */
    bool has_environments, rows_end_in_slashes;
} scanner;

bool rgl_is_latex(const char *text)
{
    return strstr(text, "\\begin{") || (strchr(text, '&') && strstr(text, "\\\\"));
}

static void move_to(scanner *in, const char *place)
{
    in->line += rgl_count_lines(in->at, place);
    in->at = place;
}

static void add(scanner *in, const char *text, size_t length)
{
    if (!in->row_line && length && *text != ' ')
        in->row_line = in->line;
    rgl_buffer_append(&in->draft->text, text, length);
}

/* An empty row is kept only as a gap. */
static void end_row(scanner *in, bool gap)
{
    if (in->row_line)
        rgl_end_draft_line(in->draft, (rgl_origin){in->row_line, NULL});
    else
        rgl_buffer_truncate(&in->draft->text, in->row_start);
    if (gap)
        rgl_end_draft_line(in->draft, (rgl_origin){in->line, NULL});
    in->row_line = 0;
    in->row_start = in->draft->text.length;
    in->formula_start = rgl_min_size(in->formula_start, in->row_start);
}

/* Past a group in braces or square brackets, if one starts here. */
static const char *skip_group(const char *at)
{
    const char opener = *at, closer = opener == '{' ? '}' : ']';
    if (opener != '{' && opener != '[')
        return at;
    for (size_t depth = 0; *at; at++) {
        depth += *at == opener;
        if (*at == closer && --depth == 0)
            return at + 1;
    }
    return at;
}

/* Past so many arguments, and the optional ones among them. */
static const char *skip_arguments(const char *at, size_t count)
{
    while (count && *at && strchr("{[(*", *at)) {
        if (*at == '(' || *at == '*') {
            at += *at == '*' ? 1 : strcspn(at, "{\n");
        } else {
            count -= *at == '{';
            at = skip_group(at);
        }
    }
    return at;
}

/* An argument is a group, or else one character: \frac12 is a half. */
static rgl_phrase take_argument(scanner *in)
{
    const char *start = rgl_skip_spaces(in->at);
    const bool braced = *start == '{';
    move_to(in, braced ? skip_group(start) : start + (*start != '\0'));
    const size_t length = (size_t)(in->at - start);
    rgl_phrase argument = braced && length > 1 ? rgl_phrase_of("%.*s", (int)length - 2, start + 1)
                                               : rgl_phrase_of("%.*s", (int)length, start);
    for (char *at = argument.text; *at; at++)
        *at = (char)(*at == '\n' || *at == '\t' ? ' ' : *at);
    return rgl_phrase_of("%s", rgl_trim(argument.text));
}

static bool is_digits(const char *text)
{
    return *text && strlen(text) < 8 && !text[strspn(text, "0123456789")];
}

/* A whole number before a proper fraction makes a mixed number: 1\frac12 is 3/2. */
static void take_fraction(scanner *in)
{
    const rgl_phrase above = take_argument(in), below = take_argument(in);
    rgl_buffer *text = &in->draft->text;
    const char *row = rgl_buffer_text(text) + in->row_start, *end = row + strlen(row);
    while (end > row && end[-1] == ' ')
        end--;
    const char *whole = end;
    while (whole > row && isdigit((unsigned char)whole[-1]))
        whole--;
    const long long top = strtoll(above.text, NULL, 10), bottom = strtoll(below.text, NULL, 10);
    rgl_phrase fraction = rgl_phrase_of("%s/%s", above.text, below.text);
    if (whole < end && end - whole < 8 && (whole == row || !strchr("./", whole[-1])) &&
        is_digits(above.text) && is_digits(below.text) && top < bottom) {
        fraction = rgl_phrase_of("%lld/%lld", strtoll(whole, NULL, 10) * bottom + top, bottom);
        rgl_buffer_truncate(text, in->row_start + (size_t)(whole - row));
    } else if (whole < end || (end > row && end[-1] == '.')) {
        fraction = rgl_phrase_of("\\frac{%s}{%s}", above.text, below.text);
    } else if (end > row && (end[-1] == '-' || end[-1] == '+')) {
        rgl_buffer_truncate(text, in->row_start + (size_t)(end - row));
    }
    add(in, fraction.text, strlen(fraction.text));
    if (isdigit((unsigned char)in->at[strspn(in->at, "{}")])) /* it would join the denominator */
        add(in, "*", 1);
}

/* Words before a matrix are a title. A sign, a number or a symbol would multiply it. */
static bool check_factor(scanner *in)
{
    const rgl_buffer *text = &in->draft->text;
    const char *before = rgl_buffer_text(text) + rgl_min_size(in->formula_start, text->length);
    size_t letters = 0;
    for (const char *at = before; *at && letters < 3; at++) {
        while (*at == '\\' && isalpha((unsigned char)at[1]))
            at += 1 + strspn(at + 1, "abcdefghijklmnopqrstuvwxyz");
        if (!*at)
            break;
        letters = rgl_letter_length(at) ? letters + 1 : 0;
    }
    before += strspn(before, " \n");
    const bool is_name = rgl_letter_length(before) && !strchr(before, '\\');
    if (letters == 3 || is_name || !before[strspn(before, " \n([,.:")])
        return true;
    return RGL_REFUSE(in->reader, in->line,
                      "the sign or factor '%.*s' before the matrix is not applied; write the "
                      "entries as they are meant",
                      (int)rgl_min_size(strcspn(before, " \n"), 40), before);
}

static bool check_suffix(scanner *in)
{
    const char *next = in->at + strspn(in->at, " \t\n}");
    if (rgl_starts_with(next, "\\right"))
        next = rgl_skip_spaces(next + strlen("\\right") + (next[strlen("\\right")] != '\0'));
    if (!(*next && strchr("^'*/+-", *next)) && !rgl_starts_with(next, "\\cdot") &&
        !rgl_starts_with(next, "\\times"))
        return true;
    return RGL_REFUSE(in->reader, in->line,
                      "the %s '%.*s' after the matrix is not applied; write the entries as they "
                      "are meant",
                      strchr("^'", *next) ? "transpose or power" : "arithmetic",
                      (int)rgl_min_size(strcspn(next, " \n$"), 20), next);
}

static bool take_environment(scanner *in, bool begins)
{
    const rgl_phrase name = take_argument(in);
    const bool is_math = strstr(name.text, "matrix") || strcmp(name.text, "array") == 0;
    const bool is_table = strstr(name.text, "tabular") || strstr(name.text, "longtable");
    const bool is_game = strcmp(name.text, "game") == 0;
    if (is_math && !(begins ? check_factor(in) : check_suffix(in)))
        return false;
    if (begins && (is_table || is_game || strcmp(name.text, "array") == 0)) {
        const bool two = is_game || strpbrk(name.text, "x*");
        move_to(in, skip_arguments(rgl_skip_spaces(in->at), two ? 2 : 1));
    }
    while (begins && *in->at == '[' && (!is_math || strchr(name.text, '*')))
        move_to(in, skip_group(in->at));
    if ((is_math || is_table || is_game) && (begins || in->depth))
        in->depth = begins ? in->depth + 1 : in->depth - 1;
    end_row(in, true);
    in->formula_start = in->row_start;
    return true;
}

static bool take_layout(scanner *in, const char *name, size_t length)
{
    for (size_t i = 0; i < RGL_COUNT(layouts); i++) {
        if (rgl_is_among(name, length, layouts[i].names)) {
            move_to(in, skip_arguments(in->at, layouts[i].arguments));
            return true;
        }
    }
    return false;
}

/* A backslash and one character that is not a letter. */
static void take_escape(scanner *in)
{
    const char sign = in->at[1];
    move_to(in, in->at + (sign ? 2 : 1));
    if (sign == '\\') {
        const char *end = skip_group(in->at);
        if (*in->at == '[' && isalpha((unsigned char)end[-2])) /* a length, as in \\[2pt] */
            move_to(in, end);
        end_row(in, false);
    } else if (sign && strchr("%&#_", sign)) {
        add(in, &sign, 1);
    } else if (sign && strchr("[(", sign) && !in->depth) {
        in->formula_start = in->draft->text.length;
    } else if (sign && strchr(",;: ", sign)) {
        add(in, " ", 1);
    }
}

static bool take_command(scanner *in)
{
    const char *name = in->at + 1;
    size_t length = 0;
    while (isalpha((unsigned char)name[length]))
        length++;
    if (!length) {
        take_escape(in);
        return true;
    }
    in->at = name + length;
    if (rgl_is_among(name, length, "begin end"))
        return take_environment(in, *name == 'b');
    if (rgl_is_among(name, length, "frac tfrac dfrac nicefrac sfrac")) {
        take_fraction(in);
    } else if (rgl_is_among(name, length, "left right big bigl bigr")) {
        in->at += *in->at == '.' || (!in->depth && *in->at && strchr("()[]|", *in->at));
    } else if (rgl_is_among(name, length, "diagbox backslashbox slashbox")) {
        move_to(in, skip_arguments(in->at, 2));
    } else if (rgl_is_among(name, length, "cr tabularnewline")) {
        end_row(in, false);
    } else if (!take_layout(in, name, length)) {
        add(in, name - 1, length + 1);
        add(in, " ", *in->at == '{');
    }
    return true;
}

static void take_newline(scanner *in)
{
    const bool blank_follows = *rgl_skip_spaces(in->at + 1) == '\n';
    const bool in_rows = in->has_environments ? in->depth > 0 : in->rows_end_in_slashes;
    const bool has_cells = strchr(rgl_buffer_text(&in->draft->text) + in->row_start, '\t') ||
                           in->at[1 + strcspn(in->at + 1, "&\n")] != '&';
    if (in_rows && (in->has_environments || (!blank_follows && has_cells)))
        add(in, " ", 1);
    else
        end_row(in, blank_follows);
    in->formula_start = blank_follows ? in->draft->text.length : in->formula_start;
    move_to(in, in->at + 1);
}

/* A star that marks a best reply. */
static size_t star_length(const char *at)
{
    static const char *const stars[] = {"^*", "^{*}", "^\\ast", "^{\\ast}", "^\\star", "^{\\star}"};
    for (size_t i = 0; i < RGL_COUNT(stars); i++) {
        if (rgl_starts_with(at, stars[i]))
            return strlen(stars[i]);
    }
    return 0;
}

static void take_character(scanner *in)
{
    const char character = *in->at++;
    if (character == '&')
        add(in, in->depth || !in->has_environments ? "\t" : " ", 1);
    else if (character == '~' || character == '\t')
        add(in, " ", 1);
    else if (!strchr("${}", character))
        add(in, &character, 1);
    if (!in->depth && (character == '$' || character == '='))
        in->formula_start = in->draft->text.length;
}

bool rgl_draft_latex(rgl_reader *reader, const char *text, rgl_draft *draft)
{
    scanner in = {reader, draft, text, .line = 1, .rows_end_in_slashes = strstr(text, "\\\\")};
    for (const char *at = text; (at = strstr(at, "\\begin{")) && !in.has_environments; at++) {
        const rgl_phrase name = rgl_phrase_of("%.*s", (int)strcspn(at, "}"), at);
        in.has_environments = strstr(name.text, "matrix") || strstr(name.text, "array") ||
                              strstr(name.text, "tabular") || strstr(name.text, "game") ||
                              strstr(name.text, "longtable");
    }
    bool ok = true;
    while (ok && *in.at && rgl_reader_tick(reader)) {
        const bool starts_line = in.at == text || in.at[-1] == '\n';
        if (*in.at == '%' || (starts_line && rgl_starts_comment(in.at)))
            in.at += rgl_line_length(in.at);
        else if (*in.at == '\\')
            ok = take_command(&in);
        else if (*in.at == '\n')
            take_newline(&in);
        else if (star_length(in.at))
            in.at += star_length(in.at);
        else
            take_character(&in);
    }
    end_row(&in, false);
    return ok && !reader->stopped &&
           (!in.depth ||
            RGL_REFUSE(reader, in.line, "the file is cut off: a \\begin has no \\end"));
}

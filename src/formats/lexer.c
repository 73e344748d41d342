// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/lexer.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/lines.h"

#include <ctype.h>
#include <string.h>

static const char digits[] = "0123456789";

static size_t name_length(const char *text)
{
    size_t length = 0;
    for (size_t more = 1; more; length += more) {
        const bool joins = isdigit((unsigned char)text[length]) || text[length] == '_';
        more = joins ? 1 : rgl_letter_length(text + length);
    }
    return length;
}

/* With the L of R or the f of C, or a per cent sign. */
static size_t number_length(const char *text)
{
    size_t length = strspn(text, digits);
    if (text[length] == '.' && text[length + 1] != '.')
        length += 1 + strspn(text + length + 1, digits);
    if (text[length] == 'e' || text[length] == 'E') {
        const size_t sign = text[length + 1] == '-' || text[length + 1] == '+',
                     exponent = strspn(text + length + 1 + sign, digits);
        length += exponent ? 1 + sign + exponent : 0;
    }
    if (text[length] && strchr("Lf%", text[length]) && !name_length(text + length + 1))
        length++;
    return length;
}

/* 0 if the string is not closed. Only Python's triple quotes run over a line. */
static size_t string_length(const char *text)
{
    const char triple[] = {*text, *text, *text, '\0'};
    if (rgl_starts_with(text, triple)) {
        const char *close = strstr(text + 3, triple);
        return close ? (size_t)(close - text) + 3 : 0;
    }
    size_t length = 1;
    while (text[length] && text[length] != '\n' && text[length] != *text)
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    return text[length] == *text ? length + 1 : 0;
}

/* Such as %*% and %>%, which are no comments. */
static size_t r_operator_length(const char *text)
{
    const size_t inside = *text == '%' ? strcspn(text + 1, "% \t\n") : 0;
    return inside && inside < 4 && text[1 + inside] == '%' ? inside + 2 : 0;
}

static void read_sign(rgl_token *token)
{
    static const char *const spellings[][2] = {
        {"−", "-"},   {"–", "-"},    {"×", "*"},   {"·", "*"},   {"//=", "//="}, {"...", "..."},
        {"**", "^"},  {".^", ".^"},  {".*", "*"},  {"./", "/"},  {".'", "'"},    {"<-", "<-"},
        {":=", "="},  {"=>", ":"},   {"->", ":"},  {"==", "=="}, {"<=", "<="},   {">=", ">="},
        {"!=", "!="}, {"+=", "+="},  {"-=", "-="}, {"*=", "*="}, {"/=", "/="},   {"//", "//"},
        {"::", "."},  {">>>", ">>"}, {">>", ">>"}};
    token->kind = RGL_SIGN_TOKEN;
    if (r_operator_length(token->text)) {
        token->length = r_operator_length(token->text);
        token->sign[0] = '?';
        return;
    }
    for (size_t i = 0; !strchr(",[]", *token->text) && i < RGL_COUNT(spellings); i++) {
        if (rgl_starts_with(token->text, spellings[i][0])) {
            token->length = strlen(spellings[i][0]);
            memcpy(token->sign, spellings[i][1], strlen(spellings[i][1]) + 1);
            return;
        }
    }
    const char *next = token->text;
    token->sign[0] = (char)(rgl_utf8_next(&next) < 0x80 ? *token->text : '?');
    token->length = (size_t)(next - token->text);
}

static bool is_comment(const rgl_lexer *in, const char *at, const rgl_token *token,
                       const rgl_token *before)
{
    if (r_operator_length(at) && !token->starts_line)
        return false;
    if (token->starts_line || *at == '#')
        return rgl_starts_comment(at);
    if (rgl_is_sign(*before, ", ; [ {"))
        return rgl_starts_comment(at);
    return !in->python && rgl_starts_late_comment(at);
}

/* Passes white space, comments, and what carries a line on: \ in Python and ... in MATLAB. */
static const char *skip_gap(const rgl_lexer *in, const char *at, rgl_token *token,
                            const rgl_token *before)
{
    for (;; token->spaced = true) {
        const size_t mark = *at == '\\' ? 1 : rgl_starts_with(at, "...") ? 3 : 0;
        const char *end = at;
        if (*at == '\n')
            token->starts_line = true;
        const bool is_yaml_item = token->starts_line && rgl_starts_with(at, "- [") &&
                                  at[3] != '[' && rgl_is_sign(*before, ": ]");
        if (is_yaml_item || (*at && strchr(" \t\n", *at)))
            end = at + 1;
        else if (mark && *rgl_skip_spaces(at + mark) == '\n' && !(mark == 3 && token->starts_line))
            end = rgl_next_line(at);
        else if (token->starts_line && rgl_starts_with(at, "%{") && strstr(at, "%}"))
            end = strstr(at, "%}") + 2;

        else if (rgl_starts_with(at, "vec!["))
            end = at + strlen("vec!"); /* Rust's mark of a list */
        else if (at[0] == '/' && at[1] == '*' && strstr(at + 2, "*/"))
            end = strstr(at + 2, "*/") + 2;
        else if (*at && strchr("#%/", *at) && is_comment(in, at, token, before))
            end = at + rgl_line_length(at);
        if (end == at)
            return at;
        token->line += rgl_count_lines(at, end);
        at = end;
    }
}

static void advance(rgl_lexer *in, bool starts_line)
{
    const rgl_token before = in->next;
    rgl_token token = {.starts_line = starts_line, .spaced = starts_line};
    in->taken_end = before.text + before.length;
    token.line = before.line + rgl_count_lines(before.text, in->taken_end);
    const char *at = token.text = skip_gap(in, in->taken_end, &token, &before);
    const bool transposes = *at == '\'' && !token.spaced &&
                            (before.kind == RGL_NAME_TOKEN || rgl_is_sign(before, ") ] '"));
    if (!*at || (in->end && at >= in->end)) {
        token.line = before.line;
    } else if (isdigit((unsigned char)at[*at == '.']) && !name_length(at + number_length(at))) {
        token.kind = RGL_NUMBER_TOKEN;
        token.length = number_length(at);
    } else if (name_length(at)) {
        token.kind = RGL_NAME_TOKEN;
        token.length = name_length(at);
    } else if ((*at == '"' || *at == '\'') && !transposes && string_length(at)) {
        token.kind = RGL_STRING_TOKEN;
        token.length = string_length(at);
    } else {
        read_sign(&token);
    }
    in->next = token;
}

rgl_lexer rgl_lexer_at(const char *text, size_t line)
{
    rgl_lexer in = {.next = {.text = text, .line = line},
                    .python = strstr(text, "np.") || strstr(text, "numpy")};
    advance(&in, true);
    return in;
}

rgl_token rgl_take_token(rgl_lexer *in)
{
    const rgl_token token = in->next;
    if (token.kind != RGL_END_TOKEN)
        advance(in, false);
    return token;
}

bool rgl_is_sign(rgl_token token, const char *signs)
{
    return token.kind == RGL_SIGN_TOKEN && strchr(signs, *token.sign) &&
           rgl_is_one_of(token.sign, signs);
}

bool rgl_take_sign(rgl_lexer *in, const char *signs)
{
    const bool found = rgl_is_sign(in->next, signs);
    if (found)
        rgl_take_token(in);
    return found;
}

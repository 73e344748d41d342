// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/term.h"

#include "base/number.h"
#include "formats/lines.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 100, LONGEST_NUMBER = 400 };

typedef struct parser {
    rgl_reader *reader;
    rgl_lexer *in;
    size_t depth; /* of the term that is being built, which its readers will recurse through */
    size_t lists; /* that are open */
} parser;

static rgl_term *parse_sum(parser *at);

bool rgl_refuse_token(rgl_reader *reader, const rgl_lexer *in, const char *expected)
{
    const rgl_token token = in->next;
    if (token.kind == RGL_END_TOKEN)
        return RGL_REFUSE(reader, token.line, "the text is cut off: it ends where %s should be",
                          expected);
    return RGL_REFUSE(reader, token.line, "expected %s, but found '%.*s'", expected,
                      (int)rgl_min_size(token.length, 40), token.text);
}

const rgl_term *rgl_item_named(const rgl_term *list, const char *keys)
{
    const rgl_term *item = list->first;
    while (item && !(item->key && rgl_is_one_of(item->key, keys)))
        item = item->next;
    return item;
}

static rgl_term *new_term(const parser *at, rgl_term_kind kind, const char *text, size_t line)
{
    if (at->depth > DEEPEST) {
        rgl_reader_fail(at->reader, line, "the expression is deeper than the limit of %d", DEEPEST);
        return NULL;
    }
    rgl_term *term =
        rgl_reader_tick(at->reader) ? rgl_reader_allocate(at->reader, 1, sizeof *term) : NULL;
    if (term)
        *term = (rgl_term){.kind = kind, .line = line, .text = text};
    return term;
}

static uint32_t hexadecimal(const char *text, size_t length)
{
    const bool complete = strspn(text, "0123456789abcdefABCDEF") >= length;
    return complete ? (uint32_t)strtoul(rgl_phrase_of("%.*s", (int)length, text).text, NULL, 16)
                    : 0;
}

/* Gives what follows the escape. JSON writes a character beyond U+FFFF as two of them. */
static const char *unescape(const char *at, rgl_buffer *text)
{
    uint32_t code = at[1] == 'u' ? hexadecimal(at + 2, 4) : 0;
    if (!code) {
        const char *named = strchr("ntr", at[1]);
        const bool known = named || strchr("\\\"'/", at[1]);
        rgl_buffer_append(text, "\\", !known);
        rgl_buffer_append(text,
                          at[1] == 'n'   ? "\n"
                          : at[1] == 't' ? "\t"
                          : at[1] == 'r' ? "\r"
                                         : at + 1,
                          1);
        return at + 2;
    }
    at += strlen("\\uD83D");
    const uint32_t low = rgl_starts_with(at, "\\u") ? hexadecimal(at + 2, 4) : 0;
    if (code >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
        at += strlen("\\uDE00");
    }
    rgl_utf8_append(text, code >> 11 == 0xD800 >> 11 ? RGL_BAD_CHARACTER : code);
    return at;
}

static const char *string_of(rgl_reader *reader, rgl_token token)
{
    const size_t quotes = token.length >= 6 && token.text[1] == *token.text ? 3 : 1;
    const char *end = token.text + token.length - quotes;
    rgl_buffer text = {0};
    for (const char *at = token.text + quotes; at < end;) {
        if (*at == '\\' && at + 1 < end)
            at = unescape(at, &text);
        else
            rgl_buffer_append(&text, at++, 1);
    }
    const char *copy = rgl_reader_copy(reader, rgl_buffer_text(&text), text.length);
    if (text.failed)
        rgl_reader_no_memory(reader);
    rgl_buffer_free(&text);
    return copy;
}

static rgl_term *set_number(const parser *at, rgl_term *term, double number)
{
    if (!isfinite(number)) {
        rgl_reader_fail(at->reader, term->line, "a number is infinite, or is divided by 0");
        return NULL;
    }
    *term = (rgl_term){.kind = RGL_NUMBER, .line = term->line, .number = number + 0.0};
    return term;
}

static rgl_term *parse_number(const parser *at)
{
    const rgl_token token = rgl_take_token(at->in);
    const char last = token.text[token.length - 1];
    const size_t length = token.length - (strchr("Lf%", last) != NULL);
    char digits[LONGEST_NUMBER + 1] = "";
    memcpy(digits, token.text, length <= LONGEST_NUMBER ? length : 0);
    double number;
    if (!rgl_parse_number(digits, &number))
        number = HUGE_VAL;
    rgl_term *term = new_term(at, RGL_NUMBER, NULL, token.line);
    return term ? set_number(at, term, last == '%' ? number / 100 : number) : NULL;
}

static rgl_term *parse_item(parser *at)
{
    const char *start = at->in->next.text;
    rgl_term *item = parse_sum(at);
    const char *end = at->in->taken_end;
    if (!item || !rgl_take_sign(at->in, ": ="))
        return item;
    const char *key = item->kind == RGL_STRING
                          ? item->text
                          : rgl_reader_copy(at->reader, start, (size_t)(end - start));
    const size_t line = item->line;
    item = parse_sum(at);
    if (item) {
        item->key = key;
        item->line = line;
    }
    return item;
}

/* From the opening bracket. `trailing` tells (1,) from (1). */
static bool parse_items(parser *at, rgl_term *list, bool *trailing)
{
    const rgl_token opener = rgl_take_token(at->in);
    const char *closer = *opener.sign == '(' ? ")" : *opener.sign == '[' ? "]" : "}";
    rgl_term **place = &list->first;
    bool comma = false, semicolon = false;
    at->lists++;
    while (!rgl_take_sign(at->in, closer)) {
        const rgl_token next = at->in->next;
        if (next.kind == RGL_END_TOKEN)
            return RGL_REFUSE(at->reader, opener.line,
                              "a bracket opens here and is never closed; is the text cut off?");
        const bool parted =
            !list->count || comma || semicolon || next.spaced || rgl_is_sign(next, "[ ( {");
        if (!parted || rgl_is_sign(next, ") ] }"))
            return rgl_refuse_token(at->reader, at->in, rgl_phrase_of("',' or '%s'", closer).text);
        rgl_term *item = *place = parse_item(at);
        if (!item)
            return false;
        item->after_comma = comma;
        item->after_semicolon = semicolon;
        item->after_newline = next.starts_line && list->count;
        place = &item->next;
        list->count++;
        comma = rgl_take_sign(at->in, ",");
        semicolon = rgl_take_sign(at->in, ";");
    }
    at->lists--;
    *trailing = comma;
    return true;
}

static void skip_group(const parser *at, const char *opener, const char *closer)
{
    size_t depth = 0;
    do {
        const rgl_token token = rgl_take_token(at->in);
        depth += rgl_is_sign(token, opener);
        depth -= rgl_is_sign(token, closer);
    } while (depth && at->in->next.kind != RGL_END_TOKEN);
}

static rgl_term *parse_primary(parser *at)
{
    const rgl_token token = at->in->next;
    if (token.kind == RGL_NUMBER_TOKEN)
        return parse_number(at);
    if (token.kind == RGL_STRING_TOKEN)
        return new_term(at, RGL_STRING, string_of(at->reader, rgl_take_token(at->in)), token.line);
    if (token.kind == RGL_NAME_TOKEN) {
        rgl_take_token(at->in);
        return new_term(at, RGL_NAME, rgl_reader_copy(at->reader, token.text, token.length),
                        token.line);
    }
    if (rgl_is_sign(token, "<") && isalpha((unsigned char)token.text[1])) {
        skip_group(at, "<", ">"); /* a function or a class, as Python prints it */
        return new_term(at, RGL_NAME, "<object>", token.line);
    }
    if (!rgl_is_sign(token, "( [ {")) {
        rgl_refuse_token(at->reader, at->in, "a number or a list");
        return NULL;
    }
    rgl_term *list = new_term(at, RGL_LIST,
                              *token.sign == '('   ? "("
                              : *token.sign == '[' ? "["
                                                   : "{",
                              token.line);
    bool trailing;
    if (!list || !parse_items(at, list, &trailing))
        return NULL;
    const bool only_groups =
        *list->text == '(' && list->count == 1 && !trailing && !list->first->key;
    return only_groups ? list->first : list;
}

/* Such as np.float64(0.5) and Fraction(1, 3). */
static rgl_term *fold_call(const parser *at, rgl_term *call)
{
    const rgl_term *first = call->first, *second = first ? first->next : NULL;
    if (!first || first->kind != RGL_NUMBER || first->key || call->count > 2)
        return call;
    if (!second && rgl_is_one_of(call->text, "float float32 float64 int32 int64 Fraction"))
        return set_number(at, call, first->number);
    if (second && second->kind == RGL_NUMBER && !second->key &&
        rgl_is_one_of(call->text, "Fraction Rational"))
        return set_number(at, call, first->number / second->number);
    return call;
}

static rgl_term *parse_suffix(parser *at, rgl_term *subject)
{
    const rgl_token token = at->in->next;
    const bool calls = rgl_is_sign(token, "(");
    rgl_term *term = calls ? subject : new_term(at, RGL_MEMBER, "T", token.line);
    bool trailing;
    if (!term)
        return NULL;
    if (calls) {
        term->kind = RGL_CALL;
        return parse_items(at, term, &trailing) ? fold_call(at, term) : NULL;
    }
    term->subject = subject;
    term->line = subject->line;
    if (rgl_is_sign(token, "[")) {
        term->kind = RGL_INDEX;
        skip_group(at, "[", "]");
        return term;
    }
    if (rgl_take_sign(at->in, "'"))
        return term;
    rgl_take_token(at->in);
    const rgl_token name = at->in->next;
    if (name.kind != RGL_NAME_TOKEN) {
        rgl_refuse_token(at->reader, at->in, "a name after the dot");
        return NULL;
    }
    rgl_take_token(at->in);
    term->text = rgl_reader_copy(at->reader, name.text, name.length);
    return term->text ? term : NULL;
}

static bool suffix_follows(const parser *at, const rgl_term *subject)
{
    const rgl_token token = at->in->next;
    if (subject->kind == RGL_NUMBER || subject->kind == RGL_STRING ||
        (token.starts_line && !at->lists))
        return false;
    if (rgl_is_sign(token, "("))
        return (subject->kind == RGL_NAME || subject->kind == RGL_MEMBER) &&
               (!token.spaced || !at->lists);
    if (rgl_is_sign(token, "[")) /* in [[1 2][3 4]] it starts an item */
        return !token.spaced && !(subject->kind == RGL_LIST && at->lists);
    return rgl_is_sign(token, ". '");
}

static rgl_term *operate(const parser *at, rgl_token sign, rgl_term *left, rgl_term *right)
{
    if (left->kind == RGL_NUMBER && right->kind == RGL_NUMBER && rgl_is_sign(sign, "+ - * / ^")) {
        const double a = left->number, b = right->number;
        const double results[] = {a + b, a - b, a * b, a / b, *sign.sign == '^' ? pow(a, b) : 0};
        return set_number(at, left, results[strcspn("+-*/^", sign.sign)]);
    }
    rgl_term *term = new_term(
        at, RGL_OPERATOR, rgl_reader_copy(at->reader, sign.sign, strlen(sign.sign)), left->line);
    if (term) {
        term->subject = left;
        term->first = right;
    }
    return term;
}

static rgl_term *parse_signed(parser *at)
{
    const size_t depth = at->depth++;
    const rgl_token sign = at->in->next;
    rgl_term *term = NULL;
    if (at->depth > DEEPEST) {
        new_term(at, RGL_NAME, "", sign.line);
    } else if (rgl_take_sign(at->in, "- +")) {
        rgl_term *operand = term = parse_signed(at);
        if (operand && *sign.sign == '-' && operand->kind == RGL_NUMBER) {
            set_number(at, term, -operand->number);
        } else if (operand && *sign.sign == '-' &&
                   (term = new_term(at, RGL_OPERATOR, "-", sign.line))) {
            term->subject = operand;
        }
    } else {
        for (term = parse_primary(at); term && suffix_follows(at, term); at->depth++)
            term = parse_suffix(at, term);
        if (term && rgl_is_sign(at->in->next, "^ .^")) {
            const rgl_token power = rgl_take_token(at->in);
            rgl_term *exponent = parse_signed(at);
            term = exponent ? operate(at, power, term, exponent) : NULL;
        }
    }
    at->depth = depth;
    return term;
}

/* In a list, [1 -2] has two items, and [1 - 2] has one. */
static bool operator_follows(const parser *at, const char *signs)
{
    const rgl_token token = at->in->next;
    const bool touches_next = !strchr(" \t\n", token.text[token.length]);
    if (!rgl_is_sign(token, signs) || (token.starts_line && !at->lists))
        return false;
    return !(at->lists && rgl_is_sign(token, "+ -") && token.spaced &&
             (touches_next || token.starts_line));
}

static rgl_term *parse_chain(parser *at, const char *signs, rgl_term *(*parse_operand)(parser *))
{
    const size_t depth = at->depth;
    rgl_term *left = parse_operand(at);
    for (; left && operator_follows(at, signs); at->depth++) {
        const rgl_token sign = rgl_take_token(at->in);
        rgl_term *right = parse_operand(at);
        left = right ? operate(at, sign, left, right) : NULL;
    }
    at->depth = depth;
    return left;
}

static rgl_term *parse_product(parser *at)
{
    return parse_chain(at, "* / @ // %", parse_signed);
}

static rgl_term *parse_sum(parser *at)
{
    return parse_chain(at, "+ -", parse_product);
}

const rgl_term *rgl_parse_term(rgl_reader *reader, rgl_lexer *in)
{
    parser at = {.reader = reader, .in = in};
    const rgl_term *term = parse_sum(&at);
    return reader->stopped ? NULL : term;
}

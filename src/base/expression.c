// SPDX-License-Identifier: GPL-3.0-or-later
// A parser by recursive descent. From the loosest to the tightest, it reads
//
//     ?:     ||     &&     < <= > >= == !=     + -     * / %     a leading - or !     ^
#include "config.h"

#include "base/expression.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_"
enum { DEEPEST_NESTING = 40 };

static const char *const variable_names[RGL_VARIABLES] = {"t", "tau", "p", "top", "r"};

typedef struct named_operation {
    const char *name;
    rgl_operation operation;
} named_operation;

static const named_operation functions[] = {
    {"abs", RGL_OP_ABS},
    {"ceil", RGL_OP_CEIL},
    {"clamp", RGL_OP_CLAMP},
    {"cos", RGL_OP_COS},
    {"exp", RGL_OP_EXP},
    {"floor", RGL_OP_FLOOR},
    {"if", RGL_OP_IF},
    {"log", RGL_OP_LOG},
    {"log10", RGL_OP_LOG10},
    {"log1p", RGL_OP_LOG1P},
    {"log2", RGL_OP_LOG2},
    {"max", RGL_OP_MAX},
    {"min", RGL_OP_MIN},
    {"pow", RGL_OP_POWER},
    {"relu", RGL_OP_RELU},
    {"sigmoid", RGL_OP_SIGMOID},
    {"sign", RGL_OP_SIGN},
    {"sin", RGL_OP_SIN},
    {"softplus", RGL_OP_SOFTPLUS},
    {"sqrt", RGL_OP_SQRT},
    {"tanh", RGL_OP_TANH},
};

/* A sign stands before any other that it starts with. */
enum { COMPARISONS = 2, LEVELS = 5, MOST_SIGNS = 6 };
static const named_operation signs[LEVELS][MOST_SIGNS] = {
    {{"||", RGL_OP_OR}},
    {{"&&", RGL_OP_AND}},
    {{"<=", RGL_OP_AT_MOST},
     {">=", RGL_OP_AT_LEAST},
     {"==", RGL_OP_EQUAL},
     {"!=", RGL_OP_UNEQUAL},
     {"<", RGL_OP_LESS},
     {">", RGL_OP_GREATER}},
    {{"+", RGL_OP_ADD}, {"-", RGL_OP_SUBTRACT}},
    {{"*", RGL_OP_MULTIPLY}, {"/", RGL_OP_DIVIDE}, {"%", RGL_OP_REMAINDER}},
};

/* What a paper or another language writes, and what it means here. */
static const char *const spellings[][2] = {
    {"**", "^"},     {"−", "-"},        {"–", "-"},         {"×", "*"},
    {"·", "*"},      {"÷", "/"},        {"≤", "<="},        {"≥", ">="},
    {"≠", "!="},     {"²", "^2"},       {"³", "^3"},        {"τ", "tau"},
    {"π", "pi"},     {"\t", " "},       {"\u00a0", " "},    {"temperature", "tau"},
    {"ln", "log"},   {"clip", "clamp"}, {"maximum", "max"}, {"minimum", "min"},
    {"where", "if"}, {"and", "&&"},     {"or", "||"},
};

typedef struct parser {
    const char *at;
    size_t variables, stack, nesting;
    rgl_expression *result;
    rgl_error *error;
} parser;

static bool accept(parser *in, const char *sign)
{
    in->at += strspn(in->at, " ");
    const bool found = rgl_starts_with(in->at, sign);
    in->at += found ? strlen(sign) : 0;
    return found;
}

static bool refuse(const parser *in, const char *expected)
{
    return *in->at ? RGL_FAIL(in->error, "expected %s at '%.20s'", expected, in->at)
                   : RGL_FAIL(in->error, "expected %s at its end", expected);
}

static bool add_step(parser *in, rgl_step step)
{
    in->stack = in->stack + 1 - rgl_operands(step.operation);
    if (in->stack > RGL_DEEPEST_STACK)
        return RGL_FAIL(in->error, "it is nested too deeply");
    in->result->steps[in->result->count++] = step; /* no step is shorter than a byte of text */
    return true;
}

static bool add_operation(parser *in, rgl_operation operation)
{
    return add_step(in, (rgl_step){.operation = operation});
}

static bool read_choice(parser *in);

/* max and min take any number from two on. */
static bool read_call(parser *in, const named_operation *function)
{
    const size_t wanted = rgl_operands(function->operation);
    const bool repeats = function->operation == RGL_OP_MAX || function->operation == RGL_OP_MIN;
    if (!accept(in, "("))
        return RGL_FAIL(in->error, "%s is a function, so brackets must follow it", function->name);
    size_t given = 0;
    do {
        if ((repeats && given > 1 && !add_operation(in, function->operation)) || !read_choice(in))
            return false;
        given++;
    } while (accept(in, ","));
    if (!accept(in, ")"))
        return refuse(in, "a sign such as *, or )");
    if (given < wanted || (given > wanted && !repeats))
        return RGL_FAIL(in->error, "%s takes %zu argument%s, not %zu", function->name, wanted,
                        wanted == 1 ? "" : "s", given);
    return add_operation(in, function->operation);
}

static bool read_name(parser *in)
{
    const rgl_phrase name = rgl_phrase_of("%.*s", (int)strspn(in->at, NAME_LETTERS), in->at);
    in->at += strlen(name.text);
    for (size_t i = 0; i < in->variables; i++) {
        if (strcmp(name.text, variable_names[i]) == 0)
            return add_step(in, (rgl_step){RGL_OP_VARIABLE, .variable = (rgl_variable)i});
    }
    if (strcmp(name.text, "pi") == 0 || strcmp(name.text, "e") == 0)
        return add_step(in, (rgl_step){RGL_OP_NUMBER, .number = *name.text == 'e' ? M_E : M_PI});
    for (size_t i = 0; i < RGL_COUNT(functions); i++) {
        if (strcmp(name.text, functions[i].name) == 0)
            return read_call(in, &functions[i]);
    }
    if (accept(in, "("))
        return RGL_FAIL(in->error, "the function %.40s is unknown; use %s", name.text,
                        rgl_list_words(rgl_function_names()).text);
    const rgl_words known = {variable_names, in->variables, sizeof *variable_names};
    return RGL_FAIL(in->error, "the name %.40s is unknown; use %s", name.text,
                    rgl_list_words(known).text);
}

static bool read_number(parser *in)
{
    size_t length = strspn(in->at, "0123456789.");
    const char *after = in->at + length;
    const size_t sign = *after == 'e' && (after[1] == '+' || after[1] == '-');
    if (*after == 'e' && isdigit((unsigned char)after[1 + sign]))
        length += 1 + sign + strspn(after + 1 + sign, "0123456789");
    rgl_step step = {.operation = RGL_OP_NUMBER};
    if (!rgl_parse_number(rgl_phrase_of("%.*s", (int)length, in->at).text, &step.number))
        return refuse(in, "a number, a name or (");
    in->at += length;
    return add_step(in, step);
}

static bool read_operand(parser *in)
{
    if (accept(in, "("))
        return read_choice(in) && (accept(in, ")") || refuse(in, "a sign such as *, or )"));
    return islower((unsigned char)*in->at) ? read_name(in) : read_number(in);
}

/* -r^2 is -(r^2), and 2^-t^2 is 2^(-(t^2)). */
static bool read_power(parser *in)
{
    if (accept(in, "-"))
        return read_power(in) && add_operation(in, RGL_OP_NEGATE);
    if (accept(in, "!"))
        return read_power(in) && add_operation(in, RGL_OP_NOT);
    if (accept(in, "+"))
        return read_power(in);
    return read_operand(in) &&
           (!accept(in, "^") || (read_power(in) && add_operation(in, RGL_OP_POWER)));
}

/* NULL if no sign of that level comes next. */
static const named_operation *accept_sign(parser *in, size_t level)
{
    for (size_t i = 0; i < MOST_SIGNS && signs[level][i].name; i++) {
        if (accept(in, signs[level][i].name))
            return &signs[level][i];
    }
    return NULL;
}

static bool read_level(parser *in, size_t level)
{
    if (level == LEVELS)
        return read_power(in);
    bool ok = read_level(in, level + 1);
    const named_operation *sign;
    for (size_t joined = 0; ok && (sign = accept_sign(in, level)); joined++) {
        if (level == COMPARISONS && joined)
            return RGL_FAIL(in->error, "comparisons cannot be chained; write a<b && b<c");
        ok = read_level(in, level + 1) && add_operation(in, sign->operation);
    }
    return ok;
}

static bool read_choice(parser *in)
{
    if (++in->nesting > DEEPEST_NESTING)
        return RGL_FAIL(in->error, "it is nested too deeply");
    bool ok = read_level(in, 0);
    if (ok && accept(in, "?"))
        ok = read_choice(in) && (accept(in, ":") || refuse(in, ":")) && read_choice(in) &&
             add_operation(in, RGL_OP_IF);
    in->nesting--;
    return ok;
}

static void respell(const char *typed, rgl_buffer *plain)
{
    for (size_t length; *typed; typed += length) {
        size_t word = 0;
        while (isalpha((unsigned char)*typed) && isalnum((unsigned char)typed[word]))
            word++;
        length = word ? word : 1;
        const char *meant = NULL;
        for (size_t i = 0; !meant && i < RGL_COUNT(spellings); i++) {
            const size_t own = strlen(spellings[i][0]);
            if ((!word || own == word) && strncasecmp(typed, spellings[i][0], own) == 0) {
                meant = spellings[i][1];
                length = own;
            }
        }
        rgl_buffer_add(plain, meant ? meant : "");
        for (size_t i = 0; !meant && i < length; i++)
            rgl_buffer_append(plain, &(char){(char)tolower((unsigned char)typed[i])}, 1);
    }
}

static bool read_plain(const char *plain, parser *in)
{
    size_t length = 0;
    for (const char *at = plain; *at; at++) {
        if (*at != ' ' && length + 1 == RGL_EXPRESSION_BYTES)
            return RGL_FAIL(in->error, "it has more than %d characters", RGL_EXPRESSION_BYTES - 1);
        if (*at != ' ')
            in->result->text[length++] = *at;
    }
    in->result->text[length] = '\0';
    in->result->count = 0;
    in->at = plain;
    return read_choice(in) &&
           (!*in->at || refuse(in, *in->at == '=' ? "== for a comparison" : "a sign such as *"));
}

bool rgl_read_expression(const char *typed, size_t variables, rgl_expression *result,
                         rgl_error *error)
{
    rgl_buffer plain = {0};
    respell(typed, &plain);
    parser in = {.variables = variables, .result = result, .error = error};
    const bool ok = plain.failed ? RGL_NO_MEMORY(error) : read_plain(rgl_buffer_text(&plain), &in);
    rgl_buffer_free(&plain);
    return ok;
}

bool rgl_uses_variable(const char *text, rgl_variable variable)
{
    for (size_t length; *text; text += length ? length : 1) {
        length = strspn(text, NAME_LETTERS);
        if (length == strlen(variable_names[variable]) &&
            rgl_starts_with(text, variable_names[variable]))
            return true;
    }
    return false;
}

rgl_words rgl_function_names(void)
{
    return RGL_NAMES(functions, RGL_COUNT(functions));
}

/* Whether the text starts with a sign that joins two values, in any spelling. */
static bool starts_sign(const char *text)
{
    for (size_t i = 0; i < RGL_COUNT(spellings); i++) {
        const size_t length = strlen(spellings[i][0]);
        if (strchr("^-*/<>!&|", *spellings[i][1]) && rgl_starts_with(text, spellings[i][0]) &&
            (!isalpha((unsigned char)*text) || text[length] == ' '))
            return true;
    }
    return *text && strchr("+-*/%^<>=!&|?:", *text);
}

size_t rgl_expression_length(const char *text)
{
    size_t length = 0, open = 0;
    bool wants_more = true;
    for (size_t at = strspn(text, " ="); text[at]; at = length + strspn(text + length, " ")) {
        if (!wants_more && !open && !starts_sign(text + at) && !strchr("()", text[at]))
            break;
        const bool is_word = starts_sign(text + at) && isalpha((unsigned char)text[at]);
        for (length = at; text[length] && text[length] != ' '; length++) {
            open += text[length] == '(';
            open -= open && text[length] == ')';
            if ((text[length] & 0xC0) != 0x80) /* not in the middle of a character */
                wants_more = is_word || starts_sign(text + length);
        }
    }
    return length;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_code.h"

#include "formats/games/matrix_calls.h"
#include "formats/games/matrix_checks.h"
#include "formats/games/matrix_choice.h"
#include "formats/games/matrix_values.h"
#include "formats/latex.h"
#include "formats/lines.h"
#include "formats/statement.h"

#include <ctype.h>
#include <string.h>

enum { STATEMENTS_WEIGHED = 200, MOST_VARIABLES = 10000 };

/* How a statement's brackets are used. */
typedef struct brackets {
    size_t groups, nested, loose_numbers;
    bool round, keyed, doubled; /* the last has [[ */
} brackets;

static brackets weigh_brackets(const rgl_statement *statement)
{
    brackets seen = {0};
    size_t depth = 0;
    for (rgl_lexer in = statement->value; in.next.kind != RGL_END_TOKEN;) {
        const rgl_token token = rgl_take_token(&in);
        const bool opens = rgl_is_sign(token, "( [ {");
        seen.groups += opens && !depth;
        seen.nested += opens && depth;
        seen.round |= opens && *token.sign == '(';
        seen.keyed |= rgl_is_sign(token, "{") &&
                      (in.next.kind == RGL_STRING_TOKEN || rgl_is_sign(in.next, "}"));
        seen.doubled |= rgl_is_sign(token, "[") && rgl_is_sign(in.next, "[");
        seen.loose_numbers += token.kind == RGL_NUMBER_TOKEN && !depth;
        depth += opens;
        depth -= rgl_is_sign(token, ") ] }") && depth;
        if (seen.nested > STATEMENTS_WEIGHED)
            break;
    }
    return seen;
}

bool rgl_is_code(const char *text)
{
    if (!strpbrk(text, "([{"))
        return false;
    rgl_lexer in = rgl_lexer_at(text, 1);
    rgl_statement next;
    size_t listed = 0, loose = 0, lines = 0;
    bool beyond_pairs = false, all_rows = true, side_by_side = false;
    for (size_t i = 0; i < STATEMENTS_WEIGHED && rgl_next_statement(&in, &next); i++) {
        const brackets seen = weigh_brackets(&next);
        if ((seen.keyed && rgl_is_sign(next.value.next, "{")) ||
            (seen.doubled && next.assigner.kind && !rgl_is_latex(text)))
            return true;
        const bool is_row = !next.assigner.kind && !seen.nested;
        loose += is_row && !rgl_is_prose(next.whole.next.text) ? seen.loose_numbers : 0;
        if (next.listed_numbers < 2 && !(next.listed_numbers && seen.nested))
            continue;
        listed += next.listed_numbers;
        lines++;
        beyond_pairs |= seen.nested || next.listed_numbers > 2 * seen.groups ||
                        (next.assigner.kind && *next.assigner.sign != ':');
        all_rows &= !seen.round && rgl_is_sign(next.value.next, "[ {");
        side_by_side |= seen.groups > 1;
    }
    return !rgl_is_latex(text) && listed > loose &&
           (beyond_pairs || (all_rows && (!side_by_side || lines == 1)));
}

typedef struct program {
    rgl_scope scope;
    const char *text;
    rgl_variable **end;
    size_t variables;
    const rgl_variable *game; /* once a call has said what the game is */
    const char *title;        /* the line before, if it was one */
} program;

/* The first variable with numbers that the tokens name, up to `end`. */
static rgl_variable *mentioned(const program *code, rgl_lexer in, const char *end)
{
    for (; in.next.kind != RGL_END_TOKEN && in.next.text < end; rgl_take_token(&in)) {
        rgl_variable *named = in.next.kind == RGL_NAME_TOKEN
                                  ? rgl_find_variable(&code->scope, in.next.text, in.next.length)
                                  : NULL;
        if (named && named->has_value && named->value.rank)
            return named;
    }
    return NULL;
}

static bool uses(const rgl_statement *statement, const rgl_variable *variable)
{
    bool found = false;
    for (rgl_lexer in = statement->value; in.next.kind != RGL_END_TOKEN; rgl_take_token(&in))
        found |= in.next.length == strlen(variable->name) &&
                 strncmp(in.next.text, variable->name, in.next.length) == 0;
    return found;
}

static bool set_aside(program *code, const rgl_statement *statement)
{
    const rgl_token first = statement->whole.next;
    if (!rgl_is_among(first.text, first.length, "import from library using"))
        rgl_reader_set_aside(code->scope.reader, first.line);
    return true;
}

static const char *keep(const program *code, const char *text, size_t length)
{
    return rgl_reader_copy(code->scope.reader, text, length);
}

static bool add_variable(program *code, const rgl_statement *statement, rgl_variable added)
{
    rgl_reader *reader = code->scope.reader;
    const char *start = statement->whole.next.text;
    if (++code->variables > MOST_VARIABLES)
        return RGL_REFUSE(reader, added.term->line, "the text has more than the limit of %d values",
                          MOST_VARIABLES);
    if (rgl_is_sign(statement->assigner, ":") ||
        (statement->assigner.kind &&
         (!statement->name.text ||
          statement->name.text + statement->name.length + 1 < statement->assigner.text)))
        added.title = keep(code, start, (size_t)(statement->assigner.text - start));
    else
        added.title = statement->assigner.kind ? NULL : code->title;
    if (statement->is_plain && !rgl_is_sign(statement->assigner, ":"))
        added.name = keep(code, statement->name.text, statement->name.length);
    rgl_variable *place = rgl_reader_allocate(reader, 1, sizeof *place);
    if (!place)
        return false;
    *place = added;
    *code->end = place;
    code->end = &place->next;
    code->game = rgl_makes_game(added.term) ? place : code->game;
    return true;
}

/* R's rownames(A) <- c("T", "B"). */
static bool name_axis(program *code, const rgl_statement *statement, rgl_variable *changed)
{
    const rgl_term *labels = rgl_parse_statement(code->scope.reader, statement);
    return labels &&
           rgl_set_labels(&code->scope, labels, *statement->name.text == 'c', &changed->value);
}

static bool is_indented(const program *code, const rgl_statement *statement)
{
    const rgl_token first = statement->whole.next;
    return first.starts_line && first.text > code->text && first.text[-1] != '\n';
}

/* A = -A and A *= 2 take effect. In a loop or a branch, no one can say how often they would. */
static bool change(program *code, const rgl_statement *statement, rgl_variable *changed)
{
    rgl_scope *scope = &code->scope;
    const size_t line = statement->whole.next.line;
    if (rgl_is_among(statement->name.text, statement->name.length, "rownames colnames"))
        return name_axis(code, statement, changed);
    const bool compound = rgl_is_sign(statement->assigner, "+= -= *= /=");
    if (!statement->is_plain || is_indented(code, statement) ||
        rgl_is_sign(statement->assigner, "//="))
        return RGL_REFUSE(
            scope->reader, line,
            "this change to %.40s is not applied; write the payoffs as they are meant",
            changed->name);
    if (changed->value.rank && !compound && !uses(statement, changed))
        return RGL_REFUSE(scope->reader, line,
                          "%.40s was given already, on line %zu; is this more than one game?",
                          changed->name, changed->term->line);
    const rgl_term *term = rgl_parse_statement(scope->reader, statement);
    rgl_tensor value;
    if (!term || !rgl_evaluate(scope, term, &value))
        return false;
    const char sign[] = {*statement->assigner.sign, '\0'};
    if (compound && !rgl_combine(scope->reader, line, sign, changed->value, value, &value))
        return false;
    changed->value = value;
    changed->is_part = false;
    code->game = rgl_makes_game(term) ? changed : code->game;
    return true;
}

/* Such as B, U2 or payoff_col, but not row_min. */
static bool names_players_matrix(const rgl_statement *statement)
{
    if (!statement->is_plain)
        return false;
    const rgl_phrase name =
        rgl_phrase_of("%.*s", (int)statement->name.length, statement->name.text);
    const bool is_symbol = isupper((unsigned char)*name.text) && strlen(name.text) < 3;
    return rgl_player_named(name.text) &&
           (is_symbol || strcasestr(name.text, "payoff") || strcasestr(name.text, "matrix") ||
            strcasestr(name.text, "util"));
}

/* Whether a call that is not understood might be what makes the game, or might change it. */
static bool may_matter(program *code, const rgl_term *call)
{
    if (!call || call->kind != RGL_CALL || strcasestr(call->text, "print"))
        return false;
    size_t matrices = 0;
    bool derived = false; /* as in solve(A, A.T) */
    for (const rgl_term *item = call->first; item; item = item->next) {
        rgl_tensor value;
        const bool is_given =
            !item->key && rgl_evaluate(&code->scope, item, &value) && value.rank == 2;
        matrices += is_given;
        derived |= is_given && item->kind != RGL_NAME;
    }
    const bool changes =
        rgl_is_one_of(call->text, "fill_diagonal fill shuffle reverse append extend insert pop "
                                  "remove clear put putmask place copyto resize itemset") ||
        (rgl_is_one_of(call->text, "sort") && !call->first);
    return changes || (matrices > 1 && derived) ||
           (strcasestr(call->text, "game") && !strcasestr(call->text, "solve"));
}

/* The comment after a statement, or else on the line above it; or NULL. */
static const char *comment_of(const program *code, const rgl_statement *statement)
{
    const char *after = statement->whole.end + strspn(statement->whole.end, " \t;"),
               *above = statement->whole.next.text;
    if (rgl_starts_comment(after))
        return after;
    for (size_t newlines = 0; above > code->text && (newlines += above[-1] == '\n') < 2;)
        above--;
    return rgl_starts_comment(rgl_skip_spaces(above)) ? above : NULL;
}

/* A line without payoffs is a title, a comment or some other part of the program. */
static bool pass_over(program *code, const rgl_statement *statement)
{
    const rgl_phrase text = rgl_statement_text(statement);
    const bool operates =
        strchr(".*/+-^@,)]}", *text.text) && !(text.text[1] == ' ' && strchr(text.text + 2, ' '));
    if (!statement->assigner.kind && statement->whole.next.kind != RGL_STRING_TOKEN &&
        !code->game && (operates || (!rgl_is_prose(text.text) && !rgl_starts_command(text.text))) &&
        strcmp(text.text, "}") != 0)
        return RGL_REFUSE(code->scope.reader, statement->whole.next.line,
                          "expected a list of payoffs or a title, but found '%.40s'", text.text);
    code->title = keep(code, text.text, strlen(text.text));
    return set_aside(code, statement);
}

static bool has_matrix_so_far(const program *code)
{
    const rgl_variable *each = code->scope.variables;
    while (each && !(each->has_value && each->value.rank >= 2))
        each = each->next;
    return each != NULL;
}

static bool define(program *code, const rgl_statement *statement)
{
    rgl_scope *scope = &code->scope;
    const bool derives = mentioned(code, statement->value, statement->value.end);
    const bool has_list = statement->listed_numbers > 1;
    const rgl_term *term = rgl_parse_statement(scope->reader, statement);
    rgl_variable added = {.term = term, .comment = comment_of(code, statement)};
    scope->last_used = NULL;
    scope->lists = 0;
    added.has_value = term && rgl_evaluate(scope, term, &added.value);
    added.made_of = scope->last_used;
    const bool is_game = term && rgl_makes_game(term);
    if (code->game && is_game)
        return RGL_REFUSE(scope->reader, term->line, "this is a second game; a file holds one");
    if (code->game)
        return pass_over(code, statement);
    if (added.has_value &&
        (statement->assigner.kind || (added.value.rank && (has_list || is_game || !derives))))
        return add_variable(code, statement, added);
    if (added.has_value && added.value.rank && term->kind != RGL_NAME)
        return RGL_REFUSE(scope->reader, term->line,
                          "this changes a matrix but assigns it to nothing; which one is meant?");
    const rgl_error why = scope->reader->error;
    const size_t line = scope->reader->line;
    const bool has_matrix = (has_list && !derives) || weigh_brackets(statement).doubled;
    if (!added.has_value &&
        (has_matrix || is_game || (term && rgl_is_record(term) && !statement->assigner.kind) ||
         (derives && may_matter(code, term)) ||
         (names_players_matrix(statement) && (derives || has_matrix_so_far(code)))))
        return RGL_REFUSE(scope->reader, line, "%s", why.message);
    if (term && statement->is_plain) /* it may be a list of labels */
        return add_variable(code, statement, added);
    return pass_over(code, statement);
}

/* T, R, P, S = 5, 3, 1, 0 */
static bool define_several(program *code, const rgl_statement *statement)
{
    const rgl_term *tuple = rgl_parse_statement(code->scope.reader, statement);
    if (!tuple || tuple->kind != RGL_LIST)
        return define(code, statement);
    rgl_lexer names = statement->whole;
    for (const rgl_term *item = tuple->first; item; item = item->next) {
        const rgl_statement one = {statement->whole, .name = rgl_take_token(&names),
                                   .is_plain = true};
        rgl_variable added = {.term = item, .has_value = true};
        if (one.name.kind != RGL_NAME_TOKEN || !rgl_take_sign(&names, item->next ? "," : "="))
            return rgl_refuse_token(code->scope.reader, &names, "a name for each value");
        if (!rgl_evaluate(&code->scope, item, &added.value))
            return item == tuple->first && define(code, statement);
        if (!add_variable(code, &one, added))
            return false;
    }
    return true;
}

static bool follow(program *code, const rgl_statement *statement)
{
    const rgl_token name = statement->name;
    const bool assigns = statement->assigner.kind && !rgl_is_sign(statement->assigner, ":");
    rgl_variable *changed = !assigns ? NULL
                            : statement->is_plain
                                ? rgl_find_variable(&code->scope, name.text, name.length)
                                : mentioned(code, statement->whole, statement->assigner.text);
    rgl_lexer second = statement->whole;
    rgl_take_token(&second);
    if (assigns && !changed && !code->game && rgl_is_sign(second.next, ","))
        return define_several(code, statement);
    if (!changed || code->game)
        return define(code, statement);
    if (changed->has_value && (changed->value.rank || !changed->is_part))
        return change(code, statement, changed) ||
               (!changed->value.rank && !(changed->has_value = false) &&
                pass_over(code, statement));
    changed->name = NULL; /* a number or a text that is given anew */
    return define(code, statement);
}

bool rgl_read_code(rgl_reader *reader, const char *text, rgl_reading reading, rgl_payoffs *payoffs)
{
    rgl_lexer in = rgl_lexer_at(text, 1);
    program code = {{reader, reading, rgl_evaluate, .python = in.python}, .text = text};
    code.end = &code.scope.variables;
    if (reading.labels > RGL_NO_LABELS)
        return RGL_REFUSE(reader, 0, "labels= is for a table, and this matrix is in brackets");
    for (rgl_statement next; rgl_next_statement(&in, &next);) {
        if (!follow(&code, &next) || reader->stopped)
            return false;
    }
    return rgl_choose_payoffs(&code.scope, code.game, payoffs) &&
           rgl_leave_out_summaries(reader, NULL, payoffs) &&
           (payoffs->of[1] || reading.cells != RGL_PAIRS ||
            RGL_REFUSE(reader, 0, "cells=pairs needs two payoffs in every cell, or two matrices"));
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/statement.h"

#include "formats/lines.h"

#include <string.h>

/* A line that ends in one of these is not the end of its statement. */
static const char continuers[] = "= <- + - * / @ . += -= *= /=";

/* In `A: [[1, 2], [3, 4]]` the colon assigns, but not in `A: np.ndarray = ...`. */
static bool assigns(rgl_token token, const rgl_lexer *after)
{
    return rgl_is_sign(token, "= <- += -= *= /= //=") ||
           (rgl_is_sign(token, ":") && rgl_is_sign(after->next, "[ ( {") &&
            !after->next.starts_line);
}

/* The target's name is its last before any bracket or colon. */
static void find_name(rgl_statement *statement)
{
    size_t names = 0;
    bool bracketed = false, several = false, annotated = false;
    rgl_lexer in = statement->whole;
    for (rgl_token before = {0}; in.next.text < statement->assigner.text && in.next.kind;
         before = rgl_take_token(&in)) {
        const bool declares = rgl_is_sign(before, "]") && in.next.kind == RGL_NAME_TOKEN;
        bracketed = !declares && (bracketed || rgl_is_sign(in.next, "[ ("));
        annotated |= !bracketed && rgl_is_sign(in.next, ":");
        several |= !bracketed && !annotated && rgl_is_sign(in.next, ",");
        if (in.next.kind == RGL_NAME_TOKEN && !bracketed && !annotated) {
            statement->name = in.next;
            names += !rgl_is_sign(before, ".");
        }
    }
    const bool controls = rgl_is_among(statement->whole.next.text, statement->whole.next.length,
                                       "for while if elif else");
    statement->is_plain = names && !several && !controls && (annotated || !bracketed || names > 1);
}

bool rgl_next_statement(rgl_lexer *in, rgl_statement *statement)
{
    /* A prompt that was copied with the line. */
    while (
        rgl_is_sign(in->next, "; >> >") ||
        (in->next.kind == RGL_NAME_TOKEN && rgl_is_among(in->next.text, in->next.length, "return")))
        rgl_take_token(in);
    if (in->next.kind == RGL_END_TOKEN)
        return false;
    *statement = (rgl_statement){.whole = *in, .value = *in};
    size_t depth = 0, call_depth = 0; /* the second is that of the innermost call */
    rgl_token token = {0};
    do {
        const bool follows_name = token.kind == RGL_NAME_TOKEN && !in->next.spaced &&
                                  !rgl_is_among(token.text, token.length, "c");
        token = rgl_take_token(in);
        if (rgl_is_sign(token, "( [ {"))
            call_depth = follows_name ? ++depth : (depth++, call_depth);
        else if (rgl_is_sign(token, ") ] }") && depth)
            call_depth = call_depth == depth-- ? 0 : call_depth;
        statement->listed_numbers += token.kind == RGL_NUMBER_TOKEN && depth > call_depth;
        if (!depth && !statement->assigner.kind && assigns(token, in)) {
            statement->assigner = token;
            statement->value = *in;
            statement->listed_numbers = 0;
        }
    } while (in->next.kind != RGL_END_TOKEN &&
             (depth || (!rgl_is_sign(in->next, ";") &&
                        (!in->next.starts_line ||
                         (rgl_is_sign(token, continuers) && (token.spaced || *token.sign == '=') &&
                          (statement->assigner.kind || statement->listed_numbers ||
                           token.text == statement->whole.next.text))))));
    statement->last_line = token.line;
    statement->whole.end = statement->value.end = in->taken_end;
    if (statement->assigner.kind)
        find_name(statement);
    return true;
}

rgl_phrase rgl_statement_text(const rgl_statement *statement)
{
    const char *start = statement->whole.next.text;
    const size_t length =
        rgl_min_size(rgl_line_length(start), (size_t)(statement->whole.end - start));
    return rgl_phrase_of("%.*s", (int)rgl_min_size(length, 400), start);
}

const rgl_term *rgl_parse_statement(rgl_reader *reader, const rgl_statement *statement)
{
    rgl_lexer in = statement->value;
    if (in.next.kind == RGL_NAME_TOKEN &&
        rgl_is_among(in.next.text, in.next.length, "new")) { /* Java's new int[][]{...} */
        while (in.next.kind != RGL_END_TOKEN && !rgl_is_sign(in.next, "{"))
            rgl_take_token(&in);
    }
    const rgl_term *term = rgl_parse_term(reader, &in);
    if (!term || in.next.kind == RGL_END_TOKEN)
        return term;
    if (!rgl_is_sign(in.next, ",") && !(term->kind == RGL_LIST && rgl_is_sign(in.next, "[ {"))) {
        rgl_refuse_token(reader, &in, "the end of the line");
        return NULL;
    }
    /* Python makes a tuple of terms with commas between them. */
    rgl_term *tuple = rgl_reader_allocate(reader, 1, sizeof *tuple),
             **place = tuple ? &tuple->first : NULL;
    while (term && place && (*place = rgl_reader_allocate(reader, 1, sizeof *term))) {
        **place = *term;
        (*place)->after_comma = tuple->count++ > 0;
        place = &(*place)->next;
        rgl_take_sign(&in, ",");
        if (in.next.kind == RGL_END_TOKEN) {
            *tuple = (rgl_term){RGL_LIST, .line = tuple->first->line, .count = tuple->count,
                                .text = "[", .first = tuple->first};
            return tuple->count > 1 ? tuple : term;
        }
        term = rgl_parse_term(reader, &in);
    }
    return NULL;
}

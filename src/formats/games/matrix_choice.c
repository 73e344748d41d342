// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_choice.h"

#include <string.h>

static bool is_matrix(const rgl_variable *variable)
{
    return variable && variable->has_value && variable->value.rank >= 2;
}

static const char *name_of(const rgl_variable *variable)
{
    const char *name = variable->title ? variable->title : variable->name;
    return rgl_player_named(variable->comment) ? variable->comment : name;
}

static bool take_payoffs(const rgl_scope *scope, const rgl_variable *variable, rgl_payoffs *payoffs)
{
    rgl_reader *reader = scope->reader;
    if (!rgl_tensor_payoffs(reader, variable->term->line, scope->reading, &variable->value,
                            payoffs))
        return false;
    const rgl_phrase source = variable->name
                                  ? rgl_phrase_of("%s", variable->name)
                                  : rgl_phrase_of("the matrix at line %zu", variable->term->line);
    payoffs->name = name_of(variable);
    if (!payoffs->of[1])
        payoffs->source[0] = rgl_reader_copy(reader, source.text, strlen(source.text));
    return true;
}

static bool take_both(const rgl_scope *scope, const rgl_variable *first, const rgl_variable *second,
                      rgl_payoffs *payoffs)
{
    rgl_reader *reader = scope->reader;
    if (second->made_of == first &&
        rgl_player_named(name_of(first)) + rgl_player_named(name_of(second)) != 3)
        return RGL_REFUSE(
            reader, second->term->line,
            "%.40s is made from %.40s: is it player 2's matrix, or the only one? Call "
            "the players' matrices A and B, or end with Game(...)",
            second->name ? second->name : "this", first->name);
    rgl_payoffs other;
    return take_payoffs(scope, first, payoffs) && take_payoffs(scope, second, &other) &&
           rgl_join_payoffs(reader, second->term->line, *payoffs, other, payoffs);
}

/* With no matrix, each list is a row. A blank line or a title may part two players' rows. */
static bool take_rows(const rgl_scope *scope, const rgl_variable *const *rows, size_t count,
                      rgl_payoffs *payoffs)
{
    rgl_reader *reader = scope->reader;
    rgl_tensor *values = rgl_reader_allocate(reader, count, sizeof *values);
    size_t *lines = rgl_reader_allocate(reader, count, sizeof *lines), gaps = 0;
    const char **labels = rgl_reader_allocate(reader, count, sizeof *labels);
    if (!values || !lines || !labels)
        return false;
    bool labelled = true;
    for (size_t i = 0; i < count; i++) {
        values[i] = rows[i]->value;
        lines[i] = rows[i]->term->line;
        labels[i] = rows[i]->name ? rows[i]->name : rows[i]->title;
        labelled &= labels[i] && (!i || labels[i] != labels[i - 1]);
        gaps += i && lines[i] > lines[i - 1] + 1;
    }
    const bool halved = gaps == 1 && count % 2 == 0 && count > 2 &&
                        lines[count / 2] > lines[count / 2 - 1] + 1 &&
                        scope->reading.cells != RGL_NUMBERS;
    rgl_tensor all;
    if (!rgl_stack(reader, values, lines, count, &all))
        return false;
    all.labels[0] = labelled && !halved ? labels : NULL;
    if (all.rank == 3)
        all.layout = RGL_OF_PAIRS;
    if (halved && all.rank == 2) {
        all = (rgl_tensor){3, {2, count / 2, all.shape[1]}, all.numbers, .layout = RGL_OF_MATRICES};
        rgl_reader_remark(reader, "The two blocks were read as a matrix for each player; "
                                  "cells=numbers reads them as one zero-sum matrix.");
    }
    return rgl_tensor_payoffs(reader, *lines, scope->reading, &all, payoffs);
}

/* A matrix of strategies is none of payoffs. Nor is a copy, or what a prompt printed back. */
static bool is_beside_the_point(const rgl_variable *first, const rgl_variable *other)
{
    const char *name = other->name ? other->name : "";
    if (strcasestr(name, "strateg") || strcasestr(name, "prob") || strcasestr(name, "policy") ||
        strcasestr(name, "regret"))
        return true;
    const size_t size = rgl_tensor_size(&other->value);
    const bool echoes =
        !other->name && other->title && first->name && strcmp(other->title, first->name) == 0;
    return (echoes || (other->made_of == first && rgl_player_named(name) != 2)) &&
           size == rgl_tensor_size(&first->value) &&
           memcmp(first->value.numbers, other->value.numbers, size * sizeof(double)) == 0;
}

static bool is_row_of_pairs(const rgl_variable *variable)
{
    const rgl_term *term = variable->term;
    return !variable->name && variable->value.rank == 2 && variable->value.is_tuple &&
           term->kind == RGL_LIST && *term->text == '[';
}

bool rgl_choose_payoffs(const rgl_scope *scope, const rgl_variable *game, rgl_payoffs *payoffs)
{
    rgl_reader *reader = scope->reader;
    size_t all = 0;
    for (const rgl_variable *each = scope->variables; each; each = each->next)
        all++;
    const rgl_variable **kept = rgl_reader_allocate(reader, all, sizeof(rgl_variable *));
    bool has_matrix = false;
    for (const rgl_variable *each = scope->variables; each; each = each->next)
        has_matrix |= is_matrix(each);
    size_t count = 0;
    for (const rgl_variable *each = scope->variables; kept && each; each = each->next) {
        const bool holds_payoffs = game ? each == game
                                   : has_matrix
                                       ? is_matrix(each) && !each->is_part
                                       : each->has_value && each->value.rank && !each->is_part;
        if (holds_payoffs && !(count && has_matrix && is_beside_the_point(kept[0], each)))
            kept[count++] = each;
        else if (each->has_value && each->value.rank == 1 && !each->name && !each->is_part)
            return RGL_REFUSE(reader, each->term->line, "this row is outside the matrix");
        else if (!each->is_part && !(game && is_matrix(each) && game->made_of == each))
            rgl_reader_set_aside(reader, each->term->line);
    }
    if (!count)
        return RGL_REFUSE(reader, 0, "not a game: this code builds no matrix of payoffs");
    if (count == 1)
        return take_payoffs(scope, kept[0], payoffs);
    const bool by_player =
        count == 2 && rgl_player_named(name_of(kept[0])) &&
        rgl_player_named(name_of(kept[0])) + rgl_player_named(name_of(kept[1])) == 3;
    if (!by_player && (!has_matrix || is_row_of_pairs(kept[0])))
        return take_rows(scope, kept, count, payoffs);
    if (count > 2)
        return RGL_REFUSE(
            reader, kept[2]->term->line,
            "expected one matrix, or one for each of two players, but this is a third");
    return take_both(scope, kept[0], kept[1], payoffs);
}

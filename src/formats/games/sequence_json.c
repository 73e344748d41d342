// SPDX-License-Identifier: GPL-3.0-or-later
// The sequence-form JSON of CMU 15-888: each player's decision points, and player 1's payoffs with
// chance folded in. The game is zero-sum, and has no tree.
#include "config.h"

#include "formats/games/formats.h"
#include "formats/json.h"
#include "formats/lines.h"
#include "game/builder_states.h"
#include "game/builder_tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct decision {
    const json_t *point;
    uint32_t state; /* RGL_NONE until it is added */
    bool waiting;   /* for its parent */
} decision;

typedef struct problem {
    rgl_builder *builder;
    size_t player;
    rgl_intern ids; /* numbered like the decisions */
    RGL_ARRAY(decision) decisions;
    RGL_ARRAY(uint32_t) pending;
} problem;

static const char *text_at(const json_t *array, size_t index)
{
    const char *text = json_string_value(json_array_get(array, index));
    return text ? text : "";
}

/* Any other key may hold only words about the game, such as its name. */
static void check_keys(rgl_builder *builder, json_t *object, const char *known)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at);
        const bool is_remark = json_is_string(json_object_iter_value(at)) &&
                               rgl_is_one_of(key, "name title game description comment _comment "
                                                  "note notes source author label");
        if (!rgl_is_one_of(key, known) && !is_remark)
            rgl_builder_fail(builder, "the key '%.60s' is not one of: %s", key, known);
    }
}

static bool is_empty_sequence(const json_t *sequence)
{
    return !sequence || json_is_null(sequence);
}

static uint32_t find_decision(const problem *side, const json_t *sequence)
{
    const uint32_t found = rgl_intern_find_text(&side->ids, text_at(sequence, 0));
    if (json_array_size(sequence) != 2)
        rgl_builder_fail(side->builder, "a sequence of player %zu is not [decision point, action]",
                         side->player + 1);
    if (found == RGL_NONE)
        rgl_builder_fail(side->builder, "player %zu has no decision point '%.100s'",
                         side->player + 1, text_at(sequence, 0));
    return found;
}

/* [decision point, action] as an index into the game's actions. */
static uint32_t find_action(const problem *side, const json_t *sequence)
{
    const uint32_t found = is_empty_sequence(sequence) ? RGL_NONE : find_decision(side, sequence);
    if (found >= side->decisions.count || side->builder->failed)
        return RGL_NONE;
    const rgl_game *game = side->builder->game;
    const rgl_state *state = &game->states.items[side->decisions.items[found].state];
    for (uint32_t action = state->first_action; action < state->first_action + state->width;
         action++) {
        if (strcmp(rgl_game_label(game, game->actions.items[action].given), text_at(sequence, 1)) ==
            0)
            return action;
    }
    rgl_builder_fail(side->builder, "decision point '%.100s' has no action '%.100s'",
                     text_at(sequence, 0), text_at(sequence, 1));
    return RGL_NONE;
}

static void add_state(const problem *side, uint32_t index)
{
    decision *added = &side->decisions.items[index];
    const json_t *actions = json_object_get(added->point, "actions");
    const char *id = rgl_intern_key(&side->ids, index);
    const size_t count = json_array_size(actions);
    const char **labels = rgl_allocate(count, sizeof *labels);
    if (!labels) {
        rgl_builder_fail(side->builder, "out of memory");
        return;
    }
    for (size_t a = 0; a < count; a++) {
        labels[a] = text_at(actions, a);
        if (!json_is_string(json_array_get(actions, a)))
            rgl_builder_fail(side->builder, "an action of decision point '%.100s' is not a string",
                             id);
    }
    const uint32_t parent = find_action(side, json_object_get(added->point, "parent_sequence"));
    added->state = rgl_builder_add_state(side->builder, side->player, id, count, labels);
    rgl_builder_describe(side->builder, "a decision point of player %zu", side->player + 1);
    rgl_builder_place(side->builder, added->state, parent);
    free(labels);
}

/* A parent may be listed after its child, but must be added first. */
static void add_with_ancestors(problem *side, uint32_t index)
{
    while (index != RGL_NONE && side->decisions.items[index].state == RGL_NONE &&
           !side->builder->failed) {
        decision *next = &side->decisions.items[index];
        if (next->waiting)
            rgl_builder_fail(
                side->builder,
                "the game lacks perfect recall: decision point '%.100s' follows itself",
                rgl_intern_key(&side->ids, index));
        if (!RGL_PUSH(side->pending, index))
            rgl_builder_fail(side->builder, "out of memory");
        next->waiting = true;
        const json_t *parent = json_object_get(next->point, "parent_sequence");
        index = is_empty_sequence(parent) ? RGL_NONE : find_decision(side, parent);
    }
    while (side->pending.count && !side->builder->failed)
        add_state(side, side->pending.items[--side->pending.count]);
}

static void read_problem(problem *side, const json_t *points)
{
    if (!json_is_array(points))
        rgl_builder_fail(side->builder, "not a game: the list decision_problem_pl%zu is missing",
                         side->player + 1);
    for (size_t i = 0; i < json_array_size(points) && !side->builder->failed; i++) {
        json_t *point = json_array_get(points, i);
        check_keys(side->builder, point, "id type actions signals parent_edge parent_sequence");
        const char *type = json_string_value(json_object_get(point, "type")),
                   *id = json_string_value(json_object_get(point, "id"));
        if (!type || !id || (strcmp(type, "decision") != 0 && strcmp(type, "observation") != 0))
            rgl_builder_fail(side->builder,
                             "entry %zu of decision_problem_pl%zu needs an id, and a type of "
                             "decision or observation",
                             i + 1, side->player + 1);
        else if (*type == 'o')
            continue;
        else if (rgl_intern_add_text(&side->ids, id) != side->decisions.count)
            rgl_builder_fail(side->builder, "decision point '%.100s' is listed twice", id);
        else if (!RGL_PUSH(side->decisions, ((decision){point, RGL_NONE, false})))
            rgl_builder_fail(side->builder, "out of memory");
    }
    for (uint32_t i = 0; i < side->decisions.count; i++)
        add_with_ancestors(side, i);
}

static void read_payoffs(const problem sides[2], const json_t *entries)
{
    rgl_builder *builder = sides[0].builder;
    if (!json_is_array(entries))
        rgl_builder_fail(builder, "not a game: the list utility_pl1 is missing");
    for (size_t i = 0; i < json_array_size(entries) && !builder->failed; i++) {
        json_t *entry = json_array_get(entries, i);
        check_keys(builder, entry, "sequence_pl1 sequence_pl2 value");
        const json_t *value = json_object_get(entry, "value");
        const json_t *first = json_object_get(entry, "sequence_pl1"),
                     *second = json_object_get(entry, "sequence_pl2");
        if (!json_is_number(value) || !first || !second)
            rgl_builder_fail(builder,
                             "entry %zu of utility_pl1 needs sequence_pl1, sequence_pl2 and a "
                             "number as its value",
                             i + 1);
        rgl_builder_add_entry(
            builder,
            (const uint32_t[]){find_action(&sides[0], first), find_action(&sides[1], second)},
            (const double[]){json_number_value(value), -json_number_value(value)});
    }
}

/* The format is for zero-sum games, so player 2's payoffs can only repeat player 1's. */
static void check_second_payoffs(rgl_builder *builder, const json_t *first, const json_t *second)
{
    bool opposite = json_array_size(first) == json_array_size(second);
    for (size_t i = 0; opposite && i < json_array_size(second); i++) {
        const json_t *a = json_array_get(first, i), *b = json_array_get(second, i);
        opposite =
            json_equal(json_object_get(a, "sequence_pl1"), json_object_get(b, "sequence_pl1")) &&
            json_equal(json_object_get(a, "sequence_pl2"), json_object_get(b, "sequence_pl2")) &&
            json_number_value(json_object_get(a, "value")) ==
                -json_number_value(json_object_get(b, "value"));
    }
    if (second && !opposite)
        rgl_builder_fail(builder, "utility_pl2 is not the negative of utility_pl1, entry by entry, "
                                  "and this format holds only zero-sum games");
}

static bool read_game(rgl_source *source)
{
    json_t *document = rgl_parse_json(source->reader, source->text, source->line);
    source->line = 0; /* the parser keeps no lines, so errors name the entry instead */
    if (!document)
        return false;
    problem sides[2] = {{.builder = source->builder, .player = 0},
                        {.builder = source->builder, .player = 1}};
    if (json_object_get(document, "decision_problem_pl3"))
        rgl_builder_fail(
            source->builder,
            "the game has more than 2 players, but this format has only player 1's payoffs");
    check_keys(source->builder, document,
               "decision_problem_pl1 decision_problem_pl2 utility_pl1 utility_pl2");
    check_second_payoffs(source->builder, json_object_get(document, "utility_pl1"),
                         json_object_get(document, "utility_pl2"));
    rgl_builder_players(source->builder, 2);
    read_problem(&sides[0], json_object_get(document, "decision_problem_pl1"));
    read_problem(&sides[1], json_object_get(document, "decision_problem_pl2"));
    read_payoffs(sides, json_object_get(document, "utility_pl1"));
    for (size_t player = 0; player < 2; player++) {
        rgl_intern_free(&sides[player].ids);
        free(sides[player].decisions.items);
        free(sides[player].pending.items);
    }
    json_decref(document);
    return !source->builder->failed;
}

static bool recognizes(const char *line)
{
    return *line == '{' && (strstr(line, "\"decision_problem_pl") || strstr(line, "\"utility_pl"));
}

const rgl_format rgl_sequence_json = {recognizes, read_game};

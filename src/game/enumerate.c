// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/enumerate.h"

#include "game/builder_states.h"
#include "game/builder_tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The moves of a position that can happen. */
typedef struct move_list {
    size_t count;
    uint32_t *moves;
    double *chances;
    const char **names;
    rgl_buffer text; /* the names, each with its NUL */
} move_list;

static bool list_moves(const rgl_rules *rules, const rgl_position *at, move_list *list)
{
    *list = (move_list){.moves = rgl_allocate(at->moves, sizeof *list->moves),
                        .chances = rgl_allocate(at->moves, sizeof *list->chances),
                        .names = rgl_allocate(at->moves, sizeof *list->names)};
    if (!list->moves || !list->chances || !list->names)
        return false;
    for (uint32_t move = 0; move < at->moves; move++) {
        const double chance =
            at->mover == RGL_CHANCE_MOVES ? rules->type->chance(rules, at, move) : 1;
        if (chance == 0)
            continue;
        list->moves[list->count] = move;
        list->chances[list->count++] = chance;
        rules->type->name_move(rules, at, move, &list->text);
        rgl_buffer_append(&list->text, "", 1);
    }
    const char *name = list->text.bytes;
    for (size_t i = 0; !list->text.failed && i < list->count; i++, name += strlen(name) + 1)
        list->names[i] = name;
    return !list->text.failed;
}

static void free_moves(move_list *list)
{
    free(list->moves);
    free(list->chances);
    free(list->names);
    rgl_buffer_free(&list->text);
}

static void add_attributes(rgl_builder *builder, const rgl_rules *rules, const rgl_position *at,
                           rgl_buffer *text)
{
    for (size_t i = 0; i < rules->attribute_count; i++) {
        const double value = rgl_attribute_at(rules, at, i);
        rgl_buffer_truncate(text, 0);
        rgl_name_value(rules, i, value, text);
        rgl_builder_rank(builder, rules->attributes[i].name, rgl_buffer_text(text),
                         rules->attributes[i].categorical ? (double)NAN : value);
    }
}

uint32_t rgl_add_ruled_state(rgl_builder *builder, const rgl_rules *rules, const rgl_position *at)
{
    rgl_buffer text = {0};
    move_list list;
    uint32_t state = RGL_NONE;
    const bool listed = list_moves(rules, at, &list);
    rules->type->name_state(rules, at, &text);
    if (listed)
        state = rgl_builder_add_state(builder, at->mover, rgl_buffer_text(&text), list.count,
                                      list.names);
    if (state != RGL_NONE) {
        builder->latest_state = state;
        rgl_buffer_truncate(&text, 0);
        rules->type->describe_state(rules, at, &text);
        rgl_builder_describe(builder, "%s", rgl_buffer_text(&text));
        add_attributes(builder, rules, at, &text);
    }
    if (!listed || text.failed)
        rgl_builder_fail(builder, "out of memory");
    rgl_buffer_free(&text);
    free_moves(&list);
    return builder->failed ? RGL_NONE : state;
}

static void add_subtree(rgl_builder *builder, const rgl_rules *rules, rgl_position at);

static void add_chance(rgl_builder *builder, const rgl_rules *rules, const rgl_position *at)
{
    move_list list;
    if (list_moves(rules, at, &list))
        rgl_builder_chance(builder, list.count, list.names, list.chances);
    else
        rgl_builder_fail(builder, "out of memory");
    for (size_t i = 0; i < list.count && !builder->failed; i++)
        add_subtree(builder, rules, rgl_position_after(rules, *at, list.moves[i]));
    free_moves(&list);
}

static void add_decision(rgl_builder *builder, const rgl_rules *rules, const rgl_position *at)
{
    const uint64_t key = rules->type->key(rules, at);
    const uint32_t state = rgl_intern_add(&builder->keys, &key, sizeof key);
    if (state == RGL_NONE)
        rgl_builder_fail(builder, "out of memory");
    else if (state == builder->game->states.count)
        rgl_add_ruled_state(builder, rules, at);
    if (!builder->failed)
        rgl_builder_visit(builder, state);
    for (uint32_t move = 0; move < at->moves && !builder->failed; move++)
        add_subtree(builder, rules, rgl_position_after(rules, *at, move));
}

static void add_ending(rgl_builder *builder, const rgl_rules *rules, const rgl_position *at)
{
    double payoffs[RGL_MAX_PLAYERS];
    for (size_t player = 0; player < rules->players; player++)
        payoffs[player] = rules->type->payoff(rules, at, player);
    rgl_builder_payoffs(builder, rules->players, payoffs);
}

static void add_subtree(rgl_builder *builder, const rgl_rules *rules, rgl_position at)
{
    if (at.mover == RGL_CHANCE_MOVES)
        add_chance(builder, rules, &at);
    else if (at.mover == RGL_NOBODY_MOVES)
        add_ending(builder, rules, &at);
    else
        add_decision(builder, rules, &at);
}

bool rgl_enumerate(rgl_builder *builder, const rgl_rules *rules)
{
    if (rgl_builder_players(builder, rules->players))
        add_subtree(builder, rules, rgl_first_position(rules));
    return !builder->failed;
}

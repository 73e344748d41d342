// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/builder_states.h"

#include "base/number.h"
#include "base/text.h"
#include "game/builder.h"

#include <math.h>
#include <string.h>

/* Appends text without the characters that a terminal, or with `one_word` a prompt, would act on.
 */
static void add_plain(rgl_buffer *plain, const char *text, bool one_word)
{
    while (*text) {
        const uint32_t character = rgl_utf8_next(&text);
        const bool quote = character >= 0x2018 && character <= 0x201E;
        const bool special = quote || (character < 0x80 && strchr(" ;#\"'\\{}", (int)character));
        const bool replaced = rgl_is_control(character) || (one_word && special);
        rgl_utf8_append(plain, !replaced ? character : one_word ? '_' : ' ');
    }
}

static bool add_name(rgl_builder *builder, const char *wanted)
{
    rgl_intern *names = &builder->game->state_names;
    rgl_buffer *name = &builder->scratch;
    rgl_buffer_truncate(name, 0);
    add_plain(name, *wanted ? wanted : "state", true);
    while (!name->failed && rgl_intern_find_text(names, rgl_buffer_text(name)) != RGL_NONE)
        rgl_buffer_printf(name, "~%zu", rgl_intern_count(names) + 1);
    if (name->length > RGL_MAX_LABEL)
        return rgl_builder_fail(builder, "a name is longer than the limit of %d bytes",
                                RGL_MAX_LABEL);
    if (name->failed || rgl_intern_add_text(names, rgl_buffer_text(name)) == RGL_NONE)
        return rgl_builder_fail(builder, "out of memory");
    return true;
}

/* A `position` above 0 goes after the label, in brackets. */
static uint32_t add_action_name(rgl_builder *builder, const char *label, size_t position)
{
    rgl_buffer *name = &builder->scratch;
    rgl_buffer_truncate(name, 0);
    add_plain(name, label, false);
    if (position)
        rgl_buffer_printf(name, "[%zu]", position);
    if (name->failed)
        rgl_builder_fail(builder, "out of memory");
    return rgl_builder_label(builder, name->length ? rgl_trim(name->bytes) : "");
}

static bool add_actions(rgl_builder *builder, uint32_t state, size_t count,
                        const char *const labels[])
{
    rgl_game *game = builder->game;
    if (!RGL_RESERVE(game->actions, game->actions.count + count))
        return rgl_builder_fail(builder, "out of memory");
    rgl_action *actions = &game->actions.items[game->actions.count];
    bool by_position = false;
    for (size_t a = 0; a < count; a++) {
        const uint32_t given = rgl_builder_label(builder, labels[a]);
        const uint32_t name = add_action_name(builder, labels[a], 0);
        if (builder->failed)
            return false;
        by_position |= !*rgl_game_label(game, name) || builder->last_user.items[name] == state;
        builder->last_user.items[name] = state;
        actions[a] = (rgl_action){.state = state, .given = given, .name = name, .identity = name};
    }
    for (size_t a = 0; by_position && a < count; a++) {
        actions[a].name = add_action_name(builder, labels[a], a + 1);
        actions[a].identity = add_action_name(builder, "", a + 1);
    }
    game->actions.count += count;
    return !builder->failed;
}

uint32_t rgl_builder_add_state(rgl_builder *builder, size_t player, const char *name, size_t count,
                               const char *const actions[])
{
    rgl_game *game = builder->game;
    if (count < 1 || count > RGL_MAX_ACTIONS)
        rgl_builder_fail(builder, "information set '%.100s' has %zu actions; the limit is 1 to %d",
                         name, count, RGL_MAX_ACTIONS);
    if (game->actions.count + count > RGL_MAX_SEQUENCES && !builder->states_only)
        rgl_builder_fail(builder, "the game has more than the limit of %d sequences",
                         RGL_MAX_SEQUENCES);
    const uint32_t number = (uint32_t)game->states.count;
    const rgl_state state = {
        .player = (uint32_t)player,
        .width = (uint32_t)count,
        .parent = RGL_NONE,
        .first_action = (uint32_t)game->actions.count,
    };
    if (!rgl_builder_tick(builder) || !add_name(builder, name) ||
        !add_actions(builder, number, count, actions))
        return RGL_NONE;
    if (!RGL_PUSH(builder->placed, false) || !RGL_PUSH(game->states, state)) {
        rgl_builder_fail(builder, "out of memory");
        return RGL_NONE;
    }
    return number;
}

bool rgl_builder_wants_description(const rgl_builder *builder)
{
    const rgl_game *game = builder->game;
    return !builder->failed && game->states.count &&
           game->states.items[game->states.count - 1].description == 0;
}

void rgl_builder_describe(rgl_builder *builder, const char *format, ...)
{
    if (!rgl_builder_wants_description(builder))
        return;
    rgl_buffer_truncate(&builder->scratch, 0);
    va_list arguments;
    va_start(arguments, format);
    rgl_buffer_vprintf(&builder->scratch, format, arguments);
    va_end(arguments);
    rgl_buffer_truncate(&builder->scratch, RGL_MAX_LABEL);
    rgl_game *game = builder->game;
    game->states.items[game->states.count - 1].description =
        rgl_builder_label(builder, rgl_buffer_text(&builder->scratch));
}

bool rgl_builder_rank(rgl_builder *builder, const char *attribute, const char *text, double number)
{
    if (!builder || builder->failed)
        return false;
    rgl_attributes *list = &builder->game->attributes;
    const size_t state = builder->latest_state;
    const rgl_attribute fresh = rgl_attribute_named(attribute);
    const size_t index =
        rgl_min_size(rgl_find_attribute(list->items, list->count, fresh.name), list->count);
    if (!builder->game->states.count || !*fresh.name)
        return rgl_builder_fail(builder, "an attribute needs a name, and a decision before it");
    if (index == RGL_MAX_ATTRIBUTES)
        return rgl_builder_fail(builder, "the game has more than the limit of %d attributes",
                                RGL_MAX_ATTRIBUTES);
    if (index == list->count && !RGL_PUSH(*list, fresh))
        return rgl_builder_fail(builder, "out of memory");
    rgl_attribute *given = &list->items[index];
    if (state < given->of_state.count && given->of_state.items[state] != RGL_NONE &&
        strcmp(rgl_attribute_text(given, state), text) != 0)
        return rgl_builder_fail(
            builder,
            "information set '%.100s' has two values of %s, which its player could not tell apart",
            rgl_game_state_name(builder->game, state), given->name);
    return rgl_give_attribute(given, state, text, number) ||
           rgl_builder_fail(builder, "out of memory");
}

bool rgl_builder_category(rgl_builder *builder, const char *attribute, const char *value)
{
    return rgl_builder_rank(builder, attribute, value, (double)NAN);
}

bool rgl_builder_number(rgl_builder *builder, const char *attribute, double value)
{
    if (builder && !isfinite(value))
        return rgl_builder_fail(builder, "attribute %.60s is %g, which is not a finite number",
                                attribute, value);
    return rgl_builder_rank(builder, attribute, rgl_exact(value).text, value);
}

bool rgl_builder_check_actions(rgl_builder *builder, uint32_t state, size_t count,
                               const char *const actions[])
{
    const rgl_game *game = builder->game;
    const rgl_state *known = &game->states.items[state];
    bool same = count == known->width;
    for (size_t a = 0; same && a < count; a++) {
        const uint32_t given = game->actions.items[known->first_action + a].given;
        same = strcmp(actions[a], rgl_game_label(game, given)) == 0;
    }
    return same ||
           rgl_builder_fail(
               builder, "information set '%.100s' has other actions here than at its first node",
               rgl_game_state_name(game, state));
}

bool rgl_builder_place(rgl_builder *builder, uint32_t state, uint32_t parent_action)
{
    if (builder->failed)
        return false;
    rgl_game *game = builder->game;
    rgl_state *placed = &game->states.items[state];
    if (builder->placed.items[state]) {
        return placed->parent == parent_action ||
               rgl_builder_fail(builder,
                                "the game lacks perfect recall: player %u reaches information set "
                                "'%.100s' after different moves of their own",
                                placed->player + 1, rgl_game_state_name(game, state));
    }
    if (parent_action != RGL_NONE) {
        const uint32_t above = parent_action < game->actions.count
                                   ? game->actions.items[parent_action].state
                                   : RGL_NONE;
        if (above == RGL_NONE || !builder->placed.items[above] ||
            game->states.items[above].player != placed->player)
            return rgl_builder_fail(
                builder, "information set '%.100s' follows no earlier move of its player",
                rgl_game_state_name(game, state));
        placed->depth = game->states.items[above].depth + 1;
    }
    placed->parent = parent_action;
    builder->placed.items[state] = true;
    return true;
}

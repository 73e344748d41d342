// SPDX-License-Identifier: GPL-3.0-or-later
// A game's attributes, as the library's callers read, add and write them.
#include "config.h"

#include <regretlab/attributes.h>

#include "base/csv.h"
#include "base/file_write.h"
#include "base/number.h"
#include "formats/attribute_file.h"
#include "formats/document.h"
#include "formats/lines.h"
#include "game/listing.h"

#include <math.h>
#include <string.h>

size_t rgl_game_attributes(const rgl_game *game)
{
    return game->attributes.count;
}

const char *rgl_game_attribute_name(const rgl_game *game, size_t attribute)
{
    return game->attributes.items[attribute].name;
}

bool rgl_game_attribute_is_numeric(const rgl_game *game, size_t attribute)
{
    return game->attributes.items[attribute].numeric;
}

const char *rgl_game_attribute_text(const rgl_game *game, size_t attribute, size_t state)
{
    return rgl_state_attribute(game, attribute, state).text;
}

double rgl_game_attribute_number(const rgl_game *game, size_t attribute, size_t state)
{
    const rgl_attribute_value value = rgl_state_attribute(game, attribute, state);
    const bool has_one =
        game->attributes.items[attribute].numeric && strcmp(value.text, "none") != 0;
    return has_one ? value.number : (double)NAN;
}

static bool fill_attribute(rgl_attribute *attribute, const rgl_game *game, const double numbers[],
                           rgl_error *error)
{
    for (size_t state = 0; state < game->states.count; state++) {
        const double number = numbers[state];
        if (isinf(number))
            return RGL_FAIL(error, "attribute %s is %g at %.100s, which is not a finite number",
                            attribute->name, number, rgl_game_state_name(game, state));
        if (!isnan(number) && !rgl_give_attribute(attribute, state, rgl_exact(number).text, number))
            return RGL_NO_MEMORY(error);
    }
    return rgl_settle_attribute(attribute, game->states.count) || RGL_NO_MEMORY(error);
}

bool rgl_game_add_attribute(rgl_game *game, const char *name, const double numbers[],
                            rgl_error *error)
{
    rgl_attribute added = rgl_attribute_named(name);
    if (!*added.name || rgl_is_one_of(added.name, "hash 1"))
        return RGL_FAIL(error, "'%s' cannot be the name of an attribute", added.name);
    if (game->attributes.count == RGL_MAX_ATTRIBUTES)
        return RGL_FAIL(error, "the game would have more than the limit of %d attributes",
                        RGL_MAX_ATTRIBUTES);
    const bool ok = rgl_list_game(game, "an attribute of one's own", error) &&
                    fill_attribute(&added, game, numbers, error) &&
                    (RGL_PUSH(game->attributes, added) || RGL_NO_MEMORY(error));
    if (!ok)
        rgl_free_attribute(&added);
    return ok;
}

bool rgl_game_read_attributes(rgl_game *game, const char *path, rgl_error *error)
{
    rgl_reader reader = {0};
    rgl_buffer text = {0};
    bool ok = rgl_read_document(&reader, path, NULL, &text, error) &&
              rgl_list_game(game, "a file of attributes", error);
    if (ok && !rgl_read_attributes(&reader, game, text.bytes)) {
        rgl_reader_report(&reader, path, error);
        ok = false;
    }
    if (ok)
        rgl_buffer_add(&game->remarks, rgl_buffer_text(&reader.remarks));
    rgl_reader_free(&reader);
    rgl_buffer_free(&text);
    return ok;
}

/* SIZE_MAX stands for the header. */
static void add_row(rgl_buffer *csv, const rgl_game *game, size_t state)
{
    const rgl_attributes *list = &game->attributes;
    rgl_csv_add_text(csv, state == SIZE_MAX ? "state" : rgl_game_state_name(game, state));
    for (size_t i = 0; i < list->count; i++) {
        if (rgl_attribute_is_hidden(list->items, list->count, i))
            continue;
        const double number =
            state == SIZE_MAX ? (double)NAN : rgl_game_attribute_number(game, i, state);
        rgl_buffer_add(csv, ",");
        /* A rank such as K goes as its number, since its text would be read as a category. */
        if (!isnan(number))
            rgl_buffer_add(csv, rgl_exact(number).text);
        else if (state == SIZE_MAX)
            rgl_csv_add_text(csv, list->items[i].name);
        else
            rgl_csv_add_text(csv, rgl_game_attribute_text(game, i, state));
    }
    rgl_buffer_add(csv, "\n");
}

bool rgl_game_write_attributes(const rgl_game *game, const char *path, rgl_error *error)
{
    if (!game->attributes.count)
        return RGL_FAIL(error, "this game has no attributes");
    if (!rgl_list_game(game, "a file of attributes", error))
        return false;
    rgl_buffer csv = {0};
    add_row(&csv, game, SIZE_MAX);
    for (size_t state = 0; state < game->states.count; state++)
        add_row(&csv, game, state);
    const bool ok = csv.failed ? RGL_NO_MEMORY(error) : rgl_write_file(path, &csv, error);
    rgl_buffer_free(&csv);
    return ok;
}

// SPDX-License-Identifier: GPL-3.0-or-later
// attributes.
#include "config.h"

#include "commands/choosing/settings.h"
#include "commands/commands.h"
#include "formats/attribute_file.h"
#include "formats/document.h"
#include "lab/excerpt.h"
#include "shell/paths.h"

#include <stdlib.h>
#include <string.h>

enum { SHOWN_LEVELS = 8, MOST_RULED_LEVELS = 10000 };

/* An attribute's values: from the game's list, or before there is one, from its rules. */
typedef struct levels {
    const rgl_game *game;
    size_t attribute;
    bool by_rules;
    rgl_values values;
} levels;

static levels levels_of(const rgl_game *game, size_t attribute)
{
    levels found = {game, attribute,
                    .by_rules = is_excerpted(game) && attribute < game->own_attributes};
    found.values.count = game->attributes.items[attribute].numbers.count;
    if (found.by_rules && !rgl_list_values(game->rules, attribute, &found.values))
        out_of_memory();
    return found;
}

static const char *level_text(const levels *all, size_t level, rgl_buffer *room)
{
    if (!all->by_rules)
        return rgl_intern_key(&all->game->attributes.items[all->attribute].levels, level);
    rgl_buffer_truncate(room, 0);
    rgl_name_value(all->game->rules, all->attribute, rgl_value_number(&all->values, level), room);
    return rgl_buffer_text(room);
}

static void put_levels(table *rows, const levels *all)
{
    const size_t count = all->values.count;
    const size_t most = rows->format == FORMAT_TABLE ? SHOWN_LEVELS
                        : all->by_rules              ? MOST_RULED_LEVELS
                                                     : count;
    rgl_buffer text = {0}, room = {0};
    for (size_t level = 0; level < count && level < most; level++) {
        if (rows->format == FORMAT_JSON) {
            rgl_buffer_add(&text, level ? "," : "[");
            add_json_string(&text, level_text(all, level, &room));
        } else {
            rgl_buffer_join(&text, " ", level_text(all, level, &room));
        }
    }
    if (rows->format == FORMAT_TABLE && count > most)
        rgl_buffer_join(&text, count > most + 1 ? " … " : " ", level_text(all, count - 1, &room));
    rgl_buffer_add(&text, rows->format != FORMAT_JSON ? "" : count ? "]" : "[]");
    if (rows->format == FORMAT_JSON)
        put_json(rows, "values", rgl_buffer_text(&text));
    else
        put_word(rows, "values", "values", rgl_buffer_text(&text));
    rgl_buffer_free(&text);
    rgl_buffer_free(&room);
}

static void list_attributes(shell *sh, size_t first)
{
    const rgl_attributes *list = &current_game(sh)->attributes;
    table rows = new_table(sh, "attribute");
    for (size_t i = first; i < list->count; i++) {
        if (rgl_attribute_is_hidden(list->items, list->count, i))
            continue;
        put_word(&rows, "attribute", "attribute", list->items[i].name);
        put_word(&rows, "kind", "kind", list->items[i].numeric ? "numeric" : "categorical");
        const levels all = levels_of(current_game(sh), i);
        put_whole(&rows, "levels", "levels", all.values.count);
        put_levels(&rows, &all);
        free(all.values.listed);
        end_row(&rows);
    }
    print_table(sh, &rows);
    if (!list->count)
        say(sh, "This game has no attributes; 'attributes FILE' adds some, from CSV with a state "
                "column.");
    else
        remark(sh, "Name them in 'set features A*B+C', or let 'set fit tree' choose.");
}

/* Whether a new run with these settings would see other attributes than the current one does. */
static bool is_outdated(const run *one)
{
    const rgl_game *game = one->loaded->game;
    rgl_selection then, now;
    return rgl_reads_attributes(&one->settings) &&
           rgl_select_attributes(game, one->settings.attributes, one->settings.features, SIZE_MAX,
                                 &then, NULL) &&
           rgl_select_attributes(game, game->attributes.count, one->settings.features, SIZE_MAX,
                                 &now, NULL) &&
           (then.count != now.count ||
            memcmp(then.items, now.items, now.count * sizeof *now.items) != 0);
}

static bool read_file(shell *sh, const char *path, const char *sheet, rgl_game *game)
{
    rgl_reader reader = {.progress = &sh->progress};
    rgl_buffer text = {0};
    bool ok = rgl_read_document(&reader, path, sheet, &text, &sh->error);
    if (ok && !rgl_read_attributes(&reader, game, text.bytes)) {
        rgl_reader_report(&reader, path, &sh->error);
        ok = false;
    }
    if (ok)
        say_each_line(sh, rgl_buffer_text(&reader.remarks));
    rgl_reader_free(&reader);
    rgl_buffer_free(&text);
    return ok;
}

static bool add_from_file(shell *sh, const char *path, const char *sheet)
{
    rgl_game *game = sh->lab.current->loaded->game;
    const size_t before = game->attributes.count, number = sh->lab.current->number;
    const bool ok = read_file(sh, path, sheet, game) &&
                    (!is_outdated(sh->lab.current) || workspace_repeat(&sh->lab, &sh->error));
    while (!ok && game->attributes.count > before)
        rgl_free_attribute(&game->attributes.items[--game->attributes.count]);
    if (!ok)
        return false;
    list_attributes(sh, before);
    for (size_t i = before; i < game->attributes.count; i++) {
        if (rgl_find_attribute(game->attributes.items, before, game->attributes.items[i].name) !=
            SIZE_MAX)
            say(sh, "%s replaces the attribute of that name, for new runs",
                game->attributes.items[i].name);
    }
    announce_new_run(sh, number);
    return true;
}

static bool cmd_attributes(shell *sh, arguments args)
{
    if (!(args.count ? needs_list(sh, "a file of attributes") : list_if_small(sh)))
        return false;
    if (!args.count) {
        list_attributes(sh, 0);
        return true;
    }
    const char *sheet = args.count > 1 ? option_value(args.words[args.count - 1], "sheet") : NULL;
    args.count -= sheet != NULL;
    char *path = input_path(sh, args);
    const bool ok = add_from_file(sh, path, sheet);
    free(path);
    return ok;
}

const command attributes_commands[] = {
    {"attributes", "[FILE]", "list what is known about states, or add to it", cmd_attributes, 0,
     ANY_NUMBER,
     "Formulas, trees and networks are made from attributes. FILE is CSV or a workbook "
     "(sheet=NAME) with a state column, a "
     "row for every state, and a column for each attribute of your own.",
     .complete = complete_file, .needs_game = true, .example = "load leduc; attributes"},
    {0}};

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/suiting.h"

#include "formats/lines.h"
#include "learn/settings.h"
#include "learn/stepping.h"

#include <string.h>

void copy_settings(rgl_settings *to, const rgl_settings *from, setting_mask chosen)
{
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        if (chosen >> i & 1)
            rgl_setting_parse(setting, rgl_setting_text(setting, from).text, to, NULL);
    }
}

static void note_step(const rgl_setting *setting, const rgl_settings *before, const char *reason,
                      string_list *notes)
{
    MUST_PUSH(*notes,
              format_text("%s %s steps aside for %s: %s", setting->name,
                          rgl_setting_text(setting, before).text, setting->initial, reason));
}

bool is_plain_table(const rgl_settings *settings)
{
    return settings->table == RGL_TABLE_ON && settings->fit == RGL_RIDGE && !*settings->features &&
           !settings->partitions;
}

rgl_phrase show_setting(const rgl_setting *setting, const rgl_settings *settings)
{
    if (is_plain_table(settings) && strcmp(setting->name, "fit") == 0)
        return rgl_phrase_of("table");
    if (is_plain_table(settings) && setting->kind == RGL_FORMULA)
        return rgl_phrase_of("none");
    return rgl_setting_text(setting, settings);
}

bool parse_setting(const rgl_game *game, const rgl_setting *setting, const char *value,
                   rgl_settings *settings, setting_mask *named, rgl_error *error)
{
    const bool is_attribute = game && rgl_find_attribute(game->attributes.items,
                                                         game->attributes.count, value) != SIZE_MAX;
    const bool of_features = setting->kind == RGL_FORMULA && !is_attribute;
    const bool wants_table =
        (strcmp(setting->name, "fit") == 0 && rgl_is_one_of(value, "table tabular none")) ||
        (of_features && rgl_is_one_of(value, "none off table"));
    *named |= setting_bit(setting->name);
    if (!wants_table && !(of_features && rgl_is_one_of(value, "random")))
        return rgl_setting_parse(setting, value, settings, error);
    *settings->features = '\0';
    if (wants_table || !rgl_fits_linearly(settings))
        settings->fit = RGL_RIDGE;
    if (wants_table)
        settings->table = RGL_TABLE_ON;
    settings->partitions = wants_table            ? 0
                           : settings->partitions ? settings->partitions
                                                  : RGL_USUAL_PARTITIONS;
    *named |= setting_bit("fit") | setting_bit("features") | setting_bit("partitions");
    return true;
}

void suit_partitions(rgl_settings *settings, setting_mask named, string_list *notes)
{
    const rgl_settings defaults = rgl_default_settings();
    const setting_mask rivals =
        setting_bit("features") | (rgl_fits_linearly(settings) ? 0 : setting_bit("fit"));
    rgl_settings random = *settings;
    copy_settings(&random, &defaults, rivals & ~named);
    if (!(named & setting_bit("partitions")) || !rgl_has_partitions(&random))
        return;
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        if (rgl_setting_compare(rgl_setting_list[i], settings, &random))
            note_step(rgl_setting_list[i], settings, "partitions are random features", notes);
    }
    *settings = random;
}

/* Whether a run can start with that one setting put back, which then stays. */
static bool put_back(const rgl_game *game, rgl_settings *kept, const rgl_settings *wanted,
                     size_t setting, rgl_error *why)
{
    rgl_settings tried = *kept;
    copy_settings(&tried, wanted, nth_setting(setting));
    if (rgl_setting_compare(rgl_setting_list[setting], kept, wanted) &&
        !rgl_can_start(game, &tried, why))
        return false;
    *kept = tried;
    return true;
}

/* Only the solver knows what a game allows, so this asks it: start from the defaults, and put back
 * each setting that works. One may work only beside another, so go round until no more do. */
setting_mask suit_game(const rgl_game *game, rgl_settings *settings, setting_mask named,
                       string_list *notes)
{
    rgl_settings kept = rgl_default_settings();
    copy_settings(&kept, settings, named);
    if (!rgl_settings_check(settings, NULL) || rgl_settings_equal(settings, &kept) ||
        rgl_can_start(game, settings, NULL) || !rgl_can_start(game, &kept, NULL))
        return 0;
    rgl_error why[RGL_SETTINGS];
    setting_mask aside = ~named & ALL_SETTINGS;
    for (setting_mask before = 0; aside != before;) {
        before = aside;
        for (size_t i = 0; i < RGL_SETTINGS; i++) {
            if (aside >> i & 1 && put_back(game, &kept, settings, i, &why[i]))
                aside &= ~(nth_setting(i));
        }
    }
    if (rgl_progress_stopped(game->progress)) /* which says nothing about the settings */
        return 0;
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        if (aside >> i & 1)
            note_step(rgl_setting_list[i], settings, why[i].message, notes);
    }
    *settings = kept;
    return aside;
}

// SPDX-License-Identifier: GPL-3.0-or-later
// Settings that are left from earlier work give way to what a command asks for now.
//
// `named` are the settings that the command gave, which never change. The others go back to their
// defaults where they must, and each then adds a sentence to `notes`.
#ifndef REGRETLAB_LAB_SUITING_H
#define REGRETLAB_LAB_SUITING_H

#include "game/game.h"
#include "lab/label.h"
#include "lab/must.h"

/* As rgl_setting_parse(), and it adds to `named`. It also takes fit table and features none for a
 * plain table, and features random for partitions. `game` may be NULL. */
bool parse_setting(const rgl_game *game, const rgl_setting *setting, const char *value,
                   rgl_settings *settings, setting_mask *named, rgl_error *error);
bool is_plain_table(const rgl_settings *settings);
/* For people, who see a plain table as that. */
rgl_phrase show_setting(const rgl_setting *setting, const rgl_settings *settings);
/* Asking for partitions selects random features, in place of a formula, trees or networks. */
void suit_partitions(rgl_settings *settings, setting_mask named, string_list *notes);
/* Gives those that stepped aside. None do if a run could not start on the game even so. */
setting_mask suit_game(const rgl_game *game, rgl_settings *settings, setting_mask named,
                       string_list *notes);
void copy_settings(rgl_settings *to, const rgl_settings *from, setting_mask chosen);

#endif

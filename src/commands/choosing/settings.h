// SPDX-License-Identifier: GPL-3.0-or-later
// set and show.
#ifndef REGRETLAB_COMMANDS_CHOOSING_SETTINGS_H
#define REGRETLAB_COMMANDS_CHOOSING_SETTINGS_H

#include "lab/label.h"
#include "shell/arguments.h"
#include "shell/completion.h"

/* If the current run is no longer the one with this number. */
void announce_new_run(shell *sh, size_t before);
/* Says so if the settings have features, and they can make no difference in the game. */
/* Says what table off has chosen, if one of the named settings bears on that. */
void remark_on_no_table(shell *sh, setting_mask named);
void remark_on_features(shell *sh, const rgl_game *game, const rgl_settings *settings);
/* Names the settings that were set and have no effect. A script may set them in any order, so there
 * this waits until the run moves. */
void remark_on_idle_settings(shell *sh);
/* Before a game is loaded. Whatever is in the way of it, or of the `named` settings, steps aside.
 */
bool suit_settings(shell *sh, rgl_game *game, rgl_settings *settings, setting_mask named);
/* Starts a new run if it must, and says so. */
bool change_run(shell *sh, const rgl_settings *settings, const rgl_locks *locks);
/* Whether the name is that of a setting of the workbench, such as pace. */
bool is_own_setting(const char *name);
bool cmd_show(shell *sh, arguments args);
void offer_settings(const offers *to);

/* Names those that are not at their default, if any. */
void remark_on_settings(shell *sh);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// The policy that the setting `start` names.
#ifndef REGRETLAB_COMMANDS_CHOOSING_START_H
#define REGRETLAB_COMMANDS_CHOOSING_START_H

#include "commands/judging/policies.h"

/* Finds the policy, and has the game keep it. A file or a run may change later, so the setting gets
 * a checksum after the name, as in a.csv~3f9a1c. A name that has one must still mean that policy.
 * `game` is NULL if none is loaded yet. */
bool take_start(shell *sh, rgl_game *game, policy_options options, rgl_settings *settings);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// What a walk needs to settle folds and showdowns in time linear in the hands.
#ifndef REGRETLAB_GAME_CONTESTS_H
#define REGRETLAB_GAME_CONTESTS_H

#include "game/public_tree.h"

/* Makes the arrays of the tree's ranges and contests, unless it has them. */
bool rgl_prepare_contests(rgl_public_tree *tree, rgl_error *error);

#endif

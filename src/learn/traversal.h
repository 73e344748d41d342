// SPDX-License-Identifier: GPL-3.0-or-later
// Chooses how a run goes through its game. The choice depends on the game and the settings alone,
// since the traversals round differently.
#ifndef REGRETLAB_LEARN_TRAVERSAL_H
#define REGRETLAB_LEARN_TRAVERSAL_H

#include "learn/keeper.h"
#include "learn/setup.h"

/* Sets `settings->traversal`, unless a saved run has set it, and gives the run's keeper or NULL.
 * `locks` may be NULL. */
bool rgl_choose_traversal(const rgl_game *game, rgl_settings *settings, const rgl_locks *locks,
                          const rgl_keeper **keeper, rgl_error *error);
/* For a run without a keeper: what it has that needs a list of the states. */
rgl_phrase rgl_why_listed(const rgl_settings *settings, const rgl_locks *locks);

#endif

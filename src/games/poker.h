// SPDX-License-Identifier: GPL-3.0-or-later
// Builds any poker game from its rules. Kuhn, Leduc and game definition files all come here.
#ifndef REGRETLAB_GAMES_POKER_H
#define REGRETLAB_GAMES_POKER_H

#include "game/builder.h"
#include "games/betting.h"

/* It refuses rules that cannot be played, or that are over the limit. */
bool rgl_build_poker(rgl_builder *builder, const rgl_poker *poker);
/* NULL unless it is poker, and has its public tree. */
const rgl_poker *rgl_poker_of(const rgl_game *game);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// What can be said after the name of a poker definition: merge=on, and sizes=1,allin.
#ifndef REGRETLAB_FORMATS_GAMES_POKER_OPTIONS_H
#define REGRETLAB_FORMATS_GAMES_POKER_OPTIONS_H

#include "formats/games/formats.h"
#include "games/betting.h"

bool rgl_apply_poker_options(rgl_source *source, rgl_poker *poker);

#endif

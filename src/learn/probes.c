// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/probes.h"

#include "base/random.h"

#include <stdlib.h>

enum { MOST_IDLE_GAMES = 2000 };

/* Iterations number their streams from 0. */
#define PROBES_STREAM (UINT64_MAX / 8)

bool rgl_choose_probes(rgl_probes *probes, const rgl_rules *rules, uint32_t seed)
{
    uint64_t stream = rgl_random_stream(seed, PROBES_STREAM);

    for (size_t idle = 0; idle < MOST_IDLE_GAMES && probes->positions.count < RGL_MOST_PROBES;
         idle++) {
        rgl_position at = rgl_first_position(rules);
        while (at.mover != RGL_NOBODY_MOVES && probes->positions.count < RGL_MOST_PROBES) {
            const double fraction = rgl_random_fraction(&stream);
            if (at.mover != RGL_CHANCE_MOVES &&
                !rgl_ledger_find(&probes->firsts, rules->type->key(rules, &at))) {
                double *first = rgl_ledger_add(&probes->firsts, rules->type->key(rules, &at), 1);
                if (!first || !RGL_PUSH(probes->positions, at))
                    return false;
                *first = (double)probes->length;
                probes->length += 1 + at.moves;
                idle = 0;
            }
            rules->type->apply(rules, &at,
                               at.mover == RGL_CHANCE_MOVES ? rgl_draw_move(rules, &at, fraction)
                                                            : (uint32_t)(fraction * at.moves));
        }
    }

    return true;
}

void rgl_free_probes(rgl_probes *probes)
{
    free(probes->positions.items);
    rgl_ledger_free(&probes->firsts);
}

// SPDX-License-Identifier: GPL-3.0-or-later
// A history is the moves from the start of a game to some position. regretlab/rules.h has the rest.
#ifndef REGRETLAB_GAME_HISTORY_H
#define REGRETLAB_GAME_HISTORY_H

#include "game/game.h"

#include <regretlab/rules.h>

typedef struct rgl_move_made {
    rgl_position from;
    uint32_t move;
} rgl_move_made;

struct rgl_history {
    const rgl_game *game;
    RGL_ARRAY(rgl_move_made) steps;
    rgl_position now;
    rgl_buffer name; /* the last that was asked for */
};

/* The state in which the move of a step was chosen. At `steps.count` that is the state now. */
size_t rgl_state_at_step(const rgl_history *history, size_t step);
/* Adds a move's name, or its number if it has none. */
void rgl_name_step(const rgl_rules *rules, const rgl_move_made *step, rgl_buffer *text);
/* The same for the move to a node of the tree. */
void rgl_name_move_to(const rgl_game *game, size_t node, rgl_buffer *text);
/* Adds all the moves, with spaces between. */
void rgl_name_history(const rgl_history *history, rgl_buffer *text);

typedef void rgl_history_visitor(void *context, const rgl_history *history);
/* Goes through the histories of a state, in the order of the tree. False if memory runs out. */
bool rgl_visit_histories(const rgl_game *game, size_t state, rgl_history_visitor *visit,
                         void *context);

#endif

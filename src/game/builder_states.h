// SPDX-License-Identifier: GPL-3.0-or-later
// Information states: their names, their actions, and the check for perfect recall.
#ifndef REGRETLAB_GAME_BUILDER_STATES_H
#define REGRETLAB_GAME_BUILDER_STATES_H

#include "game/builder.h"

/* A new state's number, or RGL_NONE after a mistake. `player` counts from 0. The name is changed if
 * it is taken or could not be typed without quotes. */
uint32_t rgl_builder_add_state(rgl_builder *builder, size_t player, const char *name, size_t count,
                               const char *const actions[]);
/* Whether the newest state still lacks its description. */
bool rgl_builder_wants_description(const rgl_builder *builder);
void rgl_builder_describe(rgl_builder *builder, const char *format, ...) RGL_PRINTF(2, 3);
/* An attribute of the latest decision that is ordered by its number, and shown as its text. */
bool rgl_builder_rank(rgl_builder *builder, const char *attribute, const char *text, double number);
/* Fails unless the state has exactly these actions. */
bool rgl_builder_check_actions(rgl_builder *builder, uint32_t state, size_t count,
                               const char *const actions[]);
/* Says which of the player's actions (or RGL_NONE) leads to the state. Perfect recall means that
 * the answer is always the same. */
bool rgl_builder_place(rgl_builder *builder, uint32_t state, uint32_t parent_action);

#endif

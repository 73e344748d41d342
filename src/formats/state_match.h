// SPDX-License-Identifier: GPL-3.0-or-later
// Finds which states the names in a file stand for. Policies and attributes share these rules.
#ifndef REGRETLAB_FORMATS_STATE_MATCH_H
#define REGRETLAB_FORMATS_STATE_MATCH_H

#include "formats/reader.h"
#include "formats/state_names.h"

/* A name without suits stands for several states, so each name has a list. */
typedef struct rgl_state_match {
    const rgl_naming *naming;
    uint32_t *first, *next; /* by name, and by state; RGL_NONE ends a list */
    size_t understood;      /* how many of the names */
} rgl_state_match;

/* By the naming that understands the most names, and of those the first. The lists live in the
 * reader's memory. */
bool rgl_match_states(rgl_reader *reader, const rgl_game *game, const rgl_intern *names,
                      rgl_state_match *match);
/* Gives an example, unless the names are the game's own. */
void rgl_remark_on_naming(rgl_reader *reader, const rgl_game *game, const rgl_intern *names,
                          const rgl_state_match *match);
/* "2 of 12 states are missing: J:b, Q:b", with as many names as a message has room for. */
rgl_phrase rgl_describe_missing(const rgl_game *game, const uint32_t *states, size_t count,
                                size_t *listed);
/* Whether a column or a key with this name holds the states' names. */
bool rgl_is_state_heading(const char *heading);

#endif

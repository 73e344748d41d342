// SPDX-License-Identifier: GPL-3.0-or-later
// Finds a state in the public tree, by its number or its name, without a list of them.
//
// The tree gives each state a place: by spot, and then by hand. A game whose histories can be
// listed numbers its states as that list first meets them. In any other, a state's number is its
// place.
#ifndef REGRETLAB_GAME_PUBLIC_STATES_H
#define REGRETLAB_GAME_PUBLIC_STATES_H

#include "game/public_tree.h"

typedef struct rgl_public_state {
    rgl_spot spot;
    uint32_t hand;
} rgl_public_state;

/* Takes up the numbers of a list of the histories. False if memory runs out. */
bool rgl_number_as_listed(rgl_public_tree *tree);

static inline size_t rgl_state_in_place(const rgl_public_tree *tree, size_t place)
{
    return tree->state_of_place ? tree->state_of_place[place] : place;
}

size_t rgl_number_public_state(const rgl_public_tree *tree, const rgl_spot *spot, uint32_t hand);
rgl_public_state rgl_locate_state(const rgl_public_tree *tree, size_t state);
/* The edge from one spot on the way to another that is below it. */
size_t rgl_edge_towards(const rgl_public_tree *tree, const rgl_spot *from, size_t place);

typedef bool rgl_name_visitor(void *context, size_t state, const char *name);

/* Goes through the states whose names start with `prefix`, in any case, the shortest lines of each
 * branch first, until the visitor gives false. It looks at most `reach` bytes past the prefix. */
void rgl_visit_names(const rgl_public_tree *tree, const char *prefix, size_t reach,
                     rgl_name_visitor *visit, void *context);

#endif

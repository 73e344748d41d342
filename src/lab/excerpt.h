// SPDX-License-Identifier: GPL-3.0-or-later
// Some of the states of a game that has too many to go through, found by its rules.
#ifndef REGRETLAB_LAB_EXCERPT_H
#define REGRETLAB_LAB_EXCERPT_H

#include "lab/run.h"

/* Whether commands take excerpts of the game in place of its list. */
static inline bool is_excerpted(const rgl_game *game)
{
    return game->public_tree && !(rgl_game_has_tree(game) && rgl_game_is_listed(game));
}

typedef struct excerpt {
    RGL_ARRAY(size_t) states;
    RGL_ARRAY(double) reaches; /* by place in `states`, as are the attributes */
    rgl_attributes attributes;
    bool has_more;      /* that would match */
    size_t moves;       /* if so, it has only states that come after fewer public moves */
    rgl_phrase thinned; /* the attributes of which it has only some values */
    rgl_phrase example; /* of a filter that would show others */
} excerpt;

/* The states whose names have the pattern in them, in the order of the public tree. `progress` may
 * be NULL, and it then gives up after a moment's search. */
bool find_page(rgl_solver *solver, const char *pattern, size_t skipped, size_t count,
               const rgl_progress *progress, excerpt *found, rgl_error *error);

/* The probes of a run with table off, whose names have the pattern in them. */
void find_probes(rgl_solver *solver, const char *pattern, excerpt *found);

/* An attribute's value, or the ends of a range of them. SIZE_MAX stands for the player. */
typedef struct wanted_values {
    size_t attribute;
    const char *low, *high;
} wanted_values;

/* A few thousand states for a picture: the earliest that match, with an even choice among many
 * cards. `pattern` may be NULL. */
bool find_overview(rgl_solver *solver, bool average, const char *pattern,
                   const wanted_values *filters, size_t filter_count, excerpt *found,
                   rgl_error *error);
void free_excerpt(excerpt *found);

/* Where suits are merged, a name may still be typed with them. */
rgl_phrase suited_pattern(const rgl_game *game, const char *pattern);
/* Whether it is part of the name, or with * and ? the whole. */
bool name_matches(const char *pattern, const char *name);

#endif

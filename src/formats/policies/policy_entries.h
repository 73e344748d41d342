// SPDX-License-Identifier: GPL-3.0-or-later
// What a policy file says, before its names are matched to a game. A policy has three grammars:
// a literal such as JSON, a table with a header, and a printed line for each state.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_ENTRIES_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_ENTRIES_H

#include "formats/term.h"
#include "game/game.h"

/* The actions that a list's numbers stand for, where the file names them. */
typedef struct rgl_action_order {
    size_t count;
    const char **names;
    size_t line;
    bool is_hint; /* from a sentence, which can only cast doubt on the usual order */
} rgl_action_order;

typedef struct rgl_policy_entry {
    uint32_t name;                 /* of the state, in `names` */
    uint32_t action;               /* in `actions`; RGL_NONE for an item of a list */
    uint32_t place, length;        /* in that list; a length of 0 there makes the entry a note */
    uint32_t player;               /* as the file numbers them, plus 1; or 0 */
    const rgl_action_order *order; /* or NULL */
    size_t line;
    double probability;
} rgl_policy_entry;

typedef struct rgl_policy_entries {
    rgl_reader *reader;
    const rgl_game *game;
    rgl_intern names, actions;
    RGL_ARRAY(rgl_policy_entry) list;
    RGL_ARRAY(const rgl_action_order *) orders; /* that titles, comments and keys give */
    /* These two go with the entries that are added next. */
    const rgl_action_order *order;
    uint32_t player;
} rgl_policy_entries;

void rgl_free_entries(rgl_policy_entries *entries);

/* For the grammars. `action` is NULL for an item of a list. */
bool rgl_add_entry(rgl_policy_entries *entries, const char *state, const char *action,
                   rgl_policy_entry entry);
/* Something without probabilities. It is a note, unless it turns out to name a state. */
bool rgl_add_note(rgl_policy_entries *entries, const char *text, size_t line);
/* 0.5, 0,5, 1/2 or 50%. No probability is in the thousands, so either mark is decimal. */
bool rgl_parse_probability(const char *text, double *number);
/* Whether some state of the game has an action by this name. */
bool rgl_is_action(const rgl_game *game, const char *name);
/* The action in a heading such as "bet", "P(bet)", "bet %" or "call/bet"; or NULL. */
const char *rgl_action_in(const rgl_policy_entries *entries, const char *heading);

typedef enum rgl_verdict { RGL_NOT_THIS_FORM, RGL_FORM_READ, RGL_FORM_REFUSED } rgl_verdict;

#endif

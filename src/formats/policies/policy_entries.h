// SPDX-License-Identifier: GPL-3.0-or-later
// What a policy file says, before its names are matched to a game: CSV, JSON or printed text.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_ENTRIES_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_ENTRIES_H

#include "base/intern.h"

typedef struct rgl_policy_entry {
    uint32_t name;          /* of the state, in `names` */
    uint32_t action;        /* in `actions`; RGL_NONE for an item of a list */
    uint32_t place, length; /* in that list */
    size_t line;            /* 0 where there is none to name */
    double probability;
} rgl_policy_entry;

typedef struct rgl_policy_entries {
    rgl_intern names, actions;
    RGL_ARRAY(rgl_policy_entry) list;
    size_t line; /* of an error */
} rgl_policy_entries;

/* `text` is overwritten. Free the entries even after a failure. */
bool rgl_read_entries(rgl_policy_entries *entries, char *text, rgl_error *error);
void rgl_free_entries(rgl_policy_entries *entries);

#endif

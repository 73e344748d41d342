// SPDX-License-Identifier: GPL-3.0-or-later
// Policies that a command names: a run's average, a file, `exact` or `uniform`.
#ifndef REGRETLAB_COMMANDS_JUDGING_POLICIES_H
#define REGRETLAB_COMMANDS_JUDGING_POLICIES_H

#include "formats/policies/policy_file.h"
#include "shell/arguments.h"
#include "traverse/profile.h"

typedef struct named_policy {
    const rgl_game *game;
    rgl_policy_file file;
    rgl_profile profile; /* in place of `file`, if that has no policy: see take_two_policies() */
    run *from;           /* NULL unless it is a run's */
    rgl_phrase name;
} named_policy;

typedef struct policy_options {
    bool missing_is_uniform;
    const char *sheet; /* of a workbook, or NULL */
    loaded_game *of;   /* NULL for the current game */
} policy_options;

/* Takes missing= and sheet= off the end of the arguments. */
bool take_policy_options(shell *sh, arguments *args, policy_options *options);
/* Free it even after a failure. */
bool read_policy_file(shell *sh, const char *path, policy_options options, named_policy *policy);
/* Lists the states that a file left out, where one line had no room for them all. */
void list_missing_states(shell *sh, const named_policy *policy);

/* In order of precedence, so that what a user has called `exact` or `uniform` keeps the name. */
typedef enum policy_source {
    RUN_POLICY,
    FILE_POLICY,
    EXACT_POLICY,
    UNIFORM_POLICY,
    NO_POLICY
} policy_source;

policy_source find_policy(const shell *sh, const char *word);
/* It says how a file was read, and solves the game for `exact`. Free it even after a failure. */
bool take_policy(shell *sh, const char *word, policy_options options, named_policy *policy);
/* The same, but it must give every player. */
bool take_whole_policy(shell *sh, const char *word, policy_options options, named_policy *policy);
/* Of the current game. In one that has too many histories to list, two runs or `uniform` are taken
 * as profiles, so that no list is needed. */
bool take_two_policies(shell *sh, const char *a, const char *b, policy_options options,
                       named_policy policies[2]);
void free_policy(named_policy *policy);

static inline bool gives_player(const named_policy *policy, size_t player)
{
    return policy->file.players >> player & 1;
}

/* Fails unless it gives the player. */
bool needs_player(shell *sh, const named_policy *policy, size_t player);
void copy_player(const rgl_game *game, size_t player, const double *from, double *to);

#endif

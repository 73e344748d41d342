// SPDX-License-Identifier: GPL-3.0-or-later
// Policies that a command names: a file, or a run's average.
#ifndef REGRETLAB_COMMANDS_JUDGING_POLICIES_H
#define REGRETLAB_COMMANDS_JUDGING_POLICIES_H

#include "formats/policies/policy_file.h"
#include "shell/arguments.h"

typedef struct named_policy {
    rgl_policy_file file;
    run *from; /* NULL for a file */
    rgl_phrase name;
} named_policy;

typedef struct policy_options {
    bool missing_is_uniform;
    const char *sheet; /* of a workbook, or NULL */
} policy_options;

/* Takes missing= and sheet= off the end of the arguments. */
bool take_policy_options(shell *sh, arguments *args, policy_options *options);
/* Free it even after a failure. */
bool read_policy_file(shell *sh, const char *path, policy_options options, named_policy *policy);
/* Lists the states that a file left out, where one line had no room for them all. */
void list_missing_states(shell *sh, const named_policy *policy);
/* A run's number or name, or else a file. It says how a file was read. */
bool take_policy(shell *sh, const char *word, policy_options options, named_policy *policy);
void free_policy(named_policy *policy);

static inline bool gives_player(const named_policy *policy, size_t player)
{
    return policy->file.players >> player & 1;
}

/* Fails unless it gives the player. */
bool needs_player(shell *sh, const named_policy *policy, size_t player);
void copy_player(const rgl_game *game, size_t player, const double *from, double *to);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// Policies that a command names: a file, or a run's average.
#ifndef REGRETLAB_COMMANDS_POLICIES_H
#define REGRETLAB_COMMANDS_POLICIES_H

#include "formats/policies/policy_file.h"
#include "shell/shell.h"

typedef struct named_policy {
    rgl_policy_file file;
    run *from; /* NULL for a file */
    rgl_phrase name;
} named_policy;

/* Free it even after a failure. */
bool read_policy_file(shell *sh, const char *path, named_policy *policy);
/* A run's number or name, or else a file. It says how a file was read. */
bool take_policy(shell *sh, const char *word, named_policy *policy);
void free_policy(named_policy *policy);

static inline bool gives_player(const named_policy *policy, size_t player)
{
    return policy->file.players >> player & 1;
}

/* Fails unless it gives the player. */
bool needs_player(shell *sh, const named_policy *policy, size_t player);
void copy_player(const rgl_game *game, size_t player, const double *from, double *to);

#endif

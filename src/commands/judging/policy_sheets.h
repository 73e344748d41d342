// SPDX-License-Identifier: GPL-3.0-or-later
// Marking students' policies, against a threshold or a model.
#ifndef REGRETLAB_COMMANDS_JUDGING_POLICY_SHEETS_H
#define REGRETLAB_COMMANDS_JUDGING_POLICY_SHEETS_H

#include "commands/judging/gradebook.h"
#include "commands/judging/policies.h"

typedef struct marking_request {
    arguments files;
    policy_options reading;
    string_list against;
    const char *pass, *within, *out; /* each may be NULL */
} marking_request;

/* With `in_full`, the book has one file, which gets all that there is to say. */
bool mark_policies(shell *sh, const marking_request *asked, bool in_full, gradebook *book);

#endif

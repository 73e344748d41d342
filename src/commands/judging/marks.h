// SPDX-License-Identifier: GPL-3.0-or-later
// One policy's figures, its own mistakes, and where a best response gains.
#ifndef REGRETLAB_COMMANDS_JUDGING_MARKS_H
#define REGRETLAB_COMMANDS_JUDGING_MARKS_H

#include "commands/judging/policies.h"
#include "measure/assess.h"
#include "measure/mistakes.h"
#include "shell/table.h"

typedef struct marks {
    rgl_assessment scores;
    rgl_blame blame;
    size_t half; /* the only player that the file gives, or SIZE_MAX */
} marks;

bool mark_policy(shell *sh, named_policy *policy, marks *result);
/* For a file that could not be marked. */
marks no_marks(void);
/* Empty if the list of mistakes is sure to be the worst. */
rgl_phrase describe_untried(const rgl_game *game, const rgl_blame *blame);
/* `rows` holds the record for programs, or is empty for people. It is freed. */
void print_marks(shell *sh, const named_policy *policy, const marks *result, table *rows);

#endif

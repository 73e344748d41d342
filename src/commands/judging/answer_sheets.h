// SPDX-License-Identifier: GPL-3.0-or-later
// Marking students' answers to an exercise, against its key.
#ifndef REGRETLAB_COMMANDS_JUDGING_ANSWER_SHEETS_H
#define REGRETLAB_COMMANDS_JUDGING_ANSWER_SHEETS_H

#include "commands/judging/gradebook.h"

/* The key is a script whose questions have their answers. `pass` may be NULL. */
bool mark_answers(shell *sh, const char *key, const char *pass, gradebook *book);

#endif

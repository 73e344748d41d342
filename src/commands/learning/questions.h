// SPDX-License-Identifier: GPL-3.0-or-later
// ask and hint, and exercises that are handed out without their answers.
#ifndef REGRETLAB_COMMANDS_LEARNING_QUESTIONS_H
#define REGRETLAB_COMMANDS_LEARNING_QUESTIONS_H

#include "shell/shell.h"

/* Copies the script `key` without its answers, hints, reasons and comments. */
bool write_handout(shell *sh, const char *key, const char *path);

#endif

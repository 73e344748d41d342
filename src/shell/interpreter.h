// SPDX-License-Identifier: GPL-3.0-or-later
// Runs the commands in the frames, and the job.
#ifndef REGRETLAB_SHELL_INTERPRETER_H
#define REGRETLAB_SHELL_INTERPRETER_H

#include "shell/shell.h"

/* A line from the prompt: commands, or the reply that a lesson waits for. */
void shell_type(shell *sh, const char *line);
/* Whether shell_work() has anything to do. */
bool shell_busy(const shell *sh);
/* Whether that is a command, and not the job. */
bool shell_command_ready(const shell *sh);
/* Runs one command, or a slice of the job. False if a command failed; it has said why. */
bool shell_work(shell *sh);
/* Works until idle. False after a failure or an interruption. */
bool shell_drain(shell *sh);
/* Ctrl-C: ends the job, and the scripts that wait for it. */
void shell_interrupt(shell *sh);

#endif

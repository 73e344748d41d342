// SPDX-License-Identifier: GPL-3.0-or-later
// The families of commands. Each is a file, with its own rows and help.
#ifndef REGRETLAB_COMMANDS_COMMANDS_H
#define REGRETLAB_COMMANDS_COMMANDS_H

#include "shell/command.h"

extern const command games_commands[], settings_commands[], moving_commands[], status_commands[],
    states_commands[], plot_commands[], compare_commands[], attributes_commands[],
    collisions_commands[], explain_commands[], tree_commands[], runs_commands[], sweep_commands[],
    report_commands[], export_commands[], evaluate_commands[], saving_commands[], locks_commands[],
    play_commands[], lessons_commands[], narration_commands[], help_commands[], solve_commands[],
    match_commands[], questions_commands[];

void add_all_commands(shell *sh);

#endif

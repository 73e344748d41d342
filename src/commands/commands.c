// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/commands.h"

void add_all_commands(shell *sh)
{
    /* In the order that 'help' lists them. */
    static const command *const families[] = {
        games_commands,     settings_commands, moving_commands,     status_commands,
        states_commands,    explain_commands,  attributes_commands, collisions_commands,
        tree_commands,      plot_commands,     runs_commands,       compare_commands,
        sweep_commands,     report_commands,   export_commands,     evaluate_commands,
        saving_commands,    locks_commands,    play_commands,       lessons_commands,
        narration_commands, help_commands};
    for (size_t i = 0; i < RGL_COUNT(families); i++)
        add_commands(sh, families[i]);
}

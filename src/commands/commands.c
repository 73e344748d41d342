// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/commands.h"

#include "commands/slips.h"

void add_all_commands(shell *sh)
{
    /* In the order that 'help' lists them. */
    static const struct {
        const char *task;
        const command *families[4];
    } tasks[] = {
        {"learn", {lessons_commands, play_commands, help_commands}},
        {"choose a game", {games_commands, locks_commands}},
        {"change settings", {settings_commands}},
        {"iterate", {moving_commands}},
        {"see how it goes", {plot_commands, status_commands}},
        {"look at states", {states_commands}},
        {"see why", {explain_commands, tree_commands, collisions_commands, attributes_commands}},
        {"compare runs", {compare_commands, runs_commands}},
        {"try many settings", {sweep_commands, report_commands}},
        {"mark policies", {evaluate_commands, match_commands, solve_commands}},
        {"keep work", {saving_commands, export_commands}},
        {"write scripts", {narration_commands, questions_commands}},
    };
    for (size_t i = 0; i < RGL_COUNT(tasks); i++) {
        for (size_t k = 0; k < RGL_COUNT(tasks[i].families) && tasks[i].families[k]; k++)
            add_commands(sh, tasks[i].task, tasks[i].families[k]);
    }
    sh->newer_commands = "solve hint score";
    sh->mend = mend_slip;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/own_choices.h"

#include "lab/suiting.h"
#include "learn/settings.h"

#include <string.h>

static bool user_is_owed(const shell *sh)
{
    return sh->own.kept && !borrowing_frame(sh);
}

void keep_own_choices(shell *sh)
{
    if (sh->own.kept || !borrowing_frame(sh))
        return;
    sh->own = (own_choices){.kept = true, .settings = sh->lab.settings, .pace = sh->lab.pace};
    /* Charts of a state do not carry over to another game. */
    const workspace fresh = workspace_new();
    const workspace *charted = plots_follow_state(&sh->lab) ? &fresh : &sh->lab;
    memcpy(sh->own.plots, charted->plots, sizeof sh->own.plots);
    sh->own.plot_count = charted->plot_count;
}

rgl_settings own_settings(const shell *sh)
{
    return user_is_owed(sh) ? sh->own.settings : sh->lab.settings;
}

void adopt_settings(shell *sh, setting_mask named, bool pace_too)
{
    if (!user_is_owed(sh))
        return;
    copy_settings(&sh->own.settings, &sh->lab.settings, named);
    string_list unspoken = {0}; /* the next game names the settings that it has */
    suit_partitions(&sh->own.settings, named, &unspoken);
    string_list_free(&unspoken);
    if (!rgl_settings_check(&sh->own.settings, NULL))
        sh->own.settings = sh->lab.settings;
    if (pace_too)
        sh->own.pace = sh->lab.pace;
}

void adopt_plots(shell *sh)
{
    if (user_is_owed(sh))
        sh->own.plot_count = 0;
}

void end_borrowing(shell *sh)
{
    if (!user_is_owed(sh))
        return;
    sh->lab.pace = sh->own.pace;
    if (sh->own.plot_count) {
        memcpy(sh->lab.plots, sh->own.plots, sizeof sh->lab.plots);
        sh->lab.plot_count = sh->own.plot_count;
        sh->lab.strategy = (rgl_phrase){""};
    }
    sh->own.kept = false;
}

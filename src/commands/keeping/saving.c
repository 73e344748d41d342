// SPDX-License-Identifier: GPL-3.0-or-later
// save, open and recover.
#include "config.h"

#include "commands/commands.h"
#include "commands/running/plot.h"
#include "commands/sweeping/report.h"
#include "shell/completion.h"
#include "shell/job.h"
#include "shell/output.h"
#include "shell/overwrite.h"
#include "shell/paths.h"
#include "shell/position.h"
#include "store/recovery.h"
#include "store/saved.h"

#include <stdlib.h>

static rgl_phrase describe_contents(const workspace *lab)
{
    const size_t runs = lab->runs.count, sweeps = lab->sweeps.count;
    rgl_phrase contents = {""};
    if (runs || !sweeps)
        contents = rgl_phrase_of("%zu run%s", runs, runs == 1 ? "" : "s");
    if (sweeps)
        rgl_phrase_join(&contents, " and ",
                        rgl_phrase_of("%zu sweep%s", sweeps, sweeps == 1 ? "" : "s").text);
    return contents;
}

static bool cmd_save(shell *sh, arguments args)
{
    char *joined = join_arguments(args), *path = expand_home(joined);
    free(joined);
    const bool ok = (args.count == 1 || !rgl_ends_with(args.words[0], ".lab") ||
                     FAIL(sh, "too many arguments; usage: save FILE")) &&
                    may_overwrite(sh, path, WORKSPACE_FILE) &&
                    workspace_save(&sh->lab, path, &sh->error);
    if (ok) {
        sh->lab.unsaved = false;
        say(sh, "saved %s in %s", describe_contents(&sh->lab).text, path);
    }
    free(path);
    return ok;
}

static bool replace_workspace(shell *sh, const char *path)
{
    workspace opened = workspace_new();
    const bool keeps = sh->host.interactive && sh->lab.unsaved;
    if (!workspace_open(&opened, path, &sh->progress, &sh->error) ||
        (keeps && !keep_for_recovery(&sh->lab, &sh->error))) {
        workspace_free(&opened);
        return false;
    }
    job_stop(sh);
    shell_end_dialogue(sh);
    workspace_free(&sh->lab);
    sh->lab = opened;
    sh->own.kept = false;
    take_up_last_sweep(sh);
    if (opened.current) /* its live charts come first */
        free_charts(&sh->report);
    if (keeps)
        say(sh, "The workspace that was here was not saved; 'recover' brings it back.");
    say(sh, "opened %s%s", describe_contents(&opened).text,
        opened.sweeps.count ? "; 'report' shows the last sweep" : "");
    for (size_t i = 0; i < opened.runs.count; i++) {
        if (opened.runs.items[i]->biased)
            say(sh, "%s; stepping or rewinding it replays it under the corrected rule.",
                why_no_replay(opened.runs.items[i]).text);
    }
    follow_plotted_state(sh);
    if (opened.current)
        report_position(sh, "is at");
    return true;
}

static bool cmd_open(shell *sh, arguments args)
{
    char *path = input_path(sh, args);
    const bool ok = replace_workspace(sh, path);
    free(path);
    return ok;
}

static bool cmd_recover(shell *sh, arguments args)
{
    uint64_t number = 1;
    if (args.count &&
        !parse_count(sh, "the workspace's number", args.words[0], 1, RECOVERY_FILES, &number))
        return false;
    char *path = recovery_file((size_t)number);
    const bool ok = path ? replace_workspace(sh, path)
                         : FAIL(sh, "there is no such unsaved workspace to recover");
    free(path);
    return ok;
}

const command saving_commands[] = {
    {"save", "FILE", "save the whole workspace", cmd_save, 1, ANY_NUMBER,
     "Games, runs, settings, curves, watches and sweeps. It replaces only a workspace or an empty "
     "file.",
     .complete = complete_file, .example = "load kuhn; step 100; save kuhn.lab"},
    {"open", "FILE", "open a saved workspace", cmd_open, 1, ANY_NUMBER,
     "It replaces the present one. At a prompt, unsaved work is first kept for 'recover'.",
     .complete = complete_file, .example = "load kuhn; save kuhn.lab; open kuhn.lab"},
    {"recover", "[N]", "get back work that was not saved", cmd_recover, 0, 1,
     .details = "The last five unsaved workspaces are kept. 1 is the latest.",
     .example = "recover"},
    {0}};

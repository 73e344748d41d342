// SPDX-License-Identifier: GPL-3.0-or-later
// Moving a run in time: step, run, stop, back, goto and reset.
#include "config.h"

#include "base/number.h"
#include "commands/choosing/settings.h"
#include "commands/commands.h"
#include "commands/running/plot.h"
#include "lab/policy_change.h"
#include "lab/replay.h"
#include "learn/stepping.h"
#include "shell/job.h"
#include "shell/output.h"
#include "shell/position.h"
#include "shell/state_view.h"
#include "shell/stops.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MOST_ITERATIONS UINT64_C(1000000000000)

/* Leaves `count` as it is if there is no argument. */
static bool parse_iterations(shell *sh, arguments args, uint64_t *count)
{
    return !args.count ||
           parse_count(sh, "the number of iterations", args.words[0], 0, MOST_ITERATIONS, count);
}

static void note_movement(shell *sh)
{
    sh->lab.unsaved = true;
    free_charts(&sh->report);
}

/* Going on from a biased average would keep the bias for good. */
static bool correct_average(shell *sh, uint64_t target)
{
    run *current = sh->lab.current;
    if (!current->biased)
        return true;
    const uint64_t now = run_iteration(current);
    const rgl_phrase why = why_no_replay(current);
    if (!run_correct(current, target < now ? target : now, &sh->progress, &sh->error))
        return false;
    sh->muted = false;
    say(sh, "%s, so it was replayed from its start under the corrected rule.", why.text);
    note_movement(sh);
    return true;
}

static bool cmd_run(shell *sh, arguments args)
{
    job live = {.running = sh->lab.current,
                .depth = sh->frames.count,
                .first = run_iteration(sh->lab.current),
                .until = -1};
    if (args.count && *args.words[0] &&
        strncasecmp(args.words[0], "until", strlen(args.words[0])) == 0) {
        if (!parse_exploitability(sh, "the target", args.count > 1 ? args.words[1] : "",
                                  &live.until))
            return false;
        args = skip_arguments(args, 2);
    }
    for (size_t i = 0; live.until >= 0 && i < args.count; i++) {
        if ((i == 0 || i + 1 == args.count) && strcasecmp(args.words[i], "current") == 0) {
            live.aim = CURRENT_EXPLOITABILITY;
            args = i ? (arguments){i, args.words} : skip_arguments(args, 1);
        }
    }
    uint64_t count = SCRIPT_CAP;
    if (args.count > 1)
        return FAIL(sh, "too many arguments; usage: run [N] | until X [current] [N]");
    if (!parse_iterations(sh, args, &count))
        return false;
    live.capped = !args.count && !sh->host.interactive;
    live.target = args.count || live.capped ? live.first + count : UINT64_MAX;
    if (!correct_average(sh, live.target))
        return false;
    if (!rgl_solver_make_room(live.running->solver, &sh->error))
        return false;
    if (live.until >= 0 && meets_target(&live)) {
        report_position(sh, "already meets the target at");
        return true;
    }
    remark_on_idle_settings(sh);
    if (!rgl_solver_prepare(live.running->solver, &sh->progress, &sh->error))
        return false;
    note_movement(sh);
    sh->activity = (activity){0};
    sh->job = live;
    return true;
}

static bool cmd_stop(shell *sh, arguments args)
{
    (void)args;
    if (sh->job.running) {
        job_stop(sh);
        shell_abandon(sh, sh->job.depth);
    } else if (shell_end_dialogue(sh)) {
        say(sh, "You leave the table.");
        repeat_question(sh);
    } else {
        say(sh, shell_leave_lessons(sh) ? "You leave the lesson; 'lesson resume' comes back to it."
                                        : "Nothing is running.");
    }
    return true;
}

static void remark_on_largest_change(shell *sh, const double *before)
{
    const rgl_game *game = current_game(sh);
    const policy_change change = find_policy_change(sh->lab.current->solver, before);
    if (!change.states) {
        remark(sh, "the current policy did not change");
        return;
    }
    remark(sh, "policy changed in %s of %s states, most at %s (%s %.3f → %.3f)",
           rgl_grouped(change.states).text, rgl_grouped(game->states.count).text,
           rgl_game_state_name(game, change.state),
           rgl_game_action_name(game, change.state, change.action), change.before, change.after);
}

/* Going back to before a saved state that cannot be reached again would lose it. */
static bool keep_saved_run(shell *sh, uint64_t target)
{
    run *saved = sh->lab.current;
    if (!run_check_past(saved, target, &sh->progress, &sh->error))
        return false;
    if (target >= run_earliest(saved))
        return true;
    if (!workspace_repeat(&sh->lab, &sh->error))
        return false;
    sh->muted = false;
    say(sh, "%s. So it stays as it is, and run %zu is the replay.", why_no_replay(saved).text,
        sh->lab.current->number);
    note_movement(sh);
    follow_plotted_state(sh);
    return true;
}

static bool move_to(shell *sh, uint64_t target, bool describe_change)
{
    const uint64_t shown = run_iteration(sh->lab.current);
    if ((target != shown && !correct_average(sh, target)) || !keep_saved_run(sh, target))
        return false;
    remark_on_idle_settings(sh);
    run *current = sh->lab.current;
    const uint64_t start = run_iteration(current);
    double *before =
        describe_change && sh->format == FORMAT_TABLE ? remember_policy(current->solver) : NULL;
    const bool ok = run_go_to(current, target, &sh->progress, &sh->error);
    if (run_iteration(current) != start)
        note_movement(sh);
    if (ok) {
        report_position(sh, target < shown ? "is back at" : "is at");
        if (before)
            remark_on_largest_change(sh, before);
        print_watches(sh);
    } else if (strcmp(sh->error.message, "interrupted") == 0) {
        rgl_error_set(&sh->error, "interrupted; run %zu is at iteration %s", current->number,
                      rgl_grouped(run_iteration(current)).text);
    }
    free(before);
    return ok;
}

static bool cmd_step(shell *sh, arguments args)
{
    uint64_t count = 1;
    return parse_iterations(sh, args, &count) &&
           move_to(sh, run_iteration(sh->lab.current) + count, true);
}

static bool cmd_back(shell *sh, arguments args)
{
    const uint64_t now = run_iteration(sh->lab.current);
    uint64_t count = 1;
    if (now == 0)
        return FAIL(sh, "the run is at iteration 0, and cannot go back");
    if (args.count &&
        !parse_count(sh, "the number of iterations to undo", args.words[0], 0, now, &count))
        return false;
    return move_to(sh, now - count, false);
}

static bool cmd_goto(shell *sh, arguments args)
{
    uint64_t target;
    return parse_count(sh, "the iteration", args.words[0], 0, MOST_ITERATIONS, &target) &&
           move_to(sh, target, false);
}

static bool cmd_reset(shell *sh, arguments args)
{
    (void)args;
    return move_to(sh, 0, false);
}

const command moving_commands[] = {
    {"step", "[N]", "do N iterations, and say what changed", cmd_step, 0, 1,
     "N is 1 unless given, and may be written 100000, 1e5 or 100k.", .needs_game = true,
     .routine = true, .example = "load kuhn; step 10"},
    {"run", "[N] | until X [current] [N]", "iterate live", cmd_run, 0, 4,
     "N more iterations, or until exploitability is at most X, or until 'stop' or Ctrl-C. X is in "
     "the game's payoffs; write 5mbb or 5m for thousandths of the big blind, or outside poker of a "
     "payoff, and add 'current' to aim at the "
     "current policy. In a script an open-ended run ends "
     "after 1,000,000 iterations.",
     .keywords = "until current", .needs_game = true, .example = "load kuhn; run until 5mbb"},
    {"stop", "", "stop a run, a lesson or play", cmd_stop, 0, 0, "Ctrl-C stops a run too.",
     .always_heard = true, .example = "load kuhn; play; stop"},
    {"back", "[N]", "undo N iterations", cmd_back, 0, 1,
     "The run is then exactly as if it had stopped there.", .needs_game = true, .routine = true,
     .example = "load kuhn; step 10; back 3"},
    {"goto", "T", "move to iteration T", cmd_goto, 1, 1, "T may be in the past or in the future.",
     .needs_game = true, .routine = true, .example = "load kuhn; goto 100"},
    {"reset", "", "go back to iteration 0", cmd_reset, 0, 0, "The run keeps its settings.",
     .needs_game = true, .routine = true, .example = "load kuhn; step 10; reset"},
    {0}};

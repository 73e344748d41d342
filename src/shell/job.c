// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/job.h"

#include "lab/clock.h"
#include "lab/locks.h"
#include "shell/output.h"
#include "shell/position.h"
#include "shell/state_view.h"

#include <math.h>
#include <stdlib.h>

#define SLICE_SECONDS 0.02

static bool is_paced(const shell *sh)
{
    return sh->host.interactive && sh->lab.pace > 0 && !shell_replaying(sh);
}

double job_delay(const shell *sh)
{
    return sh->job.running && is_paced(sh) ? fmin(fmax(sh->job.due - seconds_now(), 0), 0.1) : 0;
}

bool meets_target(const job *live)
{
    rgl_solver *solver = live->running->solver;
    return (live->aim == EXPLOITABILITY ? rgl_assess_average(solver) : rgl_assess_current(solver))
               .exploitability <= live->until;
}

static void finish_job(shell *sh, const char *event)
{
    sh->job.running = NULL;
    report_position(sh, event);
    print_watches(sh);
}

void job_stop(shell *sh)
{
    if (sh->job.running)
        finish_job(sh, "stopped at");
}

/* How far the job may go in this slice, at the pace that is set. */
static uint64_t paced_target(shell *sh)
{
    job *live = &sh->job;
    const double now = seconds_now();
    if (!is_paced(sh))
        return live->target;
    live->due = fmin(fmax(live->due, now - 0.1), now + 1 / sh->lab.pace);
    const uint64_t owed = now < live->due ? 0 : 1 + (uint64_t)((now - live->due) * sh->lab.pace);
    live->due += (double)owed / sh->lab.pace;
    return owed < live->target - run_iteration(live->running) ? run_iteration(live->running) + owed
                                                              : live->target;
}

/* Exploitability is checked on a fixed grid, so where a run stops does not depend on the clock. */
static bool advance_slice(shell *sh, bool *met)
{
    const job *live = &sh->job;
    const uint64_t limit = paced_target(sh);
    const double end = seconds_now() + SLICE_SECONDS;
    if (live->until < 0)
        return run_advance(live->running, limit, SLICE_SECONDS, &sh->progress, &sh->error);
    while (!*met && run_iteration(live->running) < limit && seconds_now() < end) {
        const rgl_solver *solver = live->running->solver;
        const uint64_t now = run_iteration(live->running);
        const uint64_t check = rgl_measuring_gap(solver) ? rgl_solver_next_point(solver, now)
                                                         : next_fine_iteration(now);
        if (!run_advance(live->running, check < limit ? check : limit, SLICE_SECONDS, &sh->progress,
                         &sh->error))
            return false;
        const uint64_t reached = run_iteration(live->running);
        *met = (reached == check || reached == live->target) && meets_target(live);
    }
    return true;
}

/* Once the free states have learned nearly all that they can, the rest is there to stay. */
static void blame_locks(shell *sh, bool ending)
{
    job *live = &sh->job;
    rgl_solver *solver = live->running->solver;
    if (live->until < 0 || live->blames_locks || !live->running->locks.states.count)
        return;
    double *plan = must_allocate_sequences(rgl_solver_game(solver)),
           *policy = must_allocate_sequences(rgl_solver_game(solver));
    rgl_copy_policy(solver, live->aim == EXPLOITABILITY, policy);
    rgl_policies_to_plan(rgl_solver_evaluator(solver), policy, plan);
    const double whole = rgl_assess_plan(rgl_solver_evaluator(solver), plan).exploitability,
                 locked = locked_exploitability(rgl_solver_evaluator(solver),
                                                &sh->lab.current->locks, plan);
    free(plan);
    free(policy);
    live->blames_locks =
        locked > live->until && (ending || whole - locked < (locked - live->until) / 10);
    if (live->blames_locks)
        say(sh, "A lock keeps this run from its target: exploitability counts what a locked state "
                "could gain, and it cannot learn. 'unlock' frees it.");
}

bool job_advance(shell *sh)
{
    const job live = sh->job;
    bool met = false;
    sh->lab.unsaved = true;
    if (!advance_slice(sh, &met)) {
        if (rgl_progress_stopped(&sh->progress))
            return true; /* the shell stops the job next, and says where */
        sh->job.running = NULL;
        return false;
    }
    if (!met)
        blame_locks(sh, run_iteration(live.running) >= live.target);
    if (!met && run_iteration(live.running) < live.target)
        return true;
    if (!met && live.capped)
        say(sh, "In a script an open-ended run ends at the cap of %s iterations.",
            rgl_grouped(SCRIPT_CAP).text);
    if (!met && live.until >= 0)
        say(sh, "%s is still above %s.",
            live.aim == EXPLOITABILITY ? "Exploitability" : "The current policy's exploitability",
            with_unit(current_game(sh), EXPLOITABILITY, live.until).text);
    finish_job(sh, met ? "met its target at" : "reached");
    return true;
}

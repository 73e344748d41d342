// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/workspace.h"

#include "lab/cores.h"
#include "lab/locks.h"
#include "lab/must.h"
#include "learn/settings.h"
#include "learn/stepping.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

workspace workspace_new(void)
{
    return (workspace){.settings = rgl_default_settings(),
                       .plots = {EXPLOITABILITY, ESTIMATE_ERROR},
                       .plot_count = 2,
                       .axes.x = METRICS};
}

void workspace_free(workspace *lab)
{
    for (size_t i = 0; i < lab->runs.count; i++)
        run_free(lab->runs.items[i]);
    free(lab->runs.items);
    string_list_free(&lab->sweeps);
    *lab = workspace_new();
}

run *workspace_find(const workspace *lab, size_t number)
{
    for (size_t i = 0; i < lab->runs.count; i++) {
        if (lab->runs.items[i]->number == number)
            return lab->runs.items[i];
    }
    return NULL;
}

run *find_run(const workspace *lab, const char *word)
{
    uint64_t number;
    for (size_t i = 0; *word && i < lab->runs.count; i++) {
        if (strcasecmp(lab->runs.items[i]->name, word) == 0)
            return lab->runs.items[i];
    }
    return rgl_parse_count(word, &number) ? workspace_find(lab, (size_t)number) : NULL;
}

void workspace_set_threads(workspace *lab, size_t threads)
{
    lab->threads = threads;
    if (lab->current)
        rgl_solver_set_threads(lab->current->solver, threads ? threads : available_cores());
}

/* Only the current run keeps its threads, and its model, which is by far its largest part. */
void workspace_use(workspace *lab, run *chosen)
{
    if (lab->current && lab->current != chosen) {
        rgl_solver_share(chosen->solver, lab->current->solver);
        rgl_solver_rest(lab->current->solver);
    }
    lab->current = chosen;
    lab->settings = chosen->settings;
    pin_settings(&lab->settings, &(rgl_settings){0}); /* a new run settles them afresh */
    workspace_set_threads(lab, lab->threads);
}

static size_t position(const workspace *lab, const run *one)
{
    size_t i = 0;
    while (lab->runs.items[i] != one)
        i++;
    return i;
}

static bool start_run(workspace *lab, loaded_game *shared, const rgl_settings *settings,
                      const rgl_locks *locks, rgl_error *error)
{
    run *replaced = lab->current && run_iteration(lab->current) == 0 ? lab->current : NULL;
    if (!replaced && lab->runs.count >= MOST_RUNS)
        return RGL_FAIL(error, "the workspace has its limit of %d runs; drop some first",
                        MOST_RUNS);
    run *fresh = run_new(shared, settings, locks, error);
    if (!fresh)
        return false;
    fresh->number = replaced ? replaced->number : ++lab->last_number;
    if (replaced) {
        memcpy(fresh->name, replaced->name, sizeof fresh->name);
        lab->runs.items[position(lab, replaced)] = fresh;
    } else
        MUST_PUSH(lab->runs, fresh);
    workspace_use(lab, fresh);
    run_free(replaced);
    return true;
}

bool workspace_add_sweep(workspace *lab, char *results, bool has_file)
{
    string_list *sweeps = &lab->sweeps;
    if (lab->last_sweep_has_file)
        free(sweeps->items[--sweeps->count]);
    const bool full = sweeps->count == MOST_SWEEPS;
    if (full) {
        free(sweeps->items[0]);
        memmove(sweeps->items, sweeps->items + 1, --sweeps->count * sizeof *sweeps->items);
    }
    MUST_PUSH(*sweeps, results);
    lab->last_sweep_has_file = has_file;
    lab->unsaved |= !has_file;
    return full;
}

bool is_plotted(const workspace *lab, size_t plot)
{
    for (size_t i = 0; i < lab->plot_count; i++) {
        if (lab->plots[i] == plot)
            return true;
    }
    return false;
}

bool plots_follow_state(const workspace *lab)
{
    return is_plotted(lab, PLOT_POLICY) || is_plotted(lab, PLOT_REGRET) ||
           is_plotted(lab, PLOT_SIMPLEX);
}

bool workspace_repeat(workspace *lab, rgl_error *error)
{
    const run *original = lab->current;
    const bool stays = run_iteration(original) > 0;
    if (!start_run(lab, original->loaded, &lab->settings, &original->locks, error))
        return false;
    if (stays)
        run_set_phases(lab->current, &original->phases);
    return true;
}

bool workspace_fork(workspace *lab, const rgl_settings *settings, rgl_error *error)
{
    if (lab->runs.count >= MOST_RUNS)
        return RGL_FAIL(error, "the workspace has its limit of %d runs; drop some first",
                        MOST_RUNS);
    run *fork = run_fork(lab->current, settings, error);
    if (!fork)
        return false;
    fork->number = ++lab->last_number;
    MUST_PUSH(lab->runs, fork);
    workspace_use(lab, fork);
    lab->unsaved = true;
    return true;
}

bool workspace_load(workspace *lab, rgl_game *game, rgl_error *error)
{
    loaded_game *shared = loaded_game_new(game);
    const bool ok = start_run(lab, shared, &lab->settings, NULL, error);
    loaded_game_release(shared);
    if (ok)
        lab->axes = workspace_new().axes;
    if (ok &&
        (plots_follow_state(lab) || (is_plotted(lab, PLOT_STRATEGY) && *lab->strategy.text))) {
        const workspace fresh = workspace_new();
        memcpy(lab->plots, fresh.plots, sizeof lab->plots);
        lab->plot_count = fresh.plot_count;
    }
    return ok;
}

bool workspace_change(workspace *lab, const rgl_settings *settings, const rgl_locks *locks,
                      rgl_error *error)
{
    run *current = lab->current;
    if (!rgl_settings_check(settings, error))
        return false;
    if (current &&
        !(rgl_settings_equal(settings, &current->settings) && locks_equal(locks, &current->locks)))
        return start_run(lab, current->loaded, settings, locks, error);
    lab->settings = *settings;
    if (current) {
        current->settings = *settings;
        pin_settings(&current->settings, rgl_solver_settings(current->solver));
    }
    return true;
}

bool workspace_drop(workspace *lab, run *dropped, rgl_error *error)
{
    if (lab->runs.count == 1 && run_iteration(dropped) == 0)
        return true;
    if (lab->runs.count == 1 &&
        !start_run(lab, dropped->loaded, &lab->settings, &dropped->locks, error))
        return false;
    const size_t at = position(lab, dropped);
    for (size_t i = at + 1; i < lab->runs.count; i++)
        lab->runs.items[i - 1] = lab->runs.items[i];
    lab->runs.count--;
    if (dropped == lab->current)
        workspace_use(lab, lab->runs.items[lab->runs.count - 1]);
    run_free(dropped);
    return true;
}

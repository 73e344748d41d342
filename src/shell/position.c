// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/position.h"

#include "lab/replay.h"
#include "lab/run_label.h"
#include "shell/output.h"

#include <string.h>

/* Lists within lists, one level for each player. */
static void add_joint(const rgl_solver *solver, size_t player, size_t *profile, rgl_buffer *json)
{
    if (player == rgl_solver_game(solver)->players) {
        rgl_buffer_add(json, rgl_exact(rgl_joint_share(solver, (*profile)++)).text);
        return;
    }
    for (size_t a = 0; a < rgl_game_actions(rgl_solver_game(solver),
                                            rgl_matrix_state(rgl_solver_game(solver), player));
         a++) {
        rgl_buffer_add(json, a ? "," : "[");
        add_joint(solver, player + 1, profile, json);
    }
    rgl_buffer_add(json, "]");
}

static void put_joint(table *rows, const rgl_solver *solver)
{
    if (!rgl_solver_traits(solver).tracks_joint || !rgl_solver_iteration(solver) ||
        rgl_solver_game(solver)->widest > RGL_MAX_INTERNAL_WIDTH)
        return;
    rgl_buffer json = {0};
    add_joint(solver, 0, &(size_t){0}, &json);
    put_json(rows, "joint", rgl_buffer_text(&json));
    rgl_buffer_free(&json);
}

void put_players(table *rows, const rgl_game *game, const rgl_assessment *scores)
{
    put_numbers(rows, "values", game->players, scores->value);
    put_numbers(rows, "gains", game->players, scores->gain);
}

void print_players(shell *sh, const rgl_game *game, const rgl_assessment *scores)
{
    table rows = new_table(sh, "player");
    for (size_t player = 0; player < game->players; player++) {
        put_whole(&rows, NULL, "player", player + 1);
        put_number(&rows, NULL, "value", scores->value[player]);
        put_number(&rows, NULL, "gain by a best response", scores->gain[player]);
        end_row(&rows);
    }
    print_table(sh, &rows);
}

static void put_figures(table *rows, run *one, size_t first, size_t end)
{
    for (size_t m = first; m < end; m++)
        put_number(rows, rgl_figures[m]->name, NULL, run_now(one)->figure[m]);
}

void print_status_record(shell *sh)
{
    run *current = sh->lab.current;
    table rows = new_table(sh, "status");
    put_word(&rows, "game", NULL, current_game(sh)->name);
    put_whole(&rows, "states", NULL, current_game(sh)->states.count);
    put_whole(&rows, "histories", NULL, (uint64_t)current_game(sh)->histories);
    put_whole(&rows, "run", NULL, current->number);
    put_whole(&rows, "iteration", NULL, run_iteration(current));
    put_figures(&rows, current, 0, FIRST_METRICS);
    put_settings(&rows, rgl_solver_settings(current->solver), true);
    put_figures(&rows, current, FIRST_METRICS, OLDER_METRICS);
    const size_t newer = rows.cells.count;
    put_figures(&rows, current, OLDER_METRICS, METRICS);
    const char *obstacle = rgl_figure_obstacle(current->solver, rgl_figures[CCE_GAP]);
    put_word(&rows, "cce_obstacle", NULL, obstacle ? obstacle : "");
    static const char *const traversals[] = {[RGL_SEQUENCE_FORM] = "sequence form",
                                             [RGL_PUBLIC_TREE] = "public tree",
                                             [RGL_BY_THE_RULES] = "rules"};
    put_word(&rows, "traversal", NULL, traversals[current->settings.traversal]);
    postpone_cells(&rows, newer);
    const rgl_assessment scores = rgl_assess_average(current->solver);
    put_whole(&rows, "players", NULL, current_game(sh)->players);
    put_players(&rows, current_game(sh), &scores);
    put_word(&rows, "name", NULL, current->name);
    put_word(&rows, "forks", NULL, describe_forks(current).text);
    put_whole(&rows, "biased", NULL, current->biased);
    put_joint(&rows, current->solver);
    end_row(&rows);
    print_table(sh, &rows);
}

/* Somebody who steps through a large game should not wait for each measurement, nor anybody who
 * has just stopped a run. */
static bool should_measure(const shell *sh, const char *event)
{
    enum { QUICKLY_MEASURED = 5000000 };
    run *current = sh->lab.current;
    if (run_glance(current) || current_game(sh)->states.count <= QUICKLY_MEASURED)
        return true;
    return !rgl_starts_with(event, "stopped") &&
           (!sh->host.interactive || strstr(event, "reached") || run_has_earned_measuring(current));
}

/* Whether a run with an estimator is hardly better than after a tenth of its iterations. */
static bool has_stalled(run *one)
{
    const sample *now = run_now(one);
    double before = HUGE_VAL;
    for (size_t i = 0;
         i < one->samples.count && one->samples.items[i].iteration <= now->iteration / 10; i++)
        before = one->samples.items[i].figure[EXPLOITABILITY];
    return now->iteration >= 1000 && rgl_solver_traits(one->solver).estimates &&
           !one->locks.states.count && now->figure[EXPLOITABILITY] > 0.8 * before;
}

void report_position(shell *sh, const char *event)
{
    run *current = sh->lab.current;
    if (!should_measure(sh, event) || isnan(run_now(current)->figure[EXPLOITABILITY])) {
        say(sh, "run %zu %s iteration %s; 'status' measures its exploitability", current->number,
            event, rgl_grouped(run_iteration(current)).text);
        return;
    }
    const bool with_current = rgl_solver_traits(current->solver).aims_at_current ||
                              (sh->job.aim == CURRENT_EXPLOITABILITY &&
                               (strstr(event, "target") || strstr(event, "reached")));
    if (sh->format != FORMAT_TABLE)
        print_status_record(sh);
    remark(
        sh, "run %zu %s iteration %s: exploitability %s%s%s", current->number, event,
        rgl_grouped(run_iteration(current)).text,
        with_unit(current_game(sh), EXPLOITABILITY, run_now(current)->figure[EXPLOITABILITY]).text,
        with_current ? ", current policy " : "",
        with_current ? with_unit(current_game(sh), EXPLOITABILITY,
                                 run_now(current)->figure[CURRENT_EXPLOITABILITY])
                           .text
                     : "");
    if (sh->host.interactive && !borrowing_frame(sh) && has_stalled(current))
        remark(sh, "It has levelled off. 'help stall' says why, and what to try.");
}

rgl_phrase why_no_replay(const run *one)
{
    if (one->biased)
        return rgl_phrase_of("run %zu was saved with a biased average", one->number);
    return rgl_phrase_of("run %zu was saved by a release that rounds differently, and a replay "
                         "does not arrive at its state at iteration %s",
                         one->number, rgl_grouped(run_earliest(one)).text);
}

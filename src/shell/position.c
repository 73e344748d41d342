// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/position.h"

#include "learn/joint_play.h"
#include "shell/output.h"

static void put_joint(table *rows, const rgl_solver *solver)
{
    const rgl_game *game = solver->game;
    if (!solver->joint || !solver->tally.iteration || game->widest > RGL_MAX_INTERNAL_WIDTH)
        return;
    rgl_buffer json = {0};
    for (size_t row = 0; row < rgl_game_actions(game, rgl_matrix_state(game, 0)); row++) {
        rgl_buffer_add(&json, row ? "],[" : "[[");
        for (size_t column = 0; column < rgl_game_actions(game, rgl_matrix_state(game, 1));
             column++)
            rgl_buffer_printf(&json, "%s%s", column ? "," : "",
                              rgl_exact(rgl_joint_share(solver, row, column)).text);
    }
    rgl_buffer_add(&json, "]]");
    put_json(rows, "joint", rgl_buffer_text(&json));
    rgl_buffer_free(&json);
}

void print_status_record(shell *sh)
{
    run *current = sh->lab.current;
    table rows = new_table(sh, "status");
    put_word(&rows, "game", NULL, current_game(sh)->name);
    put_whole(&rows, "states", NULL, current_game(sh)->states.count);
    put_whole(&rows, "histories", NULL, current_game(sh)->nodes.count);
    put_whole(&rows, "run", NULL, current->number);
    put_whole(&rows, "iteration", NULL, run_iteration(current));
    for (size_t m = 0; m < FIRST_METRICS; m++)
        put_number(&rows, metric_table[m].name, NULL, run_now(current)->figure[m]);
    put_settings(&rows, &current->settings, true);
    for (size_t m = FIRST_METRICS; m < METRICS; m++)
        put_number(&rows, metric_table[m].name, NULL, run_now(current)->figure[m]);
    put_joint(&rows, current->solver);
    end_row(&rows);
    print_table(sh, &rows);
}

void report_position(shell *sh, const char *event)
{
    run *current = sh->lab.current;
    if (sh->format != FORMAT_TABLE)
        print_status_record(sh);
    remark(
        sh, "run %zu %s iteration %s: exploitability %s", current->number, event,
        rgl_grouped(run_iteration(current)).text,
        with_unit(current_game(sh), EXPLOITABILITY, run_now(current)->figure[EXPLOITABILITY]).text);
}

rgl_phrase why_no_replay(const run *one)
{
    return rgl_phrase_of("run %zu was saved by a release that rounds differently, and a replay "
                         "does not arrive at its state at iteration %s",
                         one->number, rgl_grouped(run_earliest(one)).text);
}

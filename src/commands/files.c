// SPDX-License-Identifier: GPL-3.0-or-later
// export, evaluate, save, open and recover.
#include "config.h"

#include "base/file_read.h"
#include "base/file_write.h"
#include "base/number.h"
#include "chart/svg.h"
#include "formats/efg_write.h"
#include "formats/policy_file.h"
#include "learn/measure.h"
#include "learn/stepping.h"
#include "shell/command.h"
#include "store/exports.h"
#include "store/saved.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { EXPORT_CURVE, EXPORT_POLICY, EXPORT_FEATURES, EXPORT_GAME, EXPORT_CHART };
enum { WORST_STATES = 5 };

/* Takes a word from either end of the arguments, as long as a file's name remains. */
static bool take_keyword(arguments *args, const char *keyword)
{
    if (args->count > 1 && strcasecmp(args->words[0], keyword) == 0)
        *args = skip_arguments(*args, 1);
    else if (args->count > 1 && strcasecmp(args->words[args->count - 1], keyword) == 0)
        args->count--;
    else
        return false;
    return true;
}

static char *output_path(arguments args)
{
    char *joined = join_arguments(args), *path = expand_home(joined);
    free(joined);
    return path;
}

static char *input_path(const shell *sh, arguments args)
{
    char *joined = join_arguments(args), *path = find_input(sh, joined);
    free(joined);
    return path;
}

static bool write_chart_file(shell *sh, const chart_list *shown, arguments args)
{
    chart_list chosen = *shown;
    for (size_t i = 0; i < shown->count && chosen.count == shown->count; i++) {
        if (take_keyword(&args, shown->items[i].name))
            chosen = (chart_list){.items = &shown->items[i], .count = 1};
    }
    char *path = output_path(args);
    rgl_buffer svg = {0};
    write_svg(&svg, chosen.items, chosen.count);
    bool ok = shown->count || FAIL(sh, "there is no chart yet; load a game, or report a sweep");
    if (ok && args.count > 1 && rgl_ends_with(args.words[args.count - 2], ".svg")) {
        rgl_buffer names = {0};
        rgl_list_words(&names, RGL_NAMES(shown->items, shown->count));
        ok = FAIL(sh, "no chart named '%.60s' is shown; choose %s", args.words[args.count - 1],
                  rgl_buffer_text(&names));
        rgl_buffer_free(&names);
    }
    if (ok && !rgl_ends_with(path, ".svg") && strchr(rgl_base_name(path), '.'))
        ok = FAIL(sh, "charts are written as SVG, so end the name with .svg");
    ok = ok && may_overwrite(sh, path, OTHER_FILE) && rgl_write_file(path, &svg, &sh->error);
    if (ok)
        say(sh, "wrote %s", path);
    rgl_buffer_free(&svg);
    free(path);
    return ok;
}

static bool export_chart(shell *sh, arguments args)
{
    chart_list live = {0};
    workspace_charts(&sh->lab, &live);
    /* A slide has no use for an empty panel beside a full one. */
    chart_list drawn = {.items = must_allocate(live.count, sizeof *live.items)};
    for (size_t i = 0; i < live.count; i++) {
        if (fit_axes(&live.items[i], &(axis){0}, &(axis){0}))
            drawn.items[drawn.count++] = live.items[i];
    }
    const bool ok = write_chart_file(sh,
                                     sh->report.count ? &sh->report
                                     : drawn.count    ? &drawn
                                                      : &live,
                                     args);
    free(drawn.items);
    free_charts(&live);
    return ok;
}

static bool can_export(shell *sh, size_t kind)
{
    if (!sh->lab.current)
        return FAIL(sh, "no game is loaded; try 'load kuhn', or 'games' for the list");
    if (kind == EXPORT_FEATURES && !sh->lab.settings.partitions)
        return FAIL(
            sh, "this run keeps regrets in a table and has no features; try 'set partitions 30'");
    if (kind == EXPORT_FEATURES)
        return rgl_solver_prepare(sh->lab.current->solver, &sh->progress, &sh->error);
    return kind != EXPORT_GAME || needs_tree(sh, "an .efg file");
}

static bool write_export(shell *sh, size_t kind, bool average, const char *path, FILE *stream)
{
    if (kind == EXPORT_GAME)
        return rgl_write_efg(current_game(sh), stream) || RGL_NO_MEMORY(&sh->error);
    if (kind == EXPORT_POLICY && rgl_ends_with(path, ".json"))
        return export_policy_json(sh->lab.current, average, stream, &sh->error);
    if (kind == EXPORT_POLICY)
        export_policy_csv(sh->lab.current, average, stream);
    else if (kind == EXPORT_CURVE)
        export_curves(&sh->lab, stream);
    else
        export_features(sh->lab.current->solver, stream);
    return true;
}

bool cmd_export(shell *sh, arguments args)
{
    static const char *const kinds[] = {"curve", "policy", "features", "game", "chart"};
    size_t kind;
    if (!rgl_match_word(RGL_WORDS(kinds), "export", args.words[0], &kind, &sh->error))
        return false;
    args = skip_arguments(args, 1);
    if (kind == EXPORT_CHART)
        return export_chart(sh, args);
    const bool average =
        kind != EXPORT_POLICY || take_keyword(&args, "average") || !take_keyword(&args, "current");
    char *path = output_path(args);
    rgl_output output;
    bool ok = can_export(sh, kind) &&
              may_overwrite(sh, path, kind == EXPORT_GAME ? GAME_FILE : OTHER_FILE) &&
              rgl_output_open(&output, path, &sh->error);
    if (ok && !write_export(sh, kind, average, path, output.stream)) {
        rgl_output_abandon(&output);
        ok = false;
    }
    ok = ok && rgl_output_commit(&output, &sh->error);
    if (ok)
        say(sh, "wrote %s", path);
    free(path);
    return ok;
}

/* A best response's gain is the sum, over states, of the player's own reach times what the policy
 * gives up there if play is perfect afterwards. */
static double state_gain(const rgl_solver *solver, size_t index, const double *policy,
                         const double *plan, size_t *best)
{
    const rgl_state *state = &solver->game->states.items[index];
    const double *value = solver->value;
    double expected = 0;
    *best = 0;
    for (size_t a = 0; a < state->width; a++) {
        expected += policy[rgl_sequence(state, a)] * value[rgl_sequence(state, a)];
        *best = value[rgl_sequence(state, a)] > value[rgl_sequence(state, *best)] ? a : *best;
    }
    const double lost =
        rgl_drop_rounding(value[rgl_sequence(state, *best)] - expected, fabs(expected));
    return plan[rgl_action_sequence(solver->game, state->player, state->parent)] * lost;
}

static void print_gains(shell *sh, const double *policy, const double *plan)
{
    const rgl_solver *solver = sh->lab.current->solver;
    const rgl_game *game = solver->game;
    double *gains = must_allocate(game->states.count, sizeof *gains);
    size_t best;
    for (size_t i = 0; i < game->states.count; i++)
        gains[i] = state_gain(solver, i, policy, plan, &best);
    table rows = new_table(sh, "gain");
    for (size_t listed = 0, worst;
         listed < WORST_STATES && rgl_find_largest(gains, game->states.count, &worst); listed++) {
        put_word(&rows, "state", "a best response gains at", rgl_game_state_name(game, worst));
        put_whole(&rows, "player", "player", (uint64_t)rgl_game_state_player(game, worst));
        put_milli(&rows, "gain", milli_unit(game->poker),
                  state_gain(solver, worst, policy, plan, &best));
        put_word(&rows, "best_action", "by playing", rgl_game_action_name(game, worst, best));
        end_row(&rows);
        gains[worst] = 0;
    }
    print_table(sh, &rows);
    free(gains);
}

static void print_evaluation(shell *sh, const char *path, const double *policy, double *plan)
{
    rgl_solver *solver = sh->lab.current->solver;
    rgl_policies_to_plan(solver, policy, plan);
    const rgl_assessment scores = rgl_assess_plan(solver, plan);
    const double figures[] = {[EXPLOITABILITY] = scores.exploitability,
                              [NASH_CONV] = scores.nash_conv,
                              [VALUE] = scores.value[0]};
    table rows = new_table(sh, "evaluation");
    put_word(&rows, "game", NULL, solver->game->name);
    put_word(&rows, "file", NULL, path);
    for (size_t m = 0; m < RGL_COUNT(figures); m++) {
        put_word(&rows, NULL, "figure", metric_table[m].name);
        put_number(&rows, metric_table[m].name, solver->game->poker ? "chips" : "payoff",
                   figures[m]);
        put_milli(&rows, NULL, milli_unit(solver->game->poker), figures[m]);
        if (sh->format == FORMAT_TABLE)
            end_row(&rows);
    }
    end_row(&rows);
    print_table(sh, &rows);
    print_gains(sh, policy, plan);
}

bool cmd_evaluate(shell *sh, arguments args)
{
    const rgl_game *game = current_game(sh);
    char *path = input_path(sh, args);
    rgl_buffer text = {0};
    double *policy = rgl_allocate_doubles(game->sequences),
           *plan = rgl_allocate_doubles(game->sequences);
    const bool ok = ((policy && plan) || RGL_NO_MEMORY(&sh->error)) &&
                    rgl_read_text(path, RGL_MAX_TEXT_BYTES, &text, &sh->error) &&
                    rgl_read_policy(game, path, text.bytes, policy, &sh->error);
    if (ok)
        print_evaluation(sh, path, policy, plan);
    rgl_buffer_free(&text);
    free(policy);
    free(plan);
    free(path);
    return ok;
}

bool cmd_save(shell *sh, arguments args)
{
    char *path = output_path(args);
    const bool ok =
        may_overwrite(sh, path, WORKSPACE_FILE) && workspace_save(&sh->lab, path, &sh->error);
    if (ok) {
        sh->lab.unsaved = false;
        say(sh, "saved %zu run%s in %s", sh->lab.runs.count, sh->lab.runs.count == 1 ? "" : "s",
            path);
    }
    free(path);
    return ok;
}

static bool replace_workspace(shell *sh, const char *path)
{
    workspace opened = workspace_new();
    const bool keeps = sh->host.interactive && sh->lab.unsaved;
    if (!workspace_open(&opened, path, &sh->error) ||
        (keeps && !keep_for_recovery(&sh->lab, &sh->error))) {
        workspace_free(&opened);
        return false;
    }
    job_stop(sh);
    leave_play(sh);
    free_charts(&sh->report);
    workspace_free(&sh->lab);
    sh->lab = opened;
    if (keeps)
        say(sh, "The workspace that was here was not saved; 'recover' brings it back.");
    say(sh, "opened %zu run%s", opened.runs.count, opened.runs.count == 1 ? "" : "s");
    follow_plotted_state(sh);
    if (opened.current)
        report_position(sh, "is at");
    return true;
}

bool cmd_open(shell *sh, arguments args)
{
    char *path = input_path(sh, args);
    const bool ok = replace_workspace(sh, path);
    free(path);
    return ok;
}

bool cmd_recover(shell *sh, arguments args)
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

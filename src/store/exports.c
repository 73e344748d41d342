// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "store/exports.h"

#include "base/csv.h"
#include "formats/policies/policy_write.h"
#include "lab/estimates.h"
#include "lab/locks.h"
#include "lab/run_label.h"
#include "learn/settings.h"
#include "learn/view.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static void write_row(rgl_buffer *row, FILE *stream)
{
    fprintf(stream, "%s\n", rgl_buffer_text(row));
    rgl_buffer_truncate(row, 0);
}

static void add_text_cell(rgl_buffer *row, const char *text)
{
    rgl_buffer_add(row, ",");
    rgl_csv_add_text(row, text);
}

static void write_curve(run *one, FILE *stream)
{
    rgl_buffer row = {0};
    char *locks = locks_describe(&one->locks, one->loaded->game);
    const curve *samples = &one->samples;
    const bool on_grid =
        samples->count && samples->items[samples->count - 1].iteration == run_iteration(one);
    for (size_t i = 0; i < samples->count + !on_grid; i++) {
        const sample *point = i < samples->count ? &samples->items[i] : run_now(one);
        add_curve_row(&row, FIRST_COLUMNS, one->loaded->game->name,
                      run_settings_at(one, point->iteration), point);
        rgl_buffer_printf(&row, ",%zu", one->number);
        add_text_cell(&row, locks);
        add_curve_row(&row, LATER_COLUMNS, NULL, run_settings_at(one, point->iteration), point);
        add_text_cell(&row, one->name);
        add_text_cell(&row, describe_forks(one).text);
        add_origin_cells(&row, one->loaded->identity, one->biased);
        add_curve_row(&row, NEWEST_COLUMNS, NULL, run_settings_at(one, point->iteration), point);
        write_row(&row, stream);
    }
    rgl_buffer_free(&row);
    free(locks);
}

void export_curves(const workspace *lab, FILE *stream)
{
    rgl_buffer header = {0};
    add_curve_header(&header, FIRST_COLUMNS);
    rgl_buffer_add(&header, ",run,locks");
    add_curve_header(&header, LATER_COLUMNS);
    rgl_buffer_add(&header, ",name,forks" ORIGIN_COLUMNS);
    add_curve_header(&header, NEWEST_COLUMNS);
    write_row(&header, stream);
    rgl_buffer_free(&header);
    for (size_t i = 0; i < lab->runs.count; i++) {
        if (lab->runs.items[i]->loaded->identity == lab->current->loaded->identity &&
            run_iteration(lab->runs.items[i]))
            write_curve(lab->runs.items[i], stream);
    }
}

const char *const policy_kind_names[POLICY_KINDS] = {"average", "current", "best"};

/* By sequence, for the caller to free. */
static double *policy_of(const exported_policy *what)
{
    rgl_solver *solver = what->one->solver;
    const policy_kind kind = what->kind;
    double *policy = must_copy_policy(solver, kind != CURRENT_KIND),
           *plan = must_allocate_sequences(rgl_solver_game(solver));
    if (what->given)
        memcpy(policy, what->given, rgl_solver_game(solver)->sequences * sizeof *policy);
    rgl_policies_to_plan(rgl_solver_evaluator(solver), policy, plan);
    for (size_t player = 0; kind == BEST_KIND && player < rgl_solver_game(solver)->players;
         player++)
        rgl_best_response(rgl_solver_evaluator(solver), player, plan, policy);
    free(plan);
    return policy;
}

static const char *policy_name(const exported_policy *what)
{
    return what->given && what->kind == AVERAGE_KIND ? what->name : policy_kind_names[what->kind];
}

static void add_run_cells(rgl_buffer *row, const run *one)
{
    char *locks = locks_describe(&one->locks, one->loaded->game);
    add_setting_cells(row, FIRST_COLUMNS, rgl_solver_settings(one->solver));
    rgl_buffer_printf(row, ",%" PRIu64, run_iteration(one));
    add_text_cell(row, locks);
    add_setting_cells(row, LATER_COLUMNS, rgl_solver_settings(one->solver));
    add_text_cell(row, describe_forks(one).text);
    add_setting_cells(row, NEWEST_COLUMNS, rgl_solver_settings(one->solver));
    free(locks);
}

void export_policy_csv(const exported_policy *what, FILE *stream)
{
    const rgl_game *game = what->one->loaded->game;
    rgl_buffer row = {0}, origin = {0};
    double *policy = policy_of(what);
    add_setting_cells(&row, FIRST_COLUMNS, NULL);
    rgl_buffer_add(&row, ",iteration,locks");
    add_setting_cells(&row, LATER_COLUMNS, NULL);
    rgl_buffer_add(&row, ",forks");
    add_setting_cells(&row, NEWEST_COLUMNS, NULL);

    add_text_cell(&origin, policy_name(what));
    add_text_cell(&origin, game->name);
    if (!what->given)
        add_run_cells(&origin, what->one);
    /* Without a run, those columns are empty. */
    for (const char *at = rgl_buffer_text(&row); what->given && *at; at++)
        rgl_buffer_add(&origin, *at == ',' ? "," : "");
    char *names = format_text(",policy,game%s", rgl_buffer_text(&row));
    if (!rgl_write_policy_csv(game, policy, names, rgl_buffer_text(&origin), stream))
        out_of_memory();
    free(names);
    rgl_buffer_free(&row);
    rgl_buffer_free(&origin);
    free(policy);
}

static json_t *settings_object(const rgl_settings *settings)
{
    json_t *object = json_object();
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        const double number = rgl_setting_number(setting, settings);
        json_object_set_new(object, setting->name,
                            !rgl_holds_number(setting, settings)
                                ? json_string(rgl_setting_text(setting, settings).text)
                            : setting->kind == RGL_WHOLE ? json_integer((json_int_t)number)
                                                         : json_real(number));
    }
    return object;
}

/* It takes `states` over. NULL if memory runs out. */
static json_t *policy_document(const exported_policy *what, const char *game, json_t *states)
{
    const run *one = what->one;
    if (what->given)
        return json_pack("{s:s, s:n, s:s, s:s, s:n, s:s, s:o}", "game", game, "settings", "locks",
                         "", "forks", "", "iteration", "policy", policy_name(what), "states",
                         states);
    char *locks = locks_describe(&one->locks, one->loaded->game);
    json_t *document =
        json_pack("{s:s, s:o, s:s, s:s, s:I, s:s, s:o}", "game", game, "settings",
                  settings_object(rgl_solver_settings(one->solver)), "locks", locks, "forks",
                  describe_forks(one).text, "iteration", (json_int_t)run_iteration(one), "policy",
                  policy_name(what), "states", states);
    free(locks);
    return document;
}

bool export_policy_json(const exported_policy *what, FILE *stream, rgl_error *error)
{
    const rgl_game *game = what->one->loaded->game;
    double *policy = policy_of(what);
    rgl_buffer name = {0};
    for (const char *at = game->name; *at;) /* a file's name need not be UTF-8 */
        rgl_utf8_append(&name, rgl_utf8_next(&at));
    const bool ok = rgl_write_policy_json(
        policy_document(what, rgl_buffer_text(&name), rgl_policy_object(game, policy)), stream);
    free(policy);
    rgl_buffer_free(&name);
    return ok || RGL_NO_MEMORY(error);
}

static void write_features(const rgl_solver *solver, size_t part, FILE *stream)
{
    const rgl_regression *regression =
        &rgl_solver_estimator(solver)->model->regressions.items[part];
    rgl_picture picture = picture_of(solver, part);
    const rgl_codes *features = &picture.features;
    rgl_buffer action = {0}, row = {0};
    rgl_name_regression(rgl_solver_game(solver), regression, &action);
    for (size_t i = 0; i < features->rows * features->partitions; i++) {
        const size_t column = features->codes[i] / 2;
        rgl_buffer_printf(&row, "%zu", regression->player + 1);
        add_text_cell(&row, rgl_buffer_text(&action));
        add_text_cell(&row, rgl_game_state_name(rgl_solver_game(solver),
                                                regression->states[i / features->partitions]));
        rgl_buffer_printf(&row, ",%zu,%zu,%.0f", i % features->partitions + 1,
                          bucket_number(regression, column), rgl_code_sign(features->codes[i]));
        add_text_cell(&row, rgl_column_name(&picture, column));
        rgl_buffer_printf(&row, ",%s,%d", rgl_exact(picture.weights[column]).text,
                          rgl_row_is_held_out(regression, i / features->partitions));
        write_row(&row, stream);
    }
    rgl_buffer_free(&action);
    rgl_buffer_free(&row);
    rgl_free_picture(&picture);
}

void export_features(const rgl_solver *solver, FILE *stream)
{
    fputs("player,action,state,partition,bucket,sign,feature,weight,held_out\n", stream);
    for (size_t part = 0; part < rgl_solver_estimator(solver)->model->regressions.count; part++)
        write_features(solver, part, stream);
}

// SPDX-License-Identifier: GPL-3.0-or-later
// A whole policy, as the library's callers read, score and write it.
#include "config.h"

#include <regretlab/strategy.h>

#include "base/file_write.h"
#include "formats/document.h"
#include "formats/policies/policy_file.h"
#include "formats/policies/policy_write.h"
#include "game/listing.h"
#include "learn/settings.h"
#include "learn/solver.h"
#include "learn/stepping.h"
#include "learn/view.h"

#include <stdlib.h>

static const char purpose[] = "a whole policy";

struct rgl_strategy {
    const rgl_game *game;
    rgl_policy_file file;
};

void rgl_strategy_free(rgl_strategy *strategy)
{
    if (!strategy)
        return;
    free(strategy->file.policy);
    free(strategy->file.missing.items);
    free(strategy);
}

static rgl_strategy *new_strategy(const rgl_game *game, rgl_error *error)
{
    if (!rgl_list_game(game, purpose, error))
        return NULL;
    rgl_strategy *strategy = rgl_allocate(1, sizeof *strategy);
    if (strategy) {
        strategy->game = game;
        strategy->file.policy = rgl_allocate_doubles(game->sequences);
    }
    if (strategy && strategy->file.policy)
        return strategy;
    rgl_strategy_free(strategy);
    rgl_error_set(error, "out of memory");
    return NULL;
}

static bool has_every_player(rgl_reader *reader, const rgl_strategy *strategy)
{
    for (size_t player = 0; player < strategy->game->players; player++) {
        if (!(strategy->file.players >> player & 1))
            return RGL_REFUSE(reader, 0,
                              "player %zu is missing; missing=uniform plays their states uniformly",
                              player + 1);
    }
    return true;
}

/* `path` is NULL for a text that came from no file. */
static rgl_strategy *read_text(rgl_reader *reader, const rgl_game *game, const char *path,
                               const char *text, bool missing_is_uniform, rgl_error *error)
{
    rgl_strategy *strategy = new_strategy(game, error);
    if (!strategy || (rgl_read_policy(reader, game, text, missing_is_uniform, &strategy->file) &&
                      (missing_is_uniform || has_every_player(reader, strategy))))
        return strategy;
    if (path)
        rgl_reader_report(reader, path, error);
    else
        rgl_error_set(error, "%s", rgl_reader_message(reader).text);
    rgl_strategy_free(strategy);
    return NULL;
}

rgl_strategy *rgl_strategy_read(const rgl_game *game, const char *path, bool missing_is_uniform,
                                rgl_error *error)
{
    rgl_reader reader = {0};
    rgl_buffer text = {0};
    rgl_strategy *strategy = NULL;
    if (rgl_read_document(&reader, path, NULL, &text, error))
        strategy = read_text(&reader, game, path, text.bytes, missing_is_uniform, error);
    rgl_reader_free(&reader);
    rgl_buffer_free(&text);
    return strategy;
}

rgl_strategy *rgl_strategy_parse(const rgl_game *game, const char *text, bool missing_is_uniform,
                                 rgl_error *error)
{
    rgl_reader reader = {0};
    rgl_buffer copy = {0};
    rgl_strategy *strategy = NULL;
    rgl_buffer_add(&copy, text);
    if (rgl_decode_document(&reader, NULL, &copy))
        strategy =
            read_text(&reader, game, NULL, rgl_buffer_text(&copy), missing_is_uniform, error);
    else
        rgl_error_set(error, "%s", rgl_reader_message(&reader).text);
    rgl_reader_free(&reader);
    rgl_buffer_free(&copy);
    return strategy;
}

rgl_strategy *rgl_solver_strategy(const rgl_solver *solver, bool average, rgl_error *error)
{
    rgl_strategy *strategy = new_strategy(solver->game, error);
    if (!strategy)
        return NULL;
    rgl_forget_callback_failure(solver);
    rgl_copy_policy(solver, average, strategy->file.policy);
    if (rgl_callbacks_worked(solver, error) &&
        (!isnan(strategy->file.policy[0]) || RGL_NO_MEMORY(error)))
        return strategy;
    rgl_strategy_free(strategy);
    return NULL;
}

const char *rgl_strategy_remarks(const rgl_strategy *strategy)
{
    return strategy->file.how.text;
}

double rgl_strategy_probability(const rgl_strategy *strategy, size_t state, size_t action)
{
    return strategy->file.policy[rgl_sequence(&strategy->game->states.items[state], action)];
}

/* A solver that never steps lends its evaluator. */
bool rgl_strategy_evaluate(const rgl_strategy *strategy, double values[], double gains[],
                           rgl_error *error)
{
    const rgl_game *game = strategy->game;
    const rgl_settings defaults = rgl_default_settings();
    rgl_solver *judge = rgl_solver_create(game, &defaults, NULL, error);
    double *plan = rgl_allocate_doubles(game->sequences);
    const bool ok =
        judge && (plan || RGL_NO_MEMORY(error)) && rgl_solver_open_lists(judge, purpose, error);
    if (ok) {
        rgl_policies_to_plan(&judge->evaluator, strategy->file.policy, plan);
        const rgl_assessment found = rgl_assess_plan(&judge->evaluator, plan);
        for (size_t player = 0; player < game->players; player++) {
            values[player] = found.value[player];
            gains[player] = found.gain[player];
        }
    }
    free(plan);
    rgl_solver_free(judge);
    return ok;
}

static bool write_to(const rgl_strategy *strategy, bool as_json, FILE *stream)
{
    const double *policy = strategy->file.policy;
    if (!as_json)
        return rgl_write_policy_csv(strategy->game, policy, "", "", stream);
    return rgl_write_policy_json(
        json_pack("{s:o}", "states", rgl_policy_object(strategy->game, policy)), stream);
}

bool rgl_strategy_write(const rgl_strategy *strategy, const char *path, rgl_error *error)
{
    const bool as_json = rgl_ends_with(path, ".json");
    if (!as_json && !rgl_ends_with(path, ".csv"))
        return RGL_FAIL(error, "the name of a policy's file must end with .csv or .json");
    rgl_output output;
    if (!rgl_output_open(&output, path, error))
        return false;
    if (write_to(strategy, as_json, output.stream))
        return rgl_output_commit(&output, error);
    rgl_output_abandon(&output);
    return RGL_NO_MEMORY(error);
}

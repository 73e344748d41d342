// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policy_file.h"

#include "base/csv.h"
#include "base/number.h"
#include "formats/formats.h"
#include "game/builder_tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A sequence that the file has not given yet is NaN in `policy`. */
typedef struct reader {
    const rgl_game *game;
    double *policy;
    size_t line, *state_lines; /* 0 where there is no line to name */
    rgl_error *error;
} reader;

static bool find_state(const reader *in, const char *name, size_t *state)
{
    if (!rgl_game_find_state(in->game, name, state))
        return RGL_FAIL(in->error, "%s has no state '%.100s'; 'export policy' shows the names",
                        in->game->name, name);
    in->state_lines[*state] = in->state_lines[*state] ? in->state_lines[*state] : in->line;
    return true;
}

/* SIZE_MAX if there is none. A name in the right case wins. */
static size_t find_action(const rgl_game *game, size_t state, const char *name)
{
    size_t found = SIZE_MAX;
    for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
        if (strcmp(rgl_game_action_name(game, state, a), name) == 0)
            return a;
        if (strcasecmp(rgl_game_action_name(game, state, a), name) == 0)
            found = a;
    }
    return found;
}

static bool set_probability(const reader *in, size_t state, const char *action, double probability)
{
    const char *name = rgl_game_state_name(in->game, state);
    const size_t a = find_action(in->game, state, action);
    if (a == SIZE_MAX) /* a table with a column for every action has zeros for the illegal ones */
        return probability == 0 ||
               RGL_FAIL(in->error, "state %.100s has no action '%.100s'", name, action);
    double *slot = &in->policy[rgl_sequence(&in->game->states.items[state], a)];
    if (!isnan(*slot))
        return RGL_FAIL(in->error, "action %.100s of state %.100s is given twice", action, name);
    if (!(probability >= -1e-12 && probability <= 1 + 1e-9))
        return RGL_FAIL(in->error, "state %.100s: the probability of %.100s is %g, not from 0 to 1",
                        name, action, probability);
    *slot = fmax(probability, 0);
    return true;
}

/* No probability is in the thousands, so either mark is decimal. */
static bool set_from_cell(const reader *in, const rgl_csv *csv, size_t state, const char *action,
                          const char *cell)
{
    double probability;
    return (rgl_parse_number(cell, &probability) || rgl_parse_comma_number(cell, &probability) ||
            rgl_csv_number(csv, cell, &probability, in->error)) &&
           set_probability(in, state, rgl_csv_unprotect(action), probability);
}

static size_t either_column(const rgl_csv *csv, const char *name, const char *other)
{
    return rgl_min_size(rgl_csv_column(csv, name), rgl_csv_column(csv, other));
}

typedef RGL_ARRAY(const char *) heading_list;

static bool is_about_state(const char *heading)
{
    return !*heading || strcasecmp(heading, "player") == 0 ||
           strcasecmp(heading, "description") == 0;
}

/* Either a row for each action, or a row for each state with a column for each action. */
static bool read_rows(reader *in, rgl_csv *csv, heading_list *headings)
{
    size_t states = SIZE_MAX;
    while (states == SIZE_MAX || csv->fields.count < 2) {
        if (!rgl_csv_next(csv, in->error))
            return false;
        if (!csv->fields.count)
            return RGL_FAIL(
                in->error,
                "not a policy: no header row has the columns state, action and probability");
        states = either_column(csv, "state", "infoset");
    }
    const size_t actions = rgl_csv_column(csv, "action"),
                 probabilities = either_column(csv, "probability", "prob");
    in->line = csv->line;
    if (actions != SIZE_MAX && probabilities == SIZE_MAX)
        return RGL_FAIL(in->error, "the header has no column named probability");
    for (size_t i = 0; i < csv->fields.count; i++) {
        if (!RGL_PUSH(*headings, csv->fields.items[i]))
            return RGL_NO_MEMORY(in->error);
    }
    for (bool ok = true; ok;) {
        ok = rgl_csv_next(csv, in->error);
        in->line = csv->line;
        if (ok && !csv->fields.count)
            return true;
        size_t state = 0;
        ok = ok && find_state(in, rgl_csv_unprotect(rgl_csv_field(csv, states)), &state);
        if (ok && csv->fields.count > headings->count)
            return RGL_FAIL(in->error, "the row has more cells than the header; a decimal comma "
                                       "needs quotes, or semicolons between cells");
        if (actions != SIZE_MAX)
            ok = ok && set_from_cell(in, csv, state, rgl_csv_field(csv, actions),
                                     rgl_csv_field(csv, probabilities));
        for (size_t i = 0; ok && actions == SIZE_MAX && i < csv->fields.count; i++) {
            if (i != states && !is_about_state(headings->items[i]) && *csv->fields.items[i])
                ok = set_from_cell(in, csv, state, headings->items[i], csv->fields.items[i]);
        }
    }
    return false;
}

static bool read_csv(reader *in, char *text)
{
    rgl_csv csv;
    heading_list headings = {0};
    rgl_csv_open(&csv, text);
    const bool ok = read_rows(in, &csv, &headings);
    free(headings.items);
    rgl_csv_close(&csv);
    return ok;
}

static bool set_from_json(const reader *in, size_t state, const char *action, const json_t *value)
{
    if (!json_is_number(value))
        return RGL_FAIL(in->error, "state %.100s: the probability of %.100s is not a number",
                        rgl_game_state_name(in->game, state), action);
    return set_probability(in, state, action, json_number_value(value));
}

static bool read_json_state(const reader *in, const char *name, json_t *actions)
{
    size_t state;
    if (!find_state(in, name, &state))
        return false;
    const size_t width = rgl_game_actions(in->game, state);
    if (!json_is_object(actions) && json_array_size(actions) != width)
        return RGL_FAIL(in->error,
                        "state %.100s needs an object of probabilities by action, or a list of %zu",
                        name, width);
    bool ok = true;
    for (size_t a = 0; ok && a < json_array_size(actions); a++)
        ok = set_from_json(in, state, rgl_game_action_name(in->game, state, a),
                           json_array_get(actions, a));
    for (void *at = json_object_iter(actions); ok && at; at = json_object_iter_next(actions, at))
        ok = set_from_json(in, state, json_object_iter_key(at), json_object_iter_value(at));
    return ok;
}

static bool read_json(reader *in, char *text)
{
    json_t *document = rgl_parse_json(text, &in->line, NULL, in->error),
           *states = json_object_get(document, "states");
    if (!json_is_object(states))
        states = document;
    bool ok = document != NULL;
    for (void *at = json_object_iter(states); ok && at; at = json_object_iter_next(states, at))
        ok = read_json_state(in, json_object_iter_key(at), json_object_iter_value(at));
    json_decref(document);
    return ok;
}

static bool normalize_state(reader *in, size_t index)
{
    const rgl_state *state = &in->game->states.items[index];
    const char *name = rgl_game_state_name(in->game, index);
    double sum = 0;
    bool given = false;
    for (size_t a = 0; a < state->width; a++) {
        double *probability = &in->policy[rgl_sequence(state, a)];
        given |= !isnan(*probability);
        if (isnan(*probability))
            *probability = state->width == 1;
        sum += *probability;
    }
    in->line = in->state_lines[index];
    if (!given && state->width > 1)
        return RGL_FAIL(in->error, "state %.100s is missing", name);
    if (!rgl_sums_to_one(sum, state->width))
        return RGL_FAIL(in->error, "the probabilities of state %.100s sum to %g, not 1", name, sum);
    for (size_t a = 0; a < state->width; a++)
        in->policy[rgl_sequence(state, a)] /= sum;
    return true;
}

bool rgl_read_policy(const rgl_game *game, const char *name, char *text, double *policy,
                     rgl_error *error)
{
    reader in = {game, policy, 0, rgl_allocate(game->states.count, sizeof(size_t)), error};
    if (!in.state_lines)
        return RGL_NO_MEMORY(error);
    for (uint32_t action = 0; action < game->actions.count; action++)
        policy[rgl_action_sequence(game, 0, action)] = (double)NAN;
    bool ok = text[strspn(text, " \t\n")] == '{' ? read_json(&in, text) : read_csv(&in, text);
    for (size_t state = 0; ok && state < game->states.count; state++)
        ok = normalize_state(&in, state);
    if (!ok)
        rgl_locate_error(error, name, in.line);
    free(in.state_lines);
    return ok;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_entries.h"

#include "base/csv.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/json.h"
#include "formats/policies/loose_json.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool add_entry(rgl_policy_entries *entries, const char *state, const char *action,
                      rgl_policy_entry entry, rgl_error *error)
{
    entry.name = rgl_intern_add_text(&entries->names, state);
    entry.action = action ? rgl_intern_add_text(&entries->actions, action) : RGL_NONE;
    entry.line = entries->line;
    return (entry.name != RGL_NONE && (!action || entry.action != RGL_NONE) &&
            RGL_PUSH(entries->list, entry)) ||
           RGL_NO_MEMORY(error);
}

/* No probability is in the thousands, so either mark is decimal. */
static bool add_cell(rgl_policy_entries *entries, const rgl_csv *csv, const char *state,
                     const char *action, const char *cell, rgl_error *error)
{
    rgl_policy_entry entry = {0};
    return (rgl_parse_number(cell, &entry.probability) ||
            rgl_parse_comma_number(cell, &entry.probability) ||
            rgl_csv_number(csv, cell, &entry.probability, error)) &&
           add_entry(entries, rgl_csv_unprotect(state), rgl_csv_unprotect(action), entry, error);
}

static size_t find_column(const rgl_csv *csv, rgl_words names)
{
    size_t column = SIZE_MAX;
    for (size_t i = 0; i < names.count && column == SIZE_MAX; i++)
        column = rgl_csv_column(csv, rgl_word(names, i));
    return column;
}

/* SIZE_MAX if no row names it. */
static size_t find_state_column(rgl_csv *csv)
{
    static const char *const names[] = {"state",
                                        "infoset",
                                        "info_set",
                                        "info set",
                                        "infostate",
                                        "info_state",
                                        "information set",
                                        "information_set",
                                        "information state",
                                        "information_state",
                                        "key"};
    while (rgl_csv_next(csv, NULL) && csv->fields.count) {
        if (csv->fields.count > 1 && find_column(csv, RGL_WORDS(names)) != SIZE_MAX)
            return find_column(csv, RGL_WORDS(names));
    }
    return SIZE_MAX;
}

static bool is_about_state(const char *heading)
{
    return !*heading || strcasecmp(heading, "player") == 0 ||
           strcasecmp(heading, "description") == 0;
}

/* Either a row for each action, or a row for each state with a column for each action. */
static bool read_rows(rgl_policy_entries *entries, rgl_csv *csv, size_t states, rgl_error *error)
{
    static const char *const names[] = {"probability", "prob"};
    const size_t actions = rgl_csv_column(csv, "action"),
                 probabilities = find_column(csv, RGL_WORDS(names)), columns = csv->fields.count;
    entries->line = csv->line;
    if (actions != SIZE_MAX && probabilities == SIZE_MAX)
        return RGL_FAIL(error, "the header has no column named probability");
    char **headings = csv->fields.items;
    memset(&csv->fields, 0, sizeof csv->fields);
    bool ok;
    while ((ok = rgl_csv_next(csv, error), entries->line = csv->line, ok) && csv->fields.count) {
        const char *state = rgl_csv_field(csv, states);
        if (csv->fields.count > columns)
            ok = RGL_FAIL(error, "the row has more cells than the header; a decimal comma needs "
                                 "quotes, or semicolons between cells");
        else if (actions != SIZE_MAX)
            ok = add_cell(entries, csv, state, rgl_csv_field(csv, actions),
                          rgl_csv_field(csv, probabilities), error);
        for (size_t i = 0; ok && actions == SIZE_MAX && i < csv->fields.count; i++) {
            if (i != states && !is_about_state(headings[i]) && *csv->fields.items[i])
                ok = add_cell(entries, csv, state, headings[i], csv->fields.items[i], error);
        }
        if (!ok)
            break;
    }
    free(headings);
    return ok;
}

static bool add_number(rgl_policy_entries *entries, const char *state, const char *action,
                       rgl_policy_entry entry, const json_t *value, rgl_error *error)
{
    entry.probability = json_number_value(value);
    if (!json_is_number(value) &&
        !(json_is_string(value) && rgl_parse_number(json_string_value(value), &entry.probability)))
        return RGL_FAIL(error, "state %.100s: the probability of %.100s is not a number", state,
                        action ? action : "an action");
    return add_entry(entries, state, action, entry, error);
}

/* An object by action, a list, or as OpenSpiel has it a list of actions with their probabilities.
 */
static bool read_state(rgl_policy_entries *entries, const char *state, json_t *actions,
                       rgl_error *error)
{
    if (!json_object_size(actions) && !json_array_size(actions))
        return RGL_FAIL(error, "state %.100s needs an object of probabilities by action, or a list",
                        state);
    bool ok = true;
    for (size_t a = 0; ok && a < json_array_size(actions); a++) {
        const json_t *item = json_array_get(actions, a), *action = json_array_get(item, 0);
        const rgl_phrase name = json_is_string(action)
                                    ? rgl_phrase_of("%s", json_string_value(action))
                                    : rgl_phrase_of("%.0f", json_number_value(action));
        ok = add_number(
            entries, state, action ? name.text : NULL,
            (rgl_policy_entry){.place = (uint32_t)a, .length = (uint32_t)json_array_size(actions)},
            action ? json_array_get(item, 1) : item, error);
    }
    for (void *at = json_object_iter(actions); ok && at; at = json_object_iter_next(actions, at))
        ok = add_number(entries, state, json_object_iter_key(at), (rgl_policy_entry){0},
                        json_object_iter_value(at), error);
    return ok;
}

static json_t *parse_json(char *text, size_t *line, rgl_error *error)
{
    rgl_reader reader = {0};
    json_t *document = rgl_parse_json(&reader, text, 1);
    if (!document) {
        *line = reader.line;
        rgl_error_set(error, "%s", reader.error.message);
    }
    return document;
}

static bool read_json(rgl_policy_entries *entries, char *text, rgl_error *error)
{
    const bool braced = text[strspn(text, " \t\n")] == '{';
    json_t *document = braced ? parse_json(text, &entries->line, error) : NULL;
    if (!document) {
        rgl_buffer json = {0};
        size_t line = 0;
        rgl_loosen_json(text, &json);
        if (json.bytes &&
            !json.failed) /* if this fails too, the first error is the one that says why */
            document =
                parse_json(json.bytes, braced ? &line : &entries->line, braced ? NULL : error);
        else
            rgl_error_set(error, "out of memory");
        rgl_buffer_free(&json);
    }
    entries->line = document ? 0 : entries->line;
    json_t *states = document;
    for (const char *const *key = (const char *[]){"states", "policy", "strategy", NULL};
         *key && states == document; key++)
        states = json_is_object(json_object_get(document, *key)) ? json_object_get(document, *key)
                                                                 : states;
    bool ok = document != NULL;
    for (void *at = json_object_iter(states); ok && at; at = json_object_iter_next(states, at))
        ok = read_state(entries, json_object_iter_key(at), json_object_iter_value(at), error);
    json_decref(document);
    return ok;
}

bool rgl_read_entries(rgl_policy_entries *entries, char *text, rgl_error *error)
{
    char *copy = strdup(text);
    if (!copy)
        return RGL_NO_MEMORY(error);
    rgl_csv csv;
    rgl_csv_open(&csv, copy);
    const size_t states = text[strspn(text, " \t\n")] == '{' ? SIZE_MAX : find_state_column(&csv);
    const bool ok = states == SIZE_MAX ? read_json(entries, text, error)
                                       : read_rows(entries, &csv, states, error);
    rgl_csv_close(&csv);
    free(copy);
    return ok && (entries->list.count ||
                  RGL_FAIL(error, "not a policy: no header row has the columns state, action and "
                                  "probability, and no line has a state with its probabilities"));
}

void rgl_free_entries(rgl_policy_entries *entries)
{
    rgl_intern_free(&entries->names);
    rgl_intern_free(&entries->actions);
    free(entries->list.items);
}

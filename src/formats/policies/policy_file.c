// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_file.h"

#include "formats/policies/policy_entries.h"
#include "formats/reader.h"
#include "formats/state_names.h"
#include "game/builder_tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Which states each name in the file stands for. */
typedef struct matching {
    const rgl_naming *naming;
    uint32_t *first, *next; /* linked lists of states, by name and by state */
    size_t names;           /* that were understood */
} matching;

/* A sequence that the file has not given yet is NaN in the policy. */
typedef struct reader {
    const rgl_game *game;
    rgl_policy_file *file;
    rgl_policy_entries entries;
    matching states;
    bool numbered_actions, rounded;
    size_t *state_lines;
    rgl_error *error;
} reader;

static bool match_names(const reader *in, const rgl_naming *naming, matching *found)
{
    const size_t states = in->game->states.count, names = rgl_intern_count(&in->entries.names);
    *found = (matching){naming, rgl_allocate(names + 2 * states, sizeof(uint32_t)), NULL, 0};
    if (!found->first)
        return false;
    found->next = found->first + names;
    uint32_t *by_key = found->next + states;
    rgl_intern keys = {0};
    rgl_buffer key = {0};
    bool ok = true;
    for (uint32_t state = 0; ok && state < states; state++, rgl_buffer_truncate(&key, 0)) {
        naming->state_key(in->game, state, &key);
        const size_t known = rgl_intern_count(&keys),
                     number = rgl_intern_add_text(&keys, rgl_buffer_text(&key));
        if ((ok = number != RGL_NONE)) {
            found->next[state] = number < known ? by_key[number] : RGL_NONE;
            by_key[number] = state;
        }
    }
    for (size_t i = 0; ok && i < names; i++, rgl_buffer_truncate(&key, 0)) {
        naming->name_key(in->game, rgl_intern_key(&in->entries.names, i), &key);
        const uint32_t number = rgl_intern_find_text(&keys, rgl_buffer_text(&key));
        const bool unclear = number == RGL_NONE || (found->next[by_key[number]] != RGL_NONE &&
                                                    naming != &rgl_namings[RGL_NAMINGS - 1]);
        found->first[i] = unclear ? RGL_NONE : by_key[number];
        found->names += !unclear;
    }
    rgl_intern_free(&keys);
    rgl_buffer_free(&key);
    return ok;
}

/* The naming that understands the most names, and of those the first. */
static bool choose_naming(reader *in)
{
    for (size_t i = 0; i < RGL_NAMINGS && in->states.names < rgl_intern_count(&in->entries.names);
         i++) {
        matching tried = {0};
        const bool ok = !rgl_namings[i].suits(in->game) || match_names(in, &rgl_namings[i], &tried);
        const bool better = ok && (i == 0 || tried.names > in->states.names);
        free(better ? in->states.first : tried.first);
        in->states = better ? tried : in->states;
        if (!ok)
            return RGL_NO_MEMORY(in->error);
    }
    /* Goofspiel's actions are called 1, 2, 3, and OpenSpiel numbers them 0, 1, 2. */
    in->numbered_actions = rgl_intern_find_text(&in->entries.actions, "0") != RGL_NONE &&
                           rgl_intern_find_text(&in->game->labels, "0") == RGL_NONE;
    return true;
}

static bool set_probability(const reader *in, size_t state, const rgl_policy_entry *entry)
{
    const size_t width = rgl_game_actions(in->game, state);
    const char *name = rgl_game_state_name(in->game, state),
               *given = entry->action == RGL_NONE
                            ? ""
                            : rgl_intern_key(&in->entries.actions, entry->action);
    const bool numbered =
        entry->action != RGL_NONE && *given && !given[strspn(given, "0123456789")] &&
        (in->numbered_actions ||
         (in->game->builtin && rgl_intern_find_text(&in->game->labels, given) == RGL_NONE));
    size_t a = entry->place;
    if (entry->action == RGL_NONE &&
        (entry->length < width || (entry->length > width && !in->game->builtin)))
        return RGL_FAIL(in->error,
                        "state %.100s needs an object of probabilities by action, or a list of %zu",
                        name, width);
    if (entry->action != RGL_NONE)
        a = rgl_find_action(in->game, state, numbered ? rgl_phrase_of("#%s", given).text : given);
    else if (entry->length > width)
        a = rgl_find_action(in->game, state, rgl_phrase_of("#%u", entry->place).text);
    double *slot =
        a == SIZE_MAX ? NULL : &in->file->policy[rgl_sequence(&in->game->states.items[state], a)];
    const char *action = slot     ? rgl_game_action_name(in->game, state, a)
                         : *given ? given
                                  : "in that place of its list";
    /* A table with a column for every action has zeros for the illegal ones. */
    const bool borrowed = slot && *given && !numbered && strcasecmp(given, action) != 0;
    if (entry->probability == 0 && (!slot || borrowed))
        return true;
    if (!slot)
        return RGL_FAIL(in->error, "state %.100s has no action '%.100s'", name, action);
    if (!isnan(*slot) && !(borrowed && *slot == 0))
        return RGL_FAIL(in->error, "action %.100s of state %.100s is given twice", action, name);
    if (!(entry->probability >= -1e-12 && entry->probability <= 1 + 1e-9))
        return RGL_FAIL(in->error, "state %.100s: the probability of %.100s is %g, not from 0 to 1",
                        name, action, entry->probability);
    *slot = fmax(entry->probability, 0);
    return true;
}

static bool apply_entries(reader *in)
{
    for (size_t i = 0; i < in->entries.list.count; i++) {
        const rgl_policy_entry *entry = &in->entries.list.items[i];
        in->entries.line = entry->line;
        if (in->states.first[entry->name] == RGL_NONE)
            return RGL_FAIL(in->error, "%s has no state '%.100s'; 'export policy' shows the names",
                            in->game->name, rgl_intern_key(&in->entries.names, entry->name));
        for (uint32_t state = in->states.first[entry->name]; state != RGL_NONE;
             state = in->states.next[state]) {
            in->state_lines[state] =
                in->state_lines[state] ? in->state_lines[state] : entry->line + 1;
            in->file->players |= 1U << in->game->states.items[state].player;
            if (!set_probability(in, state, entry))
                return false;
        }
    }
    return true;
}

static bool normalize_state(reader *in, size_t index)
{
    const rgl_state *state = &in->game->states.items[index];
    const char *name = rgl_game_state_name(in->game, index);
    const bool left_out = !(in->file->players >> state->player & 1);
    double sum = 0;
    bool in_hundredths = true;
    for (size_t a = 0; a < state->width; a++) {
        double *probability = &in->file->policy[rgl_sequence(state, a)];
        if (isnan(*probability))
            *probability = left_out || state->width == 1 ? 1.0 / state->width : 0;
        in_hundredths &= fabs(100 * *probability - round(100 * *probability)) < 1e-9;
        sum += *probability;
    }
    in->entries.line = in->state_lines[index] - (in->state_lines[index] > 0);
    if (!in->state_lines[index] && !left_out && state->width > 1)
        return RGL_FAIL(in->error, "state %.100s is missing", name);
    if (!rgl_sums_to_one(sum, state->width)) {
        if (!in_hundredths || fabs(sum - 1) > fmin(0.005 * state->width, 0.05) + 1e-9)
            return RGL_FAIL(in->error, "the probabilities of state %.100s sum to %g, not 1", name,
                            sum);
        in->rounded = true;
    }
    for (size_t a = 0; a < state->width; a++)
        in->file->policy[rgl_sequence(state, a)] /= sum;
    return true;
}

static void say_how(const reader *in)
{
    const size_t example = rgl_intern_count(&in->entries.names) - 1;
    in->file->how = (rgl_phrase){""};
    if (in->states.naming->description)
        in->file->how = rgl_phrase_of("The states were read %s: '%.150s' is %.100s.",
                                      in->states.naming->description,
                                      rgl_intern_key(&in->entries.names, example),
                                      rgl_game_state_name(in->game, in->states.first[example]));
    rgl_phrase_join(&in->file->how, " ",
                    in->rounded ? "Probabilities rounded to two decimals were scaled to sum to 1."
                                : "");
    /* A player with no choice to make needs no policy. */
    unsigned choosing = 0;
    for (size_t state = 0; state < in->game->states.count; state++)
        choosing |= (unsigned)(rgl_game_actions(in->game, state) > 1)
                    << in->game->states.items[state].player;
    in->file->players |= ~choosing & ((1U << in->game->players) - 1);
}

bool rgl_read_policy(const rgl_game *game, const char *name, char *text, rgl_policy_file *file,
                     rgl_error *error)
{
    reader in = {game, file, .state_lines = rgl_allocate(game->states.count, sizeof(size_t)),
                 .error = error}; /* lines plus 1 */
    if (!in.state_lines)
        return RGL_NO_MEMORY(error);
    file->players = 0;
    for (uint32_t action = 0; action < game->actions.count; action++)
        file->policy[rgl_action_sequence(game, 0, action)] = (double)NAN;
    bool ok =
        rgl_read_entries(&in.entries, text, error) && choose_naming(&in) && apply_entries(&in);
    for (size_t state = 0; ok && state < game->states.count; state++)
        ok = normalize_state(&in, state);
    if (ok)
        say_how(&in);
    else
        rgl_locate_error(error, name, in.entries.line);
    rgl_free_entries(&in.entries);
    free(in.states.first);
    free(in.state_lines);
    return ok;
}

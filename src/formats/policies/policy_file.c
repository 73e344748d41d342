// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_file.h"

#include "formats/lines.h"
#include "formats/policies/list_order.h"
#include "formats/policies/policy_lines.h"
#include "formats/policies/policy_literal.h"
#include "formats/policies/policy_table.h"
#include "formats/state_match.h"
#include "game/builder_tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A sequence that the file has not given yet is NaN in the policy. */
typedef struct matcher {
    rgl_reader *reader;
    const rgl_game *game;
    rgl_policy_file *file;
    rgl_policy_entries entries;
    rgl_state_match states;
    bool numbered_actions, rounded;
    unsigned first_player_numbers; /* a bit for each of 0 and 1 that the file may count from */
    size_t *state_lines;           /* 0 for a state that the file has not named */
    bool *is_known_action;         /* by the file's action: whether that has been checked */
    rgl_phrase list_order;         /* of the widest state that a list was given for */
    size_t widest_list;
} matcher;

static bool read_entries(rgl_policy_entries *entries, const char *text)
{
    rgl_verdict verdict =
        entries->reader->has_cells ? RGL_NOT_THIS_FORM : rgl_read_policy_literal(entries, text);
    if (verdict == RGL_NOT_THIS_FORM)
        verdict = rgl_read_policy_table(entries, text);
    if (verdict == RGL_NOT_THIS_FORM)
        return rgl_read_policy_lines(entries, text);
    return verdict == RGL_FORM_READ;
}

static bool is_note(const rgl_policy_entry *entry)
{
    return entry->action == RGL_NONE && !entry->length;
}

/* pandas writes a column for each action, so the states may be the inner keys. */
static bool swap_if_transposed(matcher *in)
{
    rgl_policy_entries *entries = &in->entries;
    const size_t names = rgl_intern_count(&entries->names),
                 actions = rgl_intern_count(&entries->actions);
    bool may_swap = actions > names;
    for (size_t i = 0; i < entries->list.count; i++)
        may_swap &= entries->list.items[i].action != RGL_NONE;
    for (size_t i = 0; may_swap && i < names; i++)
        may_swap = rgl_action_in(entries, rgl_intern_key(&entries->names, i)) != NULL;
    rgl_state_match swapped = {0};
    if (may_swap && !rgl_match_states(in->reader, in->game, &entries->actions, &swapped))
        return false;
    if (swapped.understood <= rgl_max_size(in->states.understood, actions / 2))
        return true;
    const rgl_intern outer = entries->names;
    entries->names = entries->actions;
    entries->actions = outer;
    for (rgl_policy_entry *entry = entries->list.items;
         entry < entries->list.items + entries->list.count; entry++) {
        const uint32_t name = entry->name;
        entry->name = entry->action;
        entry->action = name;
    }
    in->states = swapped;
    return true;
}

static bool is_numbered(const matcher *in, const char *action)
{
    return *action && !action[strspn(action, "0123456789")] &&
           (in->numbered_actions ||
            (in->game->builtin && rgl_intern_find_text(&in->game->labels, action) == RGL_NONE));
}

/* SIZE_MAX if the state has no such action. */
static size_t find_action(const matcher *in, size_t state, const char *action)
{
    if (is_numbered(in, action))
        return rgl_find_action(in->game, state, rgl_phrase_of("#%s", action).text);
    const size_t found = rgl_find_action(in->game, state, action);
    const char *inner =
        found == SIZE_MAX && strpbrk(action, " _/(") ? rgl_action_in(&in->entries, action) : NULL;
    return inner ? rgl_find_action(in->game, state, inner) : found;
}

/* A list under named actions has a number for each of them, or for each that is legal here. */
static const char *action_by_order(const matcher *in, size_t state, const rgl_policy_entry *entry)
{
    const rgl_action_order *order = entry->order;
    if (entry->length == order->count)
        return order->names[entry->place];
    const char *found = NULL;
    size_t legal = 0;
    for (size_t i = 0; i < order->count; i++) {
        if (find_action(in, state, order->names[i]) != SIZE_MAX && legal++ == entry->place)
            found = order->names[i];
    }
    return legal == entry->length ? found : NULL;
}

/* "Actions: bet, check, call, fold" is a legend, with more names than the state has actions. */
static bool is_legend(const matcher *in, size_t state, const rgl_policy_entry *entry)
{
    size_t legal = 0;
    for (size_t i = 0; i < entry->order->count; i++)
        legal += find_action(in, state, entry->order->names[i]) != SIZE_MAX;
    return entry->length != entry->order->count && legal > rgl_game_actions(in->game, state);
}

static void note_list_order(matcher *in, size_t state, const rgl_action_order *order)
{
    enum { SHOWN = 5 };
    const size_t width = order ? order->count : rgl_game_actions(in->game, state);
    if (width <= in->widest_list)
        return;
    in->widest_list = width;
    in->list_order = (rgl_phrase){""};
    for (size_t a = 0; a < rgl_min_size(width, SHOWN); a++)
        rgl_phrase_join(&in->list_order, ", ",
                        order ? order->names[a] : rgl_game_action_name(in->game, state, a));
    rgl_phrase_join(&in->list_order, ", ", width > SHOWN ? "…" : "");
}

/* A plain list has a number for each legal action, or for each that OpenSpiel has in the game. */
static bool check_plain_list(const matcher *in, size_t state, const rgl_policy_entry *entry)
{
    const rgl_game *game = in->game;
    const size_t width = rgl_game_actions(game, state);
    const char *name = rgl_game_state_name(game, state);
    const size_t longest =
        !game->builtin ? width : game->widest + !rgl_starts_with(game->name, "kuhn");
    if (entry->length < width || entry->length > longest)
        return RGL_REFUSE(
            in->reader, entry->line,
            "state %.100s needs an object of probabilities by action, or a list of %zu", name,
            width);
    const rgl_action_order *hint = entry->order && entry->order->is_hint ? entry->order : NULL;
    const size_t first = hint ? find_action(in, state, hint->names[0]) : 0;
    return first == 0 || first == SIZE_MAX ||
           RGL_REFUSE(
               in->reader, hint->line,
               "this may mean that lists start with %.20s, and they usually start with %.20s; "
               "give their order in a comment that is only a list of the actions",
               hint->names[0], rgl_game_action_name(game, state, 0));
}

/* The entry's action as the file calls it, which is "" for a plain list. NULL after a mistake. */
static const char *given_action(matcher *in, size_t state, const rgl_policy_entry *entry)
{
    if (entry->action != RGL_NONE)
        return rgl_intern_key(&in->entries.actions, entry->action);
    const bool is_plain = !entry->order || entry->order->is_hint || is_legend(in, state, entry);
    note_list_order(in, state, is_plain ? NULL : entry->order);
    if (is_plain)
        return check_plain_list(in, state, entry) ? "" : NULL;
    const char *given = action_by_order(in, state, entry);
    if (!given)
        rgl_reader_fail(in->reader, entry->line,
                        "state %.100s has %u numbers, which do not fit the actions named above it",
                        rgl_game_state_name(in->game, state), entry->length);
    return given;
}

/* A table with a column for every action has zeros for the illegal ones, but not for a typo. */
static bool may_be_illegal(const matcher *in, const rgl_policy_entry *entry, const char *given)
{
    bool *known =
        entry->action == RGL_NONE ? &(bool){!*given} : &in->is_known_action[entry->action];
    *known = *known || is_numbered(in, given) || rgl_action_in(&in->entries, given);
    return *known;
}

static bool set_probability(matcher *in, size_t state, const rgl_policy_entry *entry)
{
    const char *name = rgl_game_state_name(in->game, state),
               *given = given_action(in, state, entry);
    if (!given)
        return false;
    size_t a = entry->place;
    if (*given || entry->action != RGL_NONE)
        a = find_action(in, state, given);
    else if (entry->length > rgl_game_actions(in->game, state))
        a = rgl_find_action(in->game, state, rgl_phrase_of("#%u", entry->place).text);
    if (a == SIZE_MAX)
        return (entry->probability == 0 && may_be_illegal(in, entry, given)) ||
               RGL_REFUSE(in->reader, entry->line, "state %.100s has no action %s", name,
                          *given ? rgl_phrase_of("'%.100s'", given).text
                                 : "in that place of its list");
    double *slot = &in->file->policy[rgl_sequence(&in->game->states.items[state], a)];
    const char *action = rgl_game_action_name(in->game, state, a);
    /* "check" and "fold" are both Kuhn's pass, and the one that does not apply is 0. */
    const bool borrowed = *given && !is_numbered(in, given) && strcasecmp(given, action) != 0;
    if (entry->probability == 0 && borrowed)
        return true;
    if (!isnan(*slot) && !(borrowed && *slot == 0))
        return RGL_REFUSE(in->reader, entry->line, "action %.100s of state %.100s is given twice",
                          action, name);
    if (!(entry->probability >= -1e-12 && entry->probability <= 1 + 1e-9))
        return RGL_REFUSE(in->reader, entry->line,
                          "state %.100s: the probability of %.100s is %g, not from 0 to 1", name,
                          action, entry->probability);
    *slot = fmax(entry->probability, 0);
    return true;
}

/* A file may count its players from 0 or from 1, but not both. */
static bool check_player(matcher *in, size_t state, const rgl_policy_entry *entry)
{
    const uint32_t own = in->game->states.items[state].player, first = entry->player - 1 - own;
    if (entry->player)
        in->first_player_numbers &= first < 2 ? 1U << first : 0;
    return in->first_player_numbers ||
           RGL_REFUSE(in->reader, entry->line,
                      "state %.100s is player %u's, which does not fit the column of players",
                      rgl_game_state_name(in->game, state), own + 1);
}

static bool apply_entry(matcher *in, const rgl_policy_entry *entry)
{
    const uint32_t first = in->states.first[entry->name];
    const char *name = rgl_intern_key(&in->entries.names, entry->name);
    if (is_note(entry) && first == RGL_NONE) {
        if (entry->line)
            rgl_reader_set_aside(in->reader, entry->line);
        return true;
    }
    if (is_note(entry))
        return RGL_REFUSE(
            in->reader, entry->line,
            "state %.100s needs an object of probabilities by action, or a list of %zu", name,
            rgl_game_actions(in->game, first));
    if (first == RGL_NONE && in->game->merged && rgl_game_find_state(in->game, name, &(size_t){0}))
        return RGL_REFUSE(
            in->reader, entry->line,
            "state '%.100s' has suits, and %s merges them; load the game with merge=off", name,
            in->game->name);
    if (first == RGL_NONE)
        return RGL_REFUSE(in->reader, entry->line,
                          "%s has no state '%.100s'; 'export policy' shows the names",
                          in->game->name, name);
    for (uint32_t state = first; state != RGL_NONE; state = in->states.next[state]) {
        if (!in->state_lines[state])
            in->state_lines[state] = entry->line;
        in->file->players |= 1U << in->game->states.items[state].player;
        if (!check_player(in, state, entry) || !set_probability(in, state, entry))
            return false;
    }
    return true;
}

/* Zeros alone are how some programs show a state that they never visited. */
static bool normalize_state(matcher *in, uint32_t index)
{
    const rgl_state *state = &in->game->states.items[index];
    double *policy = in->file->policy, sum = 0;
    bool in_hundredths = true;
    for (size_t a = 0; a < state->width; a++) {
        double *probability = &policy[rgl_sequence(state, a)];
        *probability = isnan(*probability) ? 0 : *probability;
        in_hundredths &= fabs(100 * *probability - round(100 * *probability)) < 1e-9;
        sum += *probability;
    }
    const bool is_missing = sum == 0 && state->width > 1 && in->file->players >> state->player & 1;
    if (is_missing && !RGL_PUSH(in->file->missing, index))
        return rgl_reader_no_memory(in->reader);
    if (sum != 0 && !rgl_sums_to_one(sum, state->width)) {
        if (!in_hundredths || fabs(sum - 1) > fmin(0.005 * state->width, 0.05) + 1e-9)
            return RGL_REFUSE(in->reader, in->state_lines[index],
                              "the probabilities of state %.100s sum to %g, not 1",
                              rgl_game_state_name(in->game, index), sum);
        in->rounded = true;
    }
    for (size_t a = 0; a < state->width; a++)
        policy[rgl_sequence(state, a)] =
            sum == 0 ? 1.0 / state->width : policy[rgl_sequence(state, a)] / sum;
    return true;
}

static bool match_entries(matcher *in)
{
    const rgl_policy_entries *entries = &in->entries;
    size_t notes = 0;
    for (size_t i = 0; i < entries->list.count; i++)
        notes += is_note(&entries->list.items[i]);
    if (notes == entries->list.count)
        return RGL_REFUSE(in->reader, 0,
                          "not a policy: no header row has the columns state, action and "
                          "probability, and no line has a state with its probabilities");
    if (!rgl_match_states(in->reader, in->game, &entries->names, &in->states) ||
        !swap_if_transposed(in))
        return false;
    /* Goofspiel's actions are called 1, 2, 3, and OpenSpiel numbers them 0, 1, 2. */
    bool has_zero = rgl_intern_find_text(&entries->actions, "0") != RGL_NONE;
    for (const rgl_policy_entry *entry = entries->list.items;
         entry < entries->list.items + entries->list.count; entry++)
        has_zero |= entry->order && entry->order->count && strcmp(entry->order->names[0], "0") == 0;
    in->numbered_actions = has_zero && rgl_intern_find_text(&in->game->labels, "0") == RGL_NONE;
    in->is_known_action =
        rgl_reader_allocate(in->reader, rgl_intern_count(&entries->actions), sizeof(bool));
    in->state_lines = rgl_reader_allocate(in->reader, in->game->states.count, sizeof(size_t));
    bool ok = in->is_known_action && in->state_lines;
    for (size_t i = 0; ok && i < entries->list.count; i++)
        ok = rgl_reader_tick(in->reader) && apply_entry(in, &entries->list.items[i]);
    for (uint32_t state = 0; ok && state < in->game->states.count; state++)
        ok = normalize_state(in, state);
    return ok;
}

static void say_how(const matcher *in, const char *missing)
{
    rgl_reader *reader = in->reader;
    rgl_phrase *how = &in->file->how;
    if (*missing)
        *how = rgl_phrase_of("Played uniformly, since %s.", missing);
    rgl_remark_on_naming(reader, in->game, &in->entries.names, &in->states);
    if (in->widest_list > 1)
        rgl_reader_remark(reader, "Lists were read in the order %.100s.", in->list_order.text);
    if (in->rounded)
        rgl_reader_remark(reader, "Probabilities rounded to two decimals were scaled to sum to 1.");
    rgl_remark_on_asides(reader);
    for (const char *line = rgl_buffer_text(&reader->remarks); *line; line = rgl_next_line(line))
        rgl_phrase_join(how, " ", rgl_phrase_of("%.*s", (int)rgl_line_length(line), line).text);
}

/* A player with no choice to make needs no policy. */
static unsigned players_without_choice(const rgl_game *game)
{
    unsigned players = (1U << game->players) - 1;
    for (size_t state = 0; state < game->states.count; state++) {
        if (rgl_game_actions(game, state) > 1)
            players &= ~(1U << game->states.items[state].player);
    }
    return players;
}

bool rgl_read_policy(rgl_reader *reader, const rgl_game *game, const char *text,
                     bool missing_is_uniform, rgl_policy_file *file)
{
    matcher in = {reader, game, file, {reader, .game = game}, .first_player_numbers = 3};
    *file = (rgl_policy_file){file->policy, .players = players_without_choice(game)};
    for (uint32_t action = 0; action < game->actions.count; action++)
        file->policy[rgl_action_sequence(game, 0, action)] = (double)NAN;
    bool ok = read_entries(&in.entries, text) && rgl_assign_orders(&in.entries, text) &&
              match_entries(&in);
    rgl_phrase missing = {""};
    file->missing.count = ok ? file->missing.count : 0;
    if (file->missing.count)
        missing = rgl_describe_missing(game, file->missing.items, file->missing.count,
                                       &file->missing_named);
    if (file->missing.count && !missing_is_uniform)
        ok = RGL_REFUSE(reader, 0, "%s; missing=uniform plays %s uniformly", missing.text,
                        file->missing.count > 1 ? "them" : "it");
    if (ok)
        say_how(&in, missing.text);
    rgl_free_entries(&in.entries);
    return ok;
}

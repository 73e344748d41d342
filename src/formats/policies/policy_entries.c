// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_entries.h"

#include "base/csv.h"
#include "base/number.h"
#include "formats/lines.h"
#include "formats/state_names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { STATES_SEARCHED = 2000 };

bool rgl_add_entry(rgl_policy_entries *entries, const char *state, const char *action,
                   rgl_policy_entry entry)
{
    entry.name = rgl_intern_add_text(&entries->names, state);
    entry.action = action ? rgl_intern_add_text(&entries->actions, action) : RGL_NONE;
    entry.order = entries->order;
    entry.player = entries->player;
    return (entry.name != RGL_NONE && (!action || entry.action != RGL_NONE) &&
            RGL_PUSH(entries->list, entry)) ||
           rgl_reader_no_memory(entries->reader);
}

bool rgl_add_note(rgl_policy_entries *entries, const char *text, size_t line)
{
    return rgl_add_entry(entries, text, NULL, (rgl_policy_entry){.line = line});
}

bool rgl_parse_probability(const char *text, double *number)
{
    const size_t length = strlen(text);
    const bool per_cent = length && length < 100 && text[length - 1] == '%';
    rgl_phrase plain;
    if (per_cent) {
        plain = rgl_phrase_of("%.*s", (int)length - 1, text);
        text = rgl_trim(plain.text);
    }
    if (!rgl_parse_number(text, number) && !rgl_parse_comma_number(text, number))
        return false;
    *number /= per_cent ? 100 : 1;
    return true;
}

bool rgl_is_action(const rgl_game *game, const char *name)
{
    const bool numbered = *name && !name[strspn(name, "0123456789")];
    bool found = numbered && game->builtin;
    /* Every kind of action turns up early, except in a game from a file, whose labels are exact. */
    for (size_t state = 0;
         !found && *name && state < rgl_min_size(game->states.count, STATES_SEARCHED); state++)
        found = rgl_find_action(game, state, name) != SIZE_MAX;
    const uint32_t label = rgl_intern_find_text(&game->labels, name);
    for (size_t i = 0; !found && label != RGL_NONE && i < game->actions.count; i++)
        found = game->actions.items[i].name == label;
    return found;
}

static const char breaks[] = "/ _()[]%='\"|";

/* A slash parts words, unless they are two names of one action, as call/bet is. */
static const char *next_word(const rgl_policy_entries *entries, const char **at)
{
    const char *word = rgl_reader_copy(entries->reader, *at, strcspn(*at, breaks + 1));
    if (word && strchr(word, '/') && !rgl_is_action(entries->game, word))
        word = rgl_reader_copy(entries->reader, *at, strcspn(*at, breaks));
    *at += word ? strlen(word) : strlen(*at);
    return word;
}

const char *rgl_action_in(const rgl_policy_entries *entries, const char *heading)
{
    static const char fillers[] =
        "p pr prob probability of action a pi sigma freq frequency percent "
        "strategy policy avg average or s";
    heading = rgl_csv_unprotect(heading);
    if (rgl_is_action(entries->game, heading))
        return heading;
    const char *action = NULL;
    for (const char *at = heading + strspn(heading, breaks); *at; at += strspn(at, breaks)) {
        const char *word = next_word(entries, &at);
        const bool is_last = !at[strspn(at, breaks)];
        if (!word ||
            (rgl_is_one_of(word, fillers) && (!is_last || action || strcmp(word, "p") != 0)))
            continue;
        if (!rgl_is_action(entries->game, word))
            return NULL;
        action = action ? action : word;
    }
    return action;
}

void rgl_free_entries(rgl_policy_entries *entries)
{
    rgl_intern_free(&entries->names);
    rgl_intern_free(&entries->actions);
    free(entries->list.items);
    free(entries->orders.items);
}

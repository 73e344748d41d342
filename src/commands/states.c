// SPDX-License-Identifier: GPL-3.0-or-later
// states, browse, inspect, watch and unwatch.
#include "config.h"

#include "base/number.h"
#include "commands/commands.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/state_view.h"

#include <stdlib.h>
#include <strings.h>

enum { LISTED_AT_A_PROMPT = 200 };

static bool cmd_states(shell *sh, arguments args)
{
    const char *pattern = "";
    size_t order = BY_GAME;
    uint64_t limit = sh->host.interactive ? LISTED_AT_A_PROMPT : UINT64_MAX;
    for (size_t i = 0; i < args.count; i++) {
        const char *word = args.words[i], *key = option_value(word, "sort"),
                   *count = option_value(word, "limit");
        if (i + 1 < args.count && (strcasecmp(word, "sort") == 0 || strcasecmp(word, "by") == 0))
            key = args.words[++i];
        if (key &&
            !rgl_match_word(RGL_WORDS(state_order_names), "sort key", key, &order, &sh->error))
            return false;
        if (count && !parse_count(sh, "limit", count, 1, RGL_MAX_SEQUENCES, &limit))
            return false;
        if (!key && !count && *pattern)
            return FAIL(sh,
                        "give one pattern, in quotes if it has spaces; to sort, write sort=regret");
        pattern = key || count ? pattern : word;
    }
    const state_list list = list_states(sh->lab.current, pattern, (state_order)order);
    table rows = new_table(sh, "state");
    for (size_t i = 0; i < list.count && i < limit; i++)
        add_state_row(&rows, sh->lab.current, &list.items[i]);
    print_table(sh, &rows);
    if (!list.count)
        say(sh, "No state matches '%s'.", pattern);
    if (list.count > limit)
        remark(sh, "These are the first %s of %s; give a pattern or limit=N, or try 'browse'.",
               rgl_grouped(limit).text, rgl_grouped(list.count).text);
    free(list.items);
    return true;
}

static bool cmd_browse(shell *sh, arguments args)
{
    if (!sh->host.browse)
        return cmd_states(sh, args);
    sh->host.browse(sh->host.context, args.count ? args.words[0] : "");
    return true;
}

static bool cmd_inspect(shell *sh, arguments args)
{
    size_t state;
    if (!parse_state(sh, args.words[0], &state))
        return false;
    print_state(sh, state);
    return true;
}

static size_t find_watch(const board *shared, size_t state)
{
    size_t i = 0;
    while (i < shared->watch_count && shared->watches[i] != state)
        i++;
    return i;
}

static bool cmd_watch(shell *sh, arguments args)
{
    board *shared = sh->lab.current->board;
    size_t state;
    if (!parse_state(sh, args.words[0], &state))
        return false;
    const size_t at = find_watch(shared, state);
    if (at == MOST_WATCHES)
        return FAIL(sh, "%d states are watched, which is the limit; unwatch one first",
                    MOST_WATCHES);
    shared->watch_count += at == shared->watch_count;
    shared->watches[at] = state;
    if (!sh->host.browse)
        print_state(sh, state);
    return true;
}

static bool cmd_unwatch(shell *sh, arguments args)
{
    board *shared = sh->lab.current->board;
    size_t state;
    if (!args.count) {
        shared->watch_count = 0;
        return true;
    }
    if (!parse_state(sh, args.words[0], &state))
        return false;
    size_t at = find_watch(shared, state);
    if (at == shared->watch_count)
        return FAIL(sh, "%s is not watched", rgl_game_state_name(shared->game, state));
    for (shared->watch_count--; at < shared->watch_count; at++)
        shared->watches[at] = shared->watches[at + 1];
    return true;
}

const command states_commands[] = {
    {"states", "[PATTERN] [sort=KEY] [limit=N]", "list information states", cmd_states, 0, 4,
     "PATTERN is part of a name or description, or a whole name with * and ? as wildcards. KEY is "
     "regret, error, reach or name.",
     .keywords = "sort=regret sort=error sort=reach sort=name limit=", .complete = complete_state,
     .needs_game = true},
    {"browse", "[PATTERN]", "browse the states with the arrow keys", cmd_browse, 0, 1,
     "Single keys there step, run, pause and go back. Without the full screen it is the same as "
     "'states'.",
     .complete = complete_state, .needs_game = true},
    {"inspect", "STATE", "show one state in full", cmd_inspect, 1, 1,
     "For each action: its true and estimated cumulative regret, the current and the average "
     "policy, and its counterfactual value under the current policies.",
     .complete = complete_state, .needs_game = true},
    {"watch", "STATE", "keep a state on the screen", cmd_watch, 1, 1,
     "Without the full screen, the state is printed after each step or run.",
     .complete = complete_state, .needs_game = true},
    {"unwatch", "[STATE]", "stop watching a state, or all", cmd_unwatch, 0, 1,
     "The pane's rows go back to the charts.", .complete = complete_state, .needs_game = true},
    {0}};

// SPDX-License-Identifier: GPL-3.0-or-later
// states, browse, inspect, watch and unwatch.
#include "config.h"

#include "base/number.h"
#include "commands/commands.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/state_view.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LISTED_AT_A_PROMPT = 200 };

typedef struct state_group {
    listed_state total; /* its state is the first */
    size_t count;
} state_group;

static void add_group_row(table *rows, const rgl_game *game, const rgl_selection *chosen,
                          const char *formula, const state_group *group)
{
    rgl_buffer value = {0};
    for (size_t k = 0; k < chosen->count; k++) {
        rgl_buffer_add(&value, k ? " " : "");
        rgl_name_binned(&game->attributes.items[chosen->items[k]], chosen->bins[k],
                        group->total.state, &value);
    }
    put_word(rows, "attribute", NULL, formula);
    put_word(rows, "value", formula, rgl_buffer_text(&value));
    put_whole(rows, "states", "states", group->count);
    put_probability(rows, "reach", "reach", group->total.reach, 0);
    put_number(rows, "error", "error", group->total.error);
    put_number(rows, "harm", "harm", group->total.harm);
    end_row(rows);
    rgl_buffer_free(&value);
}

/* Frees the list. */
static bool print_groups(shell *sh, state_list list, const char *text, state_order order)
{
    const rgl_game *game = current_game(sh);
    char formula[RGL_FORMULA_BYTES];
    rgl_selection chosen;
    uint32_t *states = must_allocate(2 * list.count, sizeof *states),
             *numbers = states + list.count;
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++)
        states[i] = (uint32_t)list.items[i].state;
    const bool ok = rgl_expand_formula(text, formula, &sh->error) &&
                    rgl_select_attributes(game, game->attributes.count, formula, SIZE_MAX, &chosen,
                                          &sh->error) &&
                    (rgl_group_states(game, &chosen, list.count, states, numbers, &count) ||
                     RGL_NO_MEMORY(&sh->error));
    state_group *groups = must_allocate(count, sizeof *groups);
    for (size_t i = 0; ok && i < list.count; i++) {
        listed_state *total = &groups[numbers[i]].total;
        total->state = groups[numbers[i]].count++ ? total->state : states[i];
        total->error += list.items[i].error;
        total->harm += list.items[i].harm;
        total->reach += list.items[i].reach;
        const double level =
            chosen.count ? game->attributes.items[chosen.items[0]].of_state.items[states[i]] : 0;
        total->key = order == BY_HARM    ? -total->harm
                     : order == BY_ERROR ? -total->error
                     : order == BY_REACH ? -total->reach
                                         : level;
    }
    qsort(groups, count, sizeof *groups, compare_listed);
    table rows = new_table(sh, "group");
    for (size_t i = 0; ok && i < count; i++)
        add_group_row(&rows, game, &chosen, formula, &groups[i]);
    print_table(sh, &rows);
    free(groups);
    free(states);
    free(list.items);
    return ok;
}

static bool complete_listing(const offers *to)
{
    if (option_value(to->word, "by"))
        offer_formulas(to, strlen("by="));
    else
        offer(to, "by=");
    return complete_state(to);
}

static bool print_page(shell *sh, const char *pattern, size_t page, size_t limit)
{
    excerpt found;
    const bool ok = find_page(sh->lab.current->solver, pattern, (page - 1) * limit, limit,
                              &sh->progress, &found, &sh->error);
    const state_list list = ok ? list_excerpt(sh->lab.current, &found) : (state_list){0};
    table rows = new_table(sh, "state");
    for (size_t i = 0; i < list.count; i++)
        add_state_row(&rows, sh->lab.current, &list.items[i], BY_GAME);
    print_table(sh, &rows);
    if (ok && !list.count && page > 1)
        say(sh, "The list ends before page %s.", rgl_grouped(page).text);
    else if (ok && !list.count)
        say(sh, "No state matches '%s'.", pattern);
    if (ok && found.has_more)
        say(sh, "There are more: add page=%zu, or give the start of a name.", page + 1);
    free(list.items);
    free_excerpt(&found);
    return ok;
}

/* Without a table only the probes have a regret and an error, so there is no need to list the rest.
 */
static state_list list_probes(const run *one, const char *pattern, state_order order)
{
    excerpt found;
    find_probes(one->solver, pattern, &found);
    const state_list list = list_excerpt(one, &found);
    for (listed_state *each = list.items; each < list.items + list.count; each++)
        each->key = order == BY_ERROR  ? -each->error
                    : order == BY_HARM ? -each->harm
                                       : -each->regret;
    if (list.count)
        qsort(list.items, list.count, sizeof *list.items, compare_listed);
    free_excerpt(&found);
    return list;
}

static bool cmd_states(shell *sh, arguments args)
{
    const char *pattern = "", *group = NULL;
    size_t order = BY_GAME;
    const bool is_large = current_game(sh)->public_tree && !rgl_game_has_tree(current_game(sh));
    uint64_t limit = 0, page = 1;
    for (size_t i = 0; i < args.count; i++) {
        const char *word = args.words[i], *key = option_value(word, "sort"),
                   *count = option_value(word, "limit");
        if (option_value(word, "page")) {
            if (!parse_count(sh, "page", option_value(word, "page"), 1, RGL_MAX_SEQUENCES, &page))
                return false;
            continue;
        }
        if (option_value(word, "by")) {
            group = option_value(word, "by");
            continue;
        }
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
    if (!limit)
        limit = sh->host.interactive || is_large || page > 1 ? LISTED_AT_A_PROMPT : UINT64_MAX;
    if (is_large && order == BY_GAME && !group)
        return print_page(sh, pattern, page, limit);
    const bool of_probes = is_large && !group && sh->lab.settings.table == RGL_TABLE_OFF &&
                           order != BY_REACH && order != BY_NAME;
    if (!of_probes && !needs_list(sh, group ? "by=" : "sorting"))
        return false;
    if (of_probes)
        remark(sh, "With table off, only the probe states have a regret and an error:");
    const state_list list =
        (of_probes ? list_probes : list_states)(sh->lab.current, pattern, (state_order)order);
    if (group)
        return print_groups(sh, list, group, (state_order)order);
    table rows = new_table(sh, "state");
    const size_t skipped = (page - 1) * limit;
    for (size_t i = skipped; i < list.count && i - skipped < limit; i++)
        add_state_row(&rows, sh->lab.current, &list.items[i], (state_order)order);
    print_table(sh, &rows);
    if (!list.count)
        say(sh, "No state matches '%s'.", pattern);
    if (page > 1)
        remark(sh, "This is page %s of %s.", rgl_grouped(page).text,
               rgl_grouped((list.count + limit - 1) / limit).text);
    else if (list.count > limit)
        remark(sh,
               "These are the first %s of %s; give a pattern, limit=N or page=2, or try 'browse'.",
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
    static const char *const extras[] = {"values"};
    size_t state;
    if (!parse_state(sh, args.words[0], &state))
        return false;
    if (args.count == 1) {
        print_state(sh, state, NULL);
        return true;
    }
    rgl_state_values found = {0};
    const bool ok =
        rgl_match_word(RGL_WORDS(extras), "option", args.words[1], &(size_t){0}, &sh->error) &&
        needs_histories(sh, "'values'") &&
        rgl_solver_values(sh->lab.current->solver, true, state, RGL_WITH_REACH, &found, &sh->error);
    /* A counterfactual value, divided by the reach that it carries, is an expected payoff. */
    for (size_t a = 0; ok && a < found.width; a++)
        found.values[a] =
            found.reach > 0 ? rgl_drop_rounding(found.values[a], found.magnitudes[a]) / found.reach
                            : (double)NAN;
    if (ok)
        print_state(sh, state, found.values);
    if (ok && found.reach == 0)
        remark(sh, "The actions have no average value: chance and the others never lead here.");
    rgl_free_state_values(&found);
    return ok;
}

static bool complete_inspect(const offers *to)
{
    offer_list(to, to->before->count == 2 ? "values" : "");
    return complete_state(to);
}

static size_t find_watch(const loaded_game *shared, size_t state)
{
    size_t i = 0;
    while (i < shared->watch_count && shared->watches[i] != state)
        i++;
    return i;
}

static bool cmd_watch(shell *sh, arguments args)
{
    loaded_game *shared = sh->lab.current->loaded;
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
        print_state(sh, state, NULL);
    return true;
}

static bool cmd_unwatch(shell *sh, arguments args)
{
    loaded_game *shared = sh->lab.current->loaded;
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
    {"states", "[PATTERN] [sort=KEY] [by=ATTRIBUTE] [limit=N] [page=N]", "list information states",
     cmd_states, 0, 6,
     "PATTERN is part of a name or description, or a whole name with * and ? as wildcards. KEY is "
     "regret, error, harm, reach or name. Harm is reach times the probability that the estimate "
     "moves. by= totals error and harm for each value of an attribute.",
     .keywords = "sort=regret sort=error sort=harm sort=reach sort=name limit= page=",
     .complete = complete_listing, .needs_game = true,
     .example = "load leduc partitions=30; step 100; states sort=harm limit=5"},
    {"browse", "[PATTERN]", "browse the states with the arrow keys", cmd_browse, 0, 1,
     "Single keys there step, run, pause and go back. Without the full screen it is the same as "
     "'states'.",
     .complete = complete_state, .needs_game = true, .example = "load kuhn; step 100; browse K"},
    {"inspect", "STATE [values]", "show one state in full", cmd_inspect, 1, 2,
     "For each action: its true and estimated cumulative regret, the current and the average "
     "policy, and its counterfactual value under the current policies. 'values' adds its expected "
     "payoff under the average policies, given that the state is reached.",
     .complete = complete_inspect, .needs_game = true, .example = "load kuhn; step; inspect K:"},
    {"watch", "STATE", "keep a state on the screen", cmd_watch, 1, 1,
     "Without the full screen, the state is printed after each step or run.",
     .complete = complete_state, .needs_game = true, .example = "load kuhn; watch K:; step"},
    {"unwatch", "[STATE]", "stop watching a state, or all", cmd_unwatch, 0, 1,
     "The pane's rows go back to the charts.", .complete = complete_state, .needs_game = true,
     .example = "load kuhn; watch K:; unwatch"},
    {0}};

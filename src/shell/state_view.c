// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/state_view.h"

#include "base/number.h"
#include "lab/estimates.h"
#include "lab/excerpt.h"
#include "lab/locks.h"
#include "learn/trace.h"
#include "learn/view.h"
#include "shell/output.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const state_order_names[STATE_ORDERS] = {"game",  "regret", "error",
                                                     "reach", "name",   "harm"};

static bool matches(const rgl_game *game, size_t state, const char *pattern, bool in_description)
{
    const char *name = rgl_game_state_name(game, state);
    if (strpbrk(pattern, "*?"))
        return fnmatch(pattern, name, 0) == 0;
    return in_description ? strcasestr(name, pattern) ||
                                strcasestr(rgl_game_state_description(game, state), pattern)
                          : strstr(name, pattern) != NULL;
}

static listed_state measure_state(const rgl_solver *solver, size_t index)
{
    const size_t width = rgl_game_actions(rgl_solver_game(solver), index);
    listed_state listed = {.state = index,
                           .regret = -HUGE_VAL,
                           .name = rgl_game_state_name(rgl_solver_game(solver), index)};
    for (size_t a = 0; a < width; a++)
        listed.regret = fmax(listed.regret, rgl_solver_regret(solver, index, a));
    listed.error = rgl_state_error(solver, index);
    return listed;
}

int compare_listed(const void *left, const void *right)
{
    const listed_state *a = left, *b = right;
    return a->key != b->key ? RGL_ORDER(a->key, b->key) : RGL_ORDER(a->state, b->state);
}

static int compare_names(const void *left, const void *right)
{
    const listed_state *a = left, *b = right;
    return strcmp(a->name, b->name);
}

state_list list_excerpt(const run *one, const excerpt *page)
{
    state_list list = {0};
    for (size_t i = 0; i < page->states.count; i++) {
        listed_state listed = measure_state(one->solver, page->states.items[i]);
        listed.reach = page->reaches.items[i];
        listed.harm = listed.reach * rgl_policy_shift(one->solver, listed.state);
        MUST_PUSH(list, listed);
    }
    return list;
}

state_list list_states(const run *one, const char *pattern, state_order order)
{
    const rgl_game *game = one->loaded->game;
    double *reaches = state_reaches(one->solver, true);
    const rgl_phrase suited = suited_pattern(game, pattern);
    state_list list = {0};
    /* Descriptions count only if no name matches, or K would find every state with a "check". */
    for (int in_description = 0; in_description < 2 && !list.count; in_description++) {
        for (size_t i = 0; i < game->states.count; i++) {
            if (!matches(game, i, in_description ? pattern : suited.text, in_description))
                continue;
            const rgl_state *state = &game->states.items[i];
            listed_state listed = measure_state(one->solver, i);
            listed.reach = reaches[i];
            listed.harm = listed.reach * rgl_policy_shift(one->solver, i);
            const double keys[STATE_ORDERS] = {(double)state->player * RGL_MAX_SEQUENCES +
                                                   state->depth,
                                               -listed.regret,
                                               -listed.error,
                                               -listed.reach,
                                               0,
                                               -listed.harm};
            listed.key = keys[order];
            MUST_PUSH(list, listed);
        }
    }
    if (list.count)
        qsort(list.items, list.count, sizeof *list.items,
              order == BY_NAME ? compare_names : compare_listed);
    free(reaches);
    return list;
}

static void put_policy(table *rows, const run *one, size_t state, bool average, bool shows_current)
{
    const rgl_game *game = one->loaded->game;
    rgl_buffer text = {0};
    for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
        const double probability = rgl_policy(one->solver, average, state, a);
        const char *name = rgl_game_action_name(game, state, a);
        if (rows->format == FORMAT_JSON) {
            rgl_buffer_add(&text, a ? "," : "{");
            add_json_string(&text, name);
            rgl_buffer_printf(&text, ":%s", rgl_exact(probability).text);
        } else if (rows->format == FORMAT_CSV) {
            rgl_buffer_printf(&text, "%s%s=%s", a ? " " : "", name, rgl_exact(probability).text);
        } else {
            rgl_buffer_printf(&text, "%s%s %.2f", a ? "  " : "", name, probability);
        }
    }
    if (rows->format == FORMAT_JSON) {
        rgl_buffer_add(&text, "}");
        put_json(rows, average ? "average" : "current", rgl_buffer_text(&text));
    } else {
        put_word(rows, average ? "average" : "current",
                 average         ? "average policy"
                 : shows_current ? "current policy"
                                 : NULL,
                 rgl_buffer_text(&text));
    }
    rgl_buffer_free(&text);
}

static void add_attributes(const rgl_game *game, size_t state, rgl_buffer *text)
{
    rgl_selection all;
    rgl_select_attributes(game, game->attributes.count, "", 0, &all, NULL);
    if (all.count)
        rgl_describe_group(game, &all, state, text);
}

/* For programs. A value is a JSON number where its text is one. */
static void put_attributes(table *rows, const rgl_game *game, size_t state)
{
    rgl_buffer text = {0};
    rgl_selection all;
    rgl_select_attributes(game, rows->format == FORMAT_JSON ? game->attributes.count : 0, "", 0,
                          &all, NULL);
    for (size_t k = 0; k < all.count; k++) {
        const rgl_attribute *attribute = &game->attributes.items[all.items[k]];
        const rgl_attribute_value own = rgl_state_attribute(game, all.items[k], state);
        const char *value = own.text;
        rgl_buffer_add(&text, k ? "," : "");
        add_json_string(&text, attribute->name);
        rgl_buffer_add(&text, ":");
        const bool is_number = attribute->numeric && strcmp(value, rgl_exact(own.number).text) == 0;
        (is_number ? rgl_buffer_add : add_json_string)(&text, value);
    }
    char *object = format_text("{%s}", rgl_buffer_text(&text));
    put_json(rows, "attributes", object);
    if (rows->format == FORMAT_CSV) {
        add_attributes(game, state, &text);
        put_word(rows, "attributes", NULL, rgl_buffer_text(&text));
    }
    free(object);
    rgl_buffer_free(&text);
}

void add_state_row(table *rows, const run *one, const listed_state *listed, state_order order)
{
    const rgl_game *game = one->loaded->game;
    put_word(rows, "state", "state", listed->name);
    put_whole(rows, "player", "player", (uint64_t)rgl_game_state_player(game, listed->state));
    put_word(rows, "description", NULL, rgl_game_state_description(game, listed->state));
    put_probability(rows, "reach", "reach", listed->reach, 0);
    put_number(rows, "regret", order == BY_HARM ? NULL : "regret", listed->regret);
    put_number(rows, "error",
               order == BY_HARM || rgl_solver_traits(one->solver).exact ? NULL : "error",
               listed->error);
    put_number(rows, NULL, order == BY_HARM ? "harm" : NULL, listed->harm);
    put_policy(rows, one, listed->state, false, false);
    put_policy(rows, one, listed->state, true, false);
    put_number(rows, "harm", NULL, listed->harm);
    put_attributes(rows, game, listed->state);
    end_row(rows);
}

void add_watch_row(table *rows, const run *one, size_t state)
{
    put_word(rows, NULL, "watch", rgl_game_state_name(one->loaded->game, state));
    put_policy(rows, one, state, false, true);
    put_policy(rows, one, state, true, true);
    end_row(rows);
}

void add_action_rows(table *rows, run *one, size_t state, const double *payoffs, size_t width,
                     size_t patience)
{
    rgl_solver *solver = one->solver;
    const rgl_game *game = rgl_solver_game(solver);
    const size_t taken = payoffs ? strlen("  avg. value") : 0;
    const size_t bar = width < 74 + taken ? 0 : width < 90 + taken ? 8 : 12;
    rgl_state_values found = {0};
    const bool has_values = (!game->public_tree || rgl_states_below(game, state) <= patience) &&
                            rgl_solver_values(solver, false, state, 0, &found, NULL);
    for (size_t a = 0; a < rgl_game_actions(game, state); a++) {
        put_word(rows, "state", NULL, rgl_game_state_name(game, state));
        put_whole(rows, "player", NULL, (uint64_t)rgl_game_state_player(game, state));
        put_word(rows, "description", NULL, rgl_game_state_description(game, state));
        put_word(rows, "action", "action", rgl_game_action_name(game, state, a));
        const rgl_action_view action = rgl_view_action(solver, state, a);
        put_number(rows, "regret", "regret", action.regret);
        put_number(rows, "estimate", rgl_solver_traits(solver).internal ? NULL : "estimate",
                   action.estimate);
        put_probability(rows, "current", "current", action.current, bar);
        put_probability(rows, "average", "average", action.average, bar);
        put_number(rows, "counterfactual_value", "cf. value",
                   has_values ? rgl_drop_rounding(found.values[a], found.magnitudes[a])
                              : (double)NAN);
        put_attributes(rows, game, state);
        if (payoffs)
            put_number(rows, "average_value", "avg. value", payoffs[a]);
        end_row(rows);
    }
    rgl_free_state_values(&found);
}

rgl_phrase state_title(const run *one, size_t state)
{
    const rgl_game *game = one->loaded->game;
    const bool locked = is_locked(&one->locks, state);
    return rgl_phrase_of("%s  (%s%s)", rgl_game_state_name(game, state),
                         rgl_game_state_description(game, state), locked ? "; locked" : "");
}

static void print_swaps(shell *sh, size_t state)
{
    const rgl_solver *solver = sh->lab.current->solver;
    const size_t width = rgl_game_actions(rgl_solver_game(solver), state);
    table rows = new_table(sh, "swap");
    for (size_t a = 0; a < width; a++) {
        for (size_t b = 0; b < width; b++) {
            if (b == a)
                continue;
            put_word(&rows, "state", NULL, rgl_game_state_name(rgl_solver_game(solver), state));
            put_word(&rows, "played", "played",
                     rgl_game_action_name(rgl_solver_game(solver), state, a));
            put_word(&rows, "instead", "instead",
                     rgl_game_action_name(rgl_solver_game(solver), state, b));
            put_number(&rows, "regret", "internal regret",
                       rgl_view_swap(solver, state, a, b).regret);
            put_number(&rows, "estimate", "estimate", rgl_view_swap(solver, state, a, b).estimate);
            end_row(&rows);
        }
    }
    print_table(sh, &rows);
}

void print_state(shell *sh, size_t state, const double *payoffs)
{
    remark(sh, "%s", state_title(sh->lab.current, state).text);
    rgl_buffer facts = {0};
    add_attributes(current_game(sh), state, &facts);
    if (facts.length)
        remark(sh, "%s", facts.bytes);
    rgl_buffer_free(&facts);
    table rows = new_table(sh, "action");
    add_action_rows(&rows, sh->lab.current, state, payoffs, sh->host.width,
                    payoffs ? SIZE_MAX : RGL_MOST_STATES_BELOW);
    print_table(sh, &rows);
    const size_t below = rgl_states_below(current_game(sh), state);
    if (!payoffs && below > RGL_MOST_STATES_BELOW)
        remark(sh, "Its values depend on %s states. Add 'values' to wait for them.",
               rgl_grouped(below).text);
    if (rgl_solver_traits(sh->lab.current->solver).internal)
        print_swaps(sh, state);
}

void print_watches(shell *sh)
{
    const loaded_game *shared = sh->lab.current->loaded;
    for (size_t i = 0; !sh->host.browse && i < shared->watch_count; i++)
        print_state(sh, shared->watches[i], NULL);
}

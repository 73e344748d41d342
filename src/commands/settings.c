// SPDX-License-Identifier: GPL-3.0-or-later
// set and show, and lock and unlock, which change a run in the same way.
#include "config.h"

#include "game/builder_tree.h"
#include "lab/locks.h"
#include "learn/settings.h"
#include "shell/command.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool change_run(shell *sh, const rgl_settings *settings, const rgl_locks *locks)
{
    const size_t before = sh->lab.current ? sh->lab.current->number : 0;
    if (!workspace_change(&sh->lab, settings, locks, &sh->error))
        return false;
    if (sh->lab.current && sh->lab.current->number != before) {
        if (!in_lesson(sh))
            say(sh, "run %zu stays on the charts; run %zu starts at iteration 0", before,
                sh->lab.current->number);
        free_charts(&sh->report);
    }
    follow_plotted_state(sh);
    return true;
}

/* The pace belongs to the workbench and not to a run, so it is not in the library's table. */
static bool is_pace(const char *name)
{
    return strcasecmp(name, "pace") == 0 || strcasecmp(name, "pac") == 0;
}

typedef struct changes {
    rgl_settings settings;
    double pace;
    bool named[RGL_SETTINGS];
} changes;

static bool apply_pair(shell *sh, const char *name, const char *value, changes *made)
{
    if (is_pace(name)) {
        if (value && (strcasecmp(value, "off") == 0 || strcasecmp(value, "full") == 0))
            value = "0";
        return (value && rgl_parse_typed_number(value, &made->pace) && made->pace >= 0 &&
                made->pace <= 1e9) ||
               FAIL(sh, "pace must be iterations a second, up to 1e9, or 0 for full speed");
    }
    const rgl_setting *setting = rgl_find_setting(name, &sh->error);
    if (!setting)
        return false;
    made->named[setting - rgl_setting_table] = true;
    if (value)
        return rgl_setting_parse(setting, value, &made->settings, &sh->error);
    rgl_buffer range = {0};
    rgl_setting_describe_range(setting, &range);
    rgl_error_set(&sh->error, "%s needs a value: %s", setting->name, rgl_buffer_text(&range));
    rgl_buffer_free(&range);
    return false;
}

/* NAME VALUE, NAME=VALUE and NAME = VALUE are all the same. */
static bool apply_pairs(shell *sh, arguments args, changes *made)
{
    char *text = join_arguments(args), *rest;
    bool ok = true;
    for (const char *name = strtok_r(text, " =", &rest); ok && name;
         name = strtok_r(NULL, " =", &rest)) {
        if (strcasecmp(name, "defaults") == 0)
            *made = (changes){.settings = rgl_default_settings()};
        else
            ok = apply_pair(sh, name, strtok_r(NULL, " =", &rest), made);
    }
    free(text);
    return ok;
}

bool cmd_set(shell *sh, arguments args)
{
    changes made = {.settings = sh->lab.settings, .pace = sh->lab.pace};
    if (!apply_pairs(sh, args, &made) ||
        !change_run(sh, &made.settings, sh->lab.current ? &sh->lab.current->locks : NULL))
        return false;
    sh->lab.pace = made.pace;
    const frame *top = &sh->frames.items[sh->frames.count - 1];
    for (size_t i = 0; !top->name && i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = &rgl_setting_table[i];
        if (made.named[i] && !rgl_setting_matters(setting, &made.settings))
            remark(sh, "%s takes effect only with %s", setting->name, setting->condition);
    }
    return true;
}

static void add_setting_row(table *rows, const rgl_setting *setting, const rgl_settings *settings)
{
    const bool matters = rgl_setting_matters(setting, settings);
    char *about = format_text("%s%s", setting->summary, matters ? "" : " (not in use)");
    put_word(rows, "setting", "setting", setting->name);
    if (setting->kind == RGL_CHOICE || rows->format == FORMAT_TABLE)
        put_word(rows, "value", "value", rgl_setting_text(setting, settings).text);
    else
        put_number(rows, "value", NULL, rgl_setting_number(setting, settings));
    put_word(rows, "description", "about", about);
    end_row(rows);
    free(about);
}

bool cmd_show(shell *sh, arguments args)
{
    const bool pace_only = args.count && is_pace(args.words[0]);
    const rgl_setting *only =
        args.count && !pace_only ? rgl_find_setting(args.words[0], &sh->error) : NULL;
    if (args.count && !pace_only && !only)
        return false;
    const rgl_settings settings = rgl_settings_resolved(&sh->lab.settings);
    table rows = new_table(sh, "setting");
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        if (!args.count || only == &rgl_setting_table[i])
            add_setting_row(&rows, &rgl_setting_table[i], &settings);
    }
    if (!only) {
        put_word(&rows, "setting", "setting", "pace");
        put_word(&rows, NULL, "value", rgl_exact(sh->lab.pace).text);
        put_number(&rows, "value", NULL, sh->lab.pace);
        put_word(&rows, "description", "about",
                 "iterations a second in a live run; 0 is full speed");
        end_row(&rows);
    }
    print_table(sh, &rows);
    return true;
}

/* The states that a word names: a player's, or one. The caller frees the marks. */
static bool *select_states(shell *sh, const char *word)
{
    static const char *const players[] = {"1", "2", "p1", "p2", "player1", "player2"};
    const rgl_game *game = current_game(sh);
    size_t player = SIZE_MAX, state = SIZE_MAX;
    for (size_t i = 0; i < RGL_COUNT(players); i++)
        player = strcasecmp(word, players[i]) == 0 ? i % RGL_PLAYERS : player;
    if (player == SIZE_MAX && !parse_state(sh, word, &state)) {
        rgl_error_prefix(&sh->error, "not player 1 or 2, and an ");
        return NULL;
    }
    bool *chosen = must_allocate(game->states.count, sizeof *chosen);
    for (size_t i = 0; i < game->states.count; i++)
        chosen[i] = i == state || game->states.items[i].player == player;
    return chosen;
}

typedef RGL_ARRAY(double) probability_list;

static bool parse_probabilities(shell *sh, char *text, probability_list *list)
{
    double sum = 0;
    char *rest;
    for (const char *item = strtok_r(text, ", ", &rest); item; item = strtok_r(NULL, ", ", &rest)) {
        double probability;
        if (!rgl_parse_number(item, &probability) || probability < 0 || probability > 1)
            return FAIL(sh,
                        "'%.60s' is not a probability; write 'uniform', or numbers from 0 to 1 "
                        "such as 0.25,3/4",
                        item);
        MUST_PUSH(*list, probability);
        sum += probability;
    }
    if (!rgl_sums_to_one(sum, list->count))
        return FAIL(sh, "the probabilities sum to %g, not 1", sum);
    for (size_t i = 0; i < list->count; i++)
        list->items[i] /= sum;
    return true;
}

static bool add_locks(shell *sh, const bool *chosen, char *policy, rgl_locks *locks)
{
    const rgl_game *game = current_game(sh);
    probability_list given = {0};
    bool ok = (*policy && strncasecmp(policy, "uniform", strlen(policy)) == 0) ||
              parse_probabilities(sh, policy, &given);
    for (size_t i = 0; ok && i < game->states.count; i++) {
        if (chosen[i] && given.count && given.count != rgl_game_actions(game, i))
            ok = FAIL(sh, "%s has %zu actions, so it needs that many probabilities, not %zu",
                      rgl_game_state_name(game, i), rgl_game_actions(game, i), given.count);
        else if (chosen[i])
            locks_add(locks, game, i, given.items);
    }
    free(given.items);
    return ok;
}

static void list_locks(shell *sh)
{
    rgl_buffer commands = {0};
    locks_describe(&sh->lab.current->locks, current_game(sh), &commands);
    say(sh, "%s%s", commands.length ? "in force: " : "nothing is locked",
        rgl_buffer_text(&commands));
    rgl_buffer_free(&commands);
}

/* Frees the chosen states, and then locks them to `policy` if there is one. */
static bool relock(shell *sh, const char *target, char *policy)
{
    bool *chosen = target ? select_states(sh, target) : NULL;
    if (target && !chosen)
        return false;
    rgl_locks locks = {0};
    if (chosen)
        locks_copy(&locks, &sh->lab.current->locks, current_game(sh), chosen);
    const rgl_settings settings = sh->lab.settings;
    const bool ok = (!chosen || !policy || add_locks(sh, chosen, policy, &locks)) &&
                    change_run(sh, &settings, &locks);
    if (ok && !in_lesson(sh))
        say(sh, "%zu of %zu states are locked", locks.states.count, current_game(sh)->states.count);
    locks_free(&locks);
    free(chosen);
    return ok;
}

bool cmd_lock(shell *sh, arguments args)
{
    if (!args.count) {
        list_locks(sh);
        return true;
    }
    if (args.count == 1)
        return FAIL(sh, "say what to lock it to: 'uniform', or probabilities such as 0.25,0.75");
    char *policy = join_arguments(skip_arguments(args, 1));
    const bool ok = relock(sh, args.words[0], policy);
    free(policy);
    return ok;
}

bool cmd_unlock(shell *sh, arguments args)
{
    return relock(sh, args.count ? args.words[0] : NULL, NULL);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/choosing/games.h"

#include "base/number.h"
#include "chart/glyphs.h"
#include "commands/choosing/game_spec.h"
#include "commands/choosing/settings.h"
#include "commands/commands.h"
#include "games/builtin.h"
#include "lab/suiting.h"
#include "learn/settings.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/own_choices.h"
#include "shell/paths.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { WIDEST_SHOWN = 8 };

static bool cmd_games(shell *sh, arguments args)
{
    (void)args;
    table rows = new_table(sh, "game");
    for (size_t i = 0; rgl_game_types[i]; i++) {
        const rgl_game_type *type = rgl_game_types[i];
        rgl_phrase options = {""}, about = rgl_phrase_of("%s", type->summary);
        rgl_game_spec spec;
        rgl_parse_game_spec(type->name, &spec, NULL);
        if (type->options->name)
            options = rgl_phrase_of("%s (%u-%u)", rgl_option_text(&spec, 0).text,
                                    type->options->least, rgl_largest_size(spec));
        for (size_t k = 1; type->options[k].name; k++) {
            const rgl_words choices = rgl_option_choices(&type->options[k]);
            rgl_phrase_join(&about, k == 1 ? "; " : " ", rgl_option_text(&spec, k).text);
            for (size_t choice = 1; choice < choices.count; choice++)
                rgl_phrase_join(&about, "|", rgl_word(choices, choice));
        }
        put_word(&rows, "game", "game", type->name);
        put_word(&rows, "options", "size", options.text);
        put_word(&rows, "description", "about", about.text);
        end_row(&rows);
    }
    print_table(sh, &rows);
    return true;
}

bool start_game(shell *sh, rgl_game *game, const rgl_settings *settings)
{
    const rgl_settings before = sh->lab.settings;
    sh->lab.settings = *settings;
    if (!workspace_load(&sh->lab, game, &sh->error)) {
        sh->lab.settings = before;
        return false;
    }
    shell_end_dialogue(sh);
    free_charts(&sh->report);
    return true;
}

static void print_matrix(shell *sh, const rgl_game *game)
{
    if (game->players != 2 || !rgl_game_is_matrix(game) || game->widest > WIDEST_SHOWN ||
        sh->format != FORMAT_TABLE)
        return;
    const size_t down = rgl_matrix_state(game, 0), across = rgl_matrix_state(game, 1);
    const bool zero_sum = game->constant_sum && game->payoff_sum == 0;
    double cells[WIDEST_SHOWN][WIDEST_SHOWN][2] = {0};
    for (size_t i = 0; i < 2 * game->entries; i++) {
        const uint32_t *actions = &game->entry_actions.items[i - i % 2];
        cells[actions[0] - game->states.items[down].first_action]
             [actions[1] - game->states.items[across].first_action][i % 2] +=
            game->entry_payoffs.items[i];
    }
    table rows = new_table(sh, "matrix");
    for (size_t row = 0; row < rgl_game_actions(game, down); row++) {
        put_word(&rows, NULL, zero_sum ? "row wins" : "row, column",
                 rgl_game_action_name(game, down, row));
        for (size_t column = 0; column < rgl_game_actions(game, across); column++) {
            const double *cell = cells[row][column];
            if (zero_sum)
                put_number(&rows, NULL, rgl_game_action_name(game, across, column), cell[0]);
            else
                put_word(&rows, NULL, rgl_game_action_name(game, across, column),
                         rgl_phrase_of("%s, %s", rounded(cell[0], 5).text, rounded(cell[1], 5).text)
                             .text);
        }
        end_row(&rows);
    }
    print_table(sh, &rows);
}

bool help_game(shell *sh, const char *topic)
{
    const rgl_game *loaded = sh->lab.current ? current_game(sh) : NULL;
    const rgl_game_type *type = rgl_game_type_of(topic);
    const bool means_loaded =
        loaded && (strcasecmp(topic, "rules") == 0 || strcmp(topic, loaded->name) == 0 ||
                   (type && loaded->builtin && !strchr(topic, '=') &&
                    rgl_game_type_of(loaded->name) == type));
    rgl_game_spec spec;
    rgl_buffer rules = {0};
    if (!means_loaded && !type)
        return false;
    if (means_loaded && !loaded->builtin)
        rgl_buffer_add(&rules, loaded->description
                                   ? loaded->description
                                   : "Its file gives the moves and payoffs, which 'tree' draws.");
    else if (rgl_parse_game_spec(means_loaded ? loaded->name : topic, &spec, &sh->error))
        spec.type->describe(&spec, &rules);
    say_heading(sh, "%s", means_loaded ? loaded->name : topic);
    say(sh, "%s", rules.length ? rules.bytes : sh->error.message);
    if (means_loaded)
        print_matrix(sh, loaded);
    rgl_buffer_free(&rules);
    return true;
}

static void describe_game(shell *sh)
{
    const rgl_game *game = current_game(sh);
    rgl_phrase shape = {"no history tree"};
    if (rgl_game_is_matrix(game) && game->players == 2)
        shape = rgl_phrase_of("a %zu×%zu matrix", rgl_game_actions(game, rgl_matrix_state(game, 0)),
                              rgl_game_actions(game, rgl_matrix_state(game, 1)));
    else if (game->rules)
        shape = rgl_phrase_of("%s histories%s", rgl_grouped((uint64_t)game->histories).text,
                              game->merged ? ", with suits merged" : "");
    if (game->players != 2)
        shape = rgl_phrase_of("%s, %zu player%s", shape.text, game->players,
                              game->players == 1 ? "" : "s");
    if (game->payoff_sum != 0)
        shape = rgl_phrase_of("%s, payoffs that sum to %g", shape.text, game->payoff_sum);
    say(sh, "%s: %s information states, %s", game->name, rgl_grouped(game->states.count).text,
        shape.text);
    if (game->players > 2)
        say(sh, "With more than two players, CFR need not reach a Nash equilibrium.");
    else if (!game->constant_sum && game->players == 2)
        say(sh, "This game is general-sum, so CFR need not reach a Nash equilibrium here.");
}

/* Takes NAME=VALUE wherever NAME is the whole name of a setting: among a built-in game's options,
 * or after any other game. */
static bool take_settings(shell *sh, arguments args, rgl_settings *settings, setting_mask *named,
                          bool *is_taken)
{
    const bool is_built_in = rgl_game_type_of(args.words[0]) != NULL;
    for (size_t i = args.count; i-- > 1;) {
        const char *word = args.words[i];
        const rgl_setting *setting =
            rgl_find_setting(rgl_phrase_of("%.*s", (int)strcspn(word, "="), word).text, NULL);
        is_taken[i] = setting && (option_value(word, setting->name) || option_value(word, "tau"));
        if (!is_taken[i] && !is_built_in)
            break;
        if (is_taken[i] &&
            !parse_setting(NULL, setting, strchr(word, '=') + 1, settings, named, &sh->error))
            return false;
    }
    return true;
}

static bool cmd_load(shell *sh, arguments args)
{
    rgl_settings settings = own_settings(sh);
    setting_mask named = 0;
    bool *is_taken = must_allocate(args.count, sizeof *is_taken);
    const bool ok = take_settings(sh, args, &settings, &named, is_taken);
    rgl_buffer words = {0};
    for (size_t i = 0; i < args.count; i++) {
        if (!is_taken[i])
            rgl_buffer_printf(&words, "%s%s", i ? " " : "", args.words[i]);
    }
    free(is_taken);
    char *spec = take_text(&words);
    if (!ok) {
        free(spec);
        return false;
    }
    shell_announce(sh, "loading");
    rgl_game *game = open_game(sh, spec);
    free(spec);
    if (game && !suit_settings(sh, game, &settings, named)) {
        rgl_game_free(game);
        return false;
    }
    if (!game || !start_game(sh, game, &settings))
        return false;
    end_borrowing(sh);
    describe_game(sh);
    remark_on_settings(sh);
    remark_on_no_table(sh, named | setting_bit("features"));
    if (!current_game(sh)->builtin)
        print_matrix(sh, current_game(sh));
    remark_on_features(sh, current_game(sh), &sh->lab.settings);
    return true;
}

static bool complete_game(const offers *to)
{
    const bool first = to->before->count == 1;
    const rgl_game_type *type = first ? NULL : rgl_find_game_type(to->before->items[1], NULL);
    if (first)
        offer_games(to, "");
    if (!first && !type)
        offer_list(to, "cells=numbers cells=pairs labels=none labels=rows labels=columns "
                       "labels=both sheet= merge=on merge=off sizes=");
    for (const rgl_game_option *option = type ? type->options : NULL; option && option->name;
         option++) {
        if (option->choices[0])
            offer_words(to, option->name, "=", rgl_option_choices(option));
        else
            offer_joined(to, option->name, "=", "");
    }
    return (first || !type) && *to->word;
}

const command games_commands[] = {
    {"games", "", "list the built-in games", cmd_games, 0, 0,
     .details = "Shows each game's options, with their defaults and limits.", .example = "games"},
    {"load", "NAME [KEY=VALUE...] | FILE [FILE] | MATRIX", "load a built-in game or a file",
     cmd_load, 1, ANY_NUMBER,
     "As in 'load goofspiel cards=4', or with settings 'load leduc partitions=30'. A file may be "
     "Gambit's .efg, .nfg or .gbt, a "
     "poker GAMEDEF, LiteEFG's lines of nodes, sequence-form JSON, or a payoff matrix, which can "
     "also be typed: 'load [[0,-1],[1,0]]'. Two files are a matrix for each player, and sheet=NAME "
     "chooses a sheet of an .xlsx workbook. cells=numbers|pairs and labels=none|rows|columns|both "
     "settle how a matrix is read. In poker, merge=on merges states that differ only by suit, and "
     "sizes=1,allin limits a no-limit game to those raises, as shares of the pot. Settings stay as "
     "they are, if the game allows. Earlier runs leave the charts but stay in 'runs'.",
     .complete = complete_game, .routine = true, .example = "load leduc partitions=30"},
    {0}};

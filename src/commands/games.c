// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/games.h"

#include "base/file_read.h"
#include "base/number.h"
#include "commands/commands.h"
#include "formats/formats.h"
#include "games/builtin.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "store/saved.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool cmd_games(shell *sh, arguments args)
{
    (void)args;
    table rows = new_table(sh, "game");
    for (size_t i = 0; i < RGL_GAME_TYPES; i++) {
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

/* A built-in game's exact name beats a file of that name, which ./NAME reaches. */
rgl_game *open_game(shell *sh, const char *spec)
{
    char *path = find_input(sh, spec);
    const bool builtin = rgl_game_type_of(spec), has_options = strchr(spec, '=') != NULL;
    const bool is_file = rgl_is_ordinary_file(path)
                             ? !builtin || strchr(spec, ' ')
                             : strpbrk(spec, "./") && !(builtin && has_options);
    rgl_game *game = NULL;
    if (!is_file)
        game = rgl_build_game(spec, &sh->progress, &sh->error);
    else if (is_saved_workspace(path))
        rgl_error_set(&sh->error, "%s is a saved workspace; 'open' reads those", path);
    else
        game = rgl_load_game(path, &sh->progress, &sh->error);
    if (game && is_file) { /* the name as typed, wherever the file was found */
        free(game->name);
        game->name = must_copy(spec);
    }
    free(path);
    return game;
}

static void describe_game(shell *sh)
{
    const rgl_game *game = current_game(sh);
    rgl_phrase shape = {"no history tree"};
    if (rgl_game_is_matrix(game) && game->players == 2)
        shape = rgl_phrase_of("a %zu×%zu matrix", rgl_game_actions(game, rgl_matrix_state(game, 0)),
                              rgl_game_actions(game, rgl_matrix_state(game, 1)));
    else if (game->nodes.count)
        shape = rgl_phrase_of("%s histories", rgl_grouped(game->nodes.count).text);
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

static bool cmd_load(shell *sh, arguments args)
{
    char *spec = join_arguments(args);
    shell_announce(sh, "loading");
    rgl_game *game = open_game(sh, spec);
    free(spec);
    if (!game || !workspace_load(&sh->lab, game, &sh->error))
        return false;
    shell_end_dialogue(sh);
    free_charts(&sh->report);
    describe_game(sh);
    return true;
}

static bool complete_game(const offers *to)
{
    const bool first = to->before->count == 1;
    const rgl_game_type *type = first ? NULL : rgl_find_game_type(to->before->items[1], NULL);
    if (first)
        offer_games(to, "");
    for (const rgl_game_option *option = type ? type->options : NULL; option && option->name;
         option++) {
        if (option->choices[0])
            offer_words(to, option->name, "=", rgl_option_choices(option));
        else
            offer_joined(to, option->name, "=", "");
    }
    return first && *to->word;
}

const command games_commands[] = {
    {"games", "", "list the built-in games", cmd_games, 0, 0,
     .details = "Shows each game's options, with their defaults and limits."},
    {"load", "NAME [KEY=VALUE...] | FILE", "load a built-in game or a file", cmd_load, 1,
     ANY_NUMBER,
     "As in 'load leduc' or 'load goofspiel cards=4'. A file may be Gambit's .efg or .nfg, "
     "LiteEFG's lines of nodes, sequence-form JSON, or a payoff matrix as CSV. Settings stay as "
     "they are. Earlier runs leave the charts but stay in 'runs'.",
     .complete = complete_game},
    {0}};

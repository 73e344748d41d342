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
        if (type->size_name)
            options = rgl_phrase_of("%s=%u (%u-%u)", type->size_name, type->default_size,
                                    type->least_size, rgl_largest_size(type));
        if (type->choice_name)
            rgl_phrase_join(&about, "; ", type->choice_name);
        for (size_t k = 0; k < type->choices.count; k++)
            rgl_phrase_join(&about, k ? "|" : "=", rgl_word(type->choices, k));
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
    if (rgl_game_is_matrix(game))
        shape = rgl_phrase_of("a %zu×%zu matrix", rgl_game_actions(game, rgl_matrix_state(game, 0)),
                              rgl_game_actions(game, rgl_matrix_state(game, 1)));
    else if (game->nodes.count)
        shape = rgl_phrase_of("%s histories", rgl_grouped(game->nodes.count).text);
    if (game->payoff_sum != 0)
        shape = rgl_phrase_of("%s, payoffs that sum to %g", shape.text, game->payoff_sum);
    say(sh, "%s: %s information states, %s", game->name, rgl_grouped(game->states.count).text,
        shape.text);
    if (!game->constant_sum)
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
    if (type && type->size_name)
        offer_joined(to, type->size_name, "=", "");
    if (type && type->choice_name)
        offer_words(to, type->choice_name, "=", type->choices);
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

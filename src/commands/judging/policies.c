// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/judging/policies.h"

#include "formats/document.h"
#include "formats/lines.h"
#include "game/listing.h"
#include "lab/exact.h"
#include "learn/view.h"
#include "measure/equilibrium.h"
#include "shell/paths.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool take_policy_options(shell *sh, arguments *args, policy_options *options)
{
    static const char *const fates[] = {"refuse", "uniform"};
    *options = (policy_options){0};
    for (; args->count > 1; args->count--) {
        const char *word = args->words[args->count - 1], *missing = option_value(word, "missing"),
                   *sheet = option_value(word, "sheet");
        size_t fate = options->missing_is_uniform;
        if (!missing && !sheet)
            break;
        if (missing && !rgl_match_word(RGL_WORDS(fates), "way with missing states", missing, &fate,
                                       &sh->error))
            return false;
        options->missing_is_uniform = fate == 1;
        options->sheet = sheet ? sheet : options->sheet;
    }
    return true;
}

static loaded_game *game_meant(const shell *sh, policy_options options)
{
    return options.of ? options.of : sh->lab.current->loaded;
}

bool read_policy_file(shell *sh, const char *path, policy_options options, named_policy *policy)
{
    rgl_reader reader = {.progress = &sh->progress};
    rgl_buffer text = {0};
    const rgl_game *game = game_meant(sh, options)->game;
    *policy = (named_policy){
        game, {.policy = must_allocate_sequences(game)}, .name = rgl_phrase_of("%s", path)};
    bool ok = rgl_read_document(&reader, path, options.sheet, &text, &sh->error);
    if (ok &&
        !rgl_read_policy(&reader, game, text.bytes, options.missing_is_uniform, &policy->file)) {
        rgl_reader_report(&reader, path, &sh->error);
        ok = false;
    }
    rgl_reader_free(&reader);
    rgl_buffer_free(&text);
    return ok;
}

void list_missing_states(shell *sh, const named_policy *policy)
{
    const rgl_policy_file *file = &policy->file;
    rgl_buffer names = {0};
    for (size_t i = 0; file->missing_named < file->missing.count && i < file->missing.count; i++)
        rgl_buffer_join(&names, ", ", rgl_game_state_name(policy->game, file->missing.items[i]));
    if (names.length)
        say(sh, "Missing from %s: %s.", policy->name.text, names.bytes);
    rgl_buffer_free(&names);
}

policy_source find_policy(const shell *sh, const char *word)
{
    if (find_run(&sh->lab, word))
        return RUN_POLICY;
    const policy_source built_in = strcasecmp(word, "exact") == 0     ? EXACT_POLICY
                                   : strcasecmp(word, "uniform") == 0 ? UNIFORM_POLICY
                                                                      : NO_POLICY;
    char *path = locate_input(sh, word);
    struct stat found;
    const bool is_file =
        stat(path, &found) == 0 && (built_in == NO_POLICY || !S_ISDIR(found.st_mode));
    free(path);
    return is_file ? FILE_POLICY : built_in;
}

/* Makes room for every player's policy. */
static double *start_policy(const rgl_game *game, const char *name, named_policy *policy)
{
    policy->name = rgl_phrase_of("%s", name);
    policy->file =
        (rgl_policy_file){must_allocate_sequences(game), .players = (1U << game->players) - 1};
    return policy->file.policy;
}

static rgl_phrase name_of_run(const run *one)
{
    return *one->name ? rgl_phrase_of("%s", one->name) : rgl_phrase_of("run %zu", one->number);
}

static bool take_run(shell *sh, const loaded_game *of, run *one, named_policy *policy)
{
    const rgl_game *game = of->game;
    policy->from = one;
    if (one->loaded->identity != of->identity)
        return FAIL(sh, "run %zu is of %s, and the current game is %s; 'use %zu' switches to it",
                    one->number, one->loaded->game->name,
                    strcmp(one->loaded->game->name, game->name) == 0
                        ? "another version of that file"
                        : game->name,
                    one->number);
    const rgl_phrase name = name_of_run(one);
    if (!rgl_list_game(one->loaded->game, "a whole policy", &sh->error))
        return false;
    rgl_copy_policy(one->solver, true, start_policy(game, name.text, policy));
    return true;
}

static bool take_file(shell *sh, const char *word, policy_options options, named_policy *policy)
{
    char *path = find_input(sh, word);
    const bool ok = read_policy_file(sh, path, options, policy);
    if (rgl_is_one_of(word, "exact uniform"))
        say(sh, "'%s' is read from the file of that name; rename that to get the built-in policy.",
            word);
    if (ok && *policy->file.how.text)
        say(sh, "%s: %s", word, policy->file.how.text);
    policy->name = rgl_phrase_of("%s", word);
    list_missing_states(sh, policy);
    free(path);
    return ok;
}

static bool take_exact(shell *sh, loaded_game *of, named_policy *policy)
{
    const rgl_game *game = of->game;
    double *copy = start_policy(game, "exact", policy);
    const double *exact = exact_policy(of, &sh->progress, &sh->error);
    if (exact)
        memcpy(copy, exact, game->sequences * sizeof *copy);
    return exact != NULL;
}

static void take_uniform(const rgl_game *game, named_policy *policy)
{
    double *uniform = start_policy(game, "uniform", policy);
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        for (size_t a = 0; a < state->width; a++)
            uniform[rgl_sequence(state, a)] = 1 / (double)state->width;
    }
}

bool take_policy(shell *sh, const char *word, policy_options options, named_policy *policy)
{
    loaded_game *of = game_meant(sh, options);
    *policy = (named_policy){of->game, .name = rgl_phrase_of("%s", word)};
    const policy_source source = find_policy(sh, word);
    if (source == EXACT_POLICY && !rgl_can_solve(of->game, &sh->error))
        return false;
    if (source != NO_POLICY && !rgl_list_game(of->game, "a whole policy", &sh->error))
        return false;
    switch (source) {
    case RUN_POLICY:
        return take_run(sh, of, find_run(&sh->lab, word), policy);
    case FILE_POLICY:
        return take_file(sh, word, options, policy);
    case EXACT_POLICY:
        return take_exact(sh, of, policy);
    case UNIFORM_POLICY:
        take_uniform(of->game, policy);
        return true;
    default:
        return FAIL(
            sh,
            "'%.200s' is neither a run nor a file, nor 'exact' or 'uniform'; 'runs' lists the runs",
            word);
    }
}

bool take_whole_policy(shell *sh, const char *word, policy_options options, named_policy *policy)
{
    bool ok = take_policy(sh, word, options, policy);
    for (size_t player = 0; ok && player < current_game(sh)->players; player++)
        ok = needs_player(sh, policy, player);
    return ok;
}

static bool can_be_asked(const shell *sh, const char *word)
{
    const run *one = find_run(&sh->lab, word);
    if (one)
        return one->loaded->identity == sh->lab.current->loaded->identity;
    return find_policy(sh, word) == UNIFORM_POLICY;
}

static void take_profile(shell *sh, const char *word, named_policy *policy)
{
    run *one = find_run(&sh->lab, word);
    *policy = (named_policy){current_game(sh),
                             {.players = 3},
                             .from = one,
                             .name = one ? name_of_run(one) : rgl_phrase_of("uniform")};
    if (one && !rgl_solver_profile(one->solver, true, &policy->profile))
        out_of_memory();
}

bool take_two_policies(shell *sh, const char *a, const char *b, policy_options options,
                       named_policy policies[2])
{
    const rgl_game *game = current_game(sh);
    if (game->public_tree && !rgl_game_has_tree(game) && can_be_asked(sh, a) &&
        can_be_asked(sh, b)) {
        take_profile(sh, a, &policies[0]);
        take_profile(sh, b, &policies[1]);
        return true;
    }
    return take_policy(sh, a, options, &policies[0]) && take_policy(sh, b, options, &policies[1]) &&
           needs_list(sh, "a whole policy");
}

void free_policy(named_policy *policy)
{
    free(policy->profile.owned);
    free(policy->file.policy);
    free(policy->file.missing.items);
}

bool needs_player(shell *sh, const named_policy *policy, size_t player)
{
    return gives_player(policy, player) ||
           FAIL(sh, "%.300s has no policy for player %zu", policy->name.text, player + 1);
}

void copy_player(const rgl_game *game, size_t player, const double *from, double *to)
{
    const rgl_side *side = &game->sides[player];
    memcpy(to + side->root, from + side->root, (side->end - side->root) * sizeof *to);
}

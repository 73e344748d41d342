// SPDX-License-Identifier: GPL-3.0-or-later
// play: hands against the average policy.
#include "config.h"

#include "chart/glyphs.h"
#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "commands/learning/play_words.h"
#include "learn/trace.h"
#include "learn/view.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/stops.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

typedef struct choice {
    size_t state, chosen, best;
    double cost;
} choice;

typedef struct play_table {
    const rgl_game *game;
    size_t player;
    rgl_history *hand;
    gsl_rng *random;
    /* The opponent's own, or the average as it was when the hand was dealt. It is NULL in a game
     * with a public tree, where the current run is asked at each move, or else play is uniform. */
    double *policy;
    bool own_policy;
    RGL_ARRAY(choice) choices;
    size_t hands;
    double winnings, costs;
} play_table;

static play_table *seat_of(const shell *sh)
{
    return sh->dialogue_state;
}

static void leave_table(void *state)
{
    play_table *seat = state;
    gsl_rng_free(seat->random);
    free(seat->policy);
    rgl_history_free(seat->hand);
    free(seat->choices.items);
    free(seat);
}

static size_t current_state(const play_table *seat)
{
    return rgl_history_state(seat->hand);
}

/* The caller frees `owned`. */
static rgl_profile faced_profile(const shell *sh)
{
    const play_table *seat = seat_of(sh);
    rgl_profile profile =
        seat->policy ? rgl_profile_of(seat->game, seat->policy) : (rgl_profile){0};
    const bool asks_run = !seat->policy && !seat->own_policy && current_game(sh) == seat->game;
    if (asks_run && !rgl_solver_profile(sh->lab.current->solver, true, &profile))
        out_of_memory();
    return profile;
}

static size_t draw_move(const shell *sh)
{
    const play_table *seat = seat_of(sh);
    const size_t count = rgl_history_moves(seat->hand);
    double *probabilities = must_allocate(count, sizeof *probabilities);
    if (rgl_history_mover(seat->hand) == RGL_CHANCE_TURN) {
        for (size_t move = 0; move < count; move++)
            probabilities[move] = rgl_history_chance(seat->hand, move);
    } else {
        const rgl_profile profile = faced_profile(sh);
        if (!rgl_profile_at(seat->game, &profile, current_state(seat), probabilities))
            out_of_memory();
        free(profile.owned);
    }
    double left = gsl_rng_uniform(seat->random);
    size_t possible = 0;
    for (size_t move = 0; move < count && left >= 0; move++) {
        possible = probabilities[move] > 0 ? move : possible;
        left -= probabilities[move];
    }
    free(probabilities);
    return possible;
}

static void advance(play_table *seat, size_t move)
{
    if (!rgl_history_apply(seat->hand, move))
        out_of_memory();
}

static void list_moves(const shell *sh, string_list *names)
{
    for (size_t a = 0; a < rgl_game_actions(seat_of(sh)->game, current_state(seat_of(sh))); a++)
        string_list_add(names, spoken_action(seat_of(sh)->game, current_state(seat_of(sh)), a));
}

static rgl_phrase describe_moves(const shell *sh)
{
    string_list names = {0};
    list_moves(sh, &names);
    rgl_phrase text = rgl_list_words(string_list_words(&names));
    for (size_t a = 0; a < names.count; a++) {
        if (strcasecmp(names.items[a], "stop") == 0)
            rgl_phrase_join(&text, " ", "('play off' leaves)");
        if (strcasecmp(names.items[a], "quit") == 0)
            text = rgl_phrase_of("%s (type %zu for the move quit)", text.text, a + 1);
    }
    string_list_free(&names);
    return text;
}

static bool refuse_move(shell *sh, const char *word)
{
    return FAIL(sh, "'%.60s' is not a legal move or a command; choose %s", word,
                describe_moves(sh).text);
}

static void ask_for_move(shell *sh)
{
    const play_table *seat = seat_of(sh);
    rgl_buffer known = {0};
    tell_known_moves(seat->hand, &known);
    say(sh, "[%s] %s.%s%s%s", rgl_game_state_name(seat->game, current_state(seat)),
        rgl_game_state_description(seat->game, current_state(seat)),
        known.length ? " So far: " : "", rgl_buffer_text(&known), known.length ? "." : "");
    say(sh, "Your move: %s?", describe_moves(sh).text);
    rgl_buffer_free(&known);
}

static void finish_hand(shell *sh)
{
    play_table *seat = seat_of(sh);
    const rgl_game *game = seat->game;
    const double payoff = rgl_history_payoff(seat->hand, (int)seat->player + 1);
    rgl_buffer history = {0};
    tell_hand(seat->hand, seat->player, &history);
    seat->winnings += payoff;
    say(sh, "The hand: %s. You get %+g.", rgl_buffer_text(&history), payoff);
    rgl_buffer_free(&history);
    table rows = new_table(sh, "choice");
    for (size_t i = 0; i < seat->choices.count; i++) {
        const choice *made = &seat->choices.items[i];
        put_word(&rows, "state", "at", rgl_game_state_name(game, made->state));
        put_word(&rows, NULL, "you chose", spoken_action(game, made->state, made->chosen));
        put_word(&rows, NULL, "best was",
                 isnan(made->cost) ? "(too early to tell)"
                                   : spoken_action(game, made->state, made->best));
        put_word(&rows, "action", NULL, rgl_game_action_name(game, made->state, made->chosen));
        put_word(&rows, "best_action", NULL,
                 isnan(made->cost) ? "" : rgl_game_action_name(game, made->state, made->best));
        put_number(&rows, "cost", "expected cost", made->cost);
        end_row(&rows);
        seat->costs += isnan(made->cost) ? 0 : made->cost;
    }
    print_table(sh, &rows);
    say(sh, "Score after %zu hand%s: %+g. Your choices cost %s in expectation.", seat->hands,
        seat->hands == 1 ? "" : "s", seat->winnings, rounded(seat->costs, 3).text);
}

/* Plays chance and the opponent. True if it is then the user's move, false if the hand is over. */
static bool play_on(shell *sh)
{
    play_table *seat = seat_of(sh);
    while (rgl_history_mover(seat->hand) != RGL_GAME_OVER) {
        if (seat->hand->now.mover == seat->player) {
            ask_for_move(sh);
            return true;
        }
        advance(seat, draw_move(sh));
    }
    finish_hand(sh);
    return false;
}

static void deal(shell *sh)
{
    enum { MOST_IDLE_HANDS = 20 };
    play_table *seat = seat_of(sh);
    if (seat->policy && !seat->own_policy)
        rgl_copy_policy(sh->lab.current->solver, true, seat->policy);
    for (size_t idle = 0; idle < MOST_IDLE_HANDS; idle++) {
        seat->choices.count = 0;
        while (seat->hand->steps.count)
            rgl_history_undo(seat->hand);
        say_heading(sh, "Hand %zu", ++seat->hands);
        if (play_on(sh))
            return;
    }
    say(sh, "Play stops, since it never comes to player %zu's move.", seat->player + 1);
    shell_end_dialogue(sh);
}

/* By its name, by its number, or by a prefix that is not a whole command. SIZE_MAX if none. */
static size_t find_move(const shell *sh, const char *word)
{
    if (strcasecmp(word, "quit") == 0) /* which is also what Ctrl-D says */
        return SIZE_MAX;
    string_list names = {0};
    list_moves(sh, &names);
    /* Either name of an action will do. */
    for (size_t a = 0; a < names.count; a++) {
        const rgl_game *game = seat_of(sh)->game;
        const char *name = rgl_game_action_name(game, current_state(seat_of(sh)), a),
                   *other = !game->poker                 ? name
                            : strcmp(name, "call") == 0  ? "check"
                            : strcmp(name, "raise") == 0 ? "bet"
                                                         : name;
        if (*word && (strcasecmp(word, other) == 0 || (strcmp(name, names.items[a]) != 0 &&
                                                       strncasecmp(name, word, strlen(word)) == 0)))
            word = names.items[a];
    }
    size_t move = SIZE_MAX;
    uint64_t number;
    bool numbered = false;
    for (size_t a = 0; a < names.count; a++)
        numbered |= rgl_parse_count(names.items[a], &number);
    if (names.count && !rgl_match_word(string_list_words(&names), "move", word, &move, NULL) &&
        !numbered && rgl_parse_count(word, &number) && number >= 1 && number <= names.count)
        move = (size_t)number - 1;
    const command *rival = find_command(sh, word, NULL);
    if (move != SIZE_MAX && rival && strcasecmp(rival->name, word) == 0 &&
        strcasecmp(names.items[move], word) != 0)
        move = SIZE_MAX;
    string_list_free(&names);
    return move;
}

static bool is_move(const shell *sh, const char *word)
{
    return find_move(sh, word) != SIZE_MAX;
}

/* A counterfactual value, divided by the reach that it carries, is an expected payoff. The cost is
 * NaN if it would take too long to find. */
static choice judge(shell *sh, size_t chosen)
{
    const play_table *seat = seat_of(sh);
    choice made = {.state = current_state(seat), .chosen = chosen, .best = chosen};
    const rgl_profile profile = faced_profile(sh);
    rgl_state_values found = {0};
    if (rgl_states_below(seat->game, made.state) > RGL_MOST_STATES_BELOW ||
        !rgl_value_state(rgl_solver_evaluator(sh->lab.current->solver), &profile, made.state,
                         RGL_THEN_BEST | RGL_WITH_REACH, NULL, &found, NULL))
        made.cost = (double)NAN;
    for (size_t a = 0; !isnan(made.cost) && a < found.width; a++) {
        const double value = found.values[chosen];
        const double cost = rgl_drop_rounding(found.values[a] - value, fabs(value)) / found.reach;
        if (cost > made.cost) {
            made.cost = cost;
            made.best = a;
        }
    }
    rgl_free_state_values(&found);
    free(profile.owned);
    return made;
}

static bool make_move(shell *sh, const char *word)
{
    play_table *seat = seat_of(sh);
    const size_t move = find_move(sh, word);
    const choice made = judge(sh, move);
    MUST_PUSH(seat->choices, made);
    advance(seat, move);
    if (!play_on(sh))
        deal(sh);
    return true;
}

static const dialogue playing = {"your move> ", is_move,    make_move,
                                 refuse_move,   list_moves, leave_table};

/* Unless a seat was chosen, the user takes the one that the policy leaves free. */
static bool take_opponent(shell *sh, const char *word, policy_options options, uint64_t *player,
                          named_policy *faced)
{
    if (current_game(sh)->public_tree && find_policy(sh, word) == UNIFORM_POLICY) {
        faced->name = rgl_phrase_of("uniform");
        return true;
    }
    if (!take_policy(sh, word, options, faced))
        return false;
    for (size_t seat = current_game(sh)->players; !*player && seat-- > 0;)
        *player = !gives_player(faced, seat) || seat == 0 ? seat + 1 : 0;
    for (size_t other = 0; other < current_game(sh)->players; other++) {
        if (other + 1 != *player && !needs_player(sh, faced, other))
            return false;
    }
    return true;
}

static bool cmd_play(shell *sh, arguments args)
{
    /* A script's hands repeat; a person's do not. */
    uint64_t player = 0, seed = sh->host.interactive ? (uint64_t)time(NULL) : sh->lab.settings.seed;
    if (args.count == 1 && strcasecmp(args.words[0], "off") == 0) {
        say(sh, shell_end_dialogue(sh) ? "You leave the table." : "You are not playing.");
        repeat_question(sh);
        return true;
    }
    policy_options options;
    if (!needs_histories(sh, "'play'") || !take_policy_options(sh, &args, &options))
        return false;
    const char *opponent = NULL;
    for (size_t i = 0; i < args.count; i++) {
        const char *value = option_value(args.words[i], "seed");
        if (!value && !rgl_parse_count(args.words[i], &(uint64_t){0}))
            opponent = option_value(args.words[i], "against") ? strchr(args.words[i], '=') + 1
                                                              : args.words[i];
        else if (value ? !parse_count(sh, "seed", value, 0, UINT32_MAX - 1, &seed)
                       : !parse_count(sh, "the player", args.words[i], 1, current_game(sh)->players,
                                      &player))
            return false;
    }
    const rgl_game *game = current_game(sh);
    named_policy faced = {.name = {"the average policy"}};
    if (opponent && !take_opponent(sh, opponent, options, &player, &faced)) {
        free_policy(&faced);
        return false;
    }
    player += !player;
    free(faced.file.missing.items);
    shell_end_dialogue(sh);
    play_table *seat = sh->dialogue_state = must_allocate(1, sizeof *seat);
    sh->dialogue = &playing;
    *seat = (play_table){
        .game = game,
        .player = (size_t)player - 1,
        .random = gsl_rng_alloc(gsl_rng_mt19937),
        .policy = opponent || game->public_tree ? faced.file.policy : must_allocate_sequences(game),
        .own_policy = opponent,
        .hand = rgl_history_new(game, NULL),
    };
    if (!seat->random || !seat->hand)
        out_of_memory();
    gsl_rng_set(seat->random, (unsigned long)seed + 1);
    say(sh, "You are player %zu, against %s%s%s. 'stop' leaves the table.", seat->player + 1,
        faced.name.text, opponent ? "" : " at iteration ",
        opponent ? "" : rgl_grouped(run_iteration(sh->lab.current)).text);
    deal(sh);
    return true;
}

const command play_commands[] = {
    {"play", "[PLAYER] [POLICY] [seed=N] | off", "play hands against a policy", cmd_play, 0, 5,
     "You face the average policy, or POLICY: a named run, a file, "
     "'exact' or 'uniform'. Type an action to move, and 'stop' to "
     "leave. After each hand "
     "you see what each choice cost, beside a best response.",
     .keywords = "1 2 seed= off", .complete = complete_policy_file, .needs_game = true,
     .always_heard = true, .example = "load kuhn; step 1000; play"},
    {0}};

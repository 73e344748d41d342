// SPDX-License-Identifier: GPL-3.0-or-later
// Every reader accounts for every token. Random numbers are written in each form and read back.
// Then one is changed, removed, doubled or spoilt: the result must match, or the load must fail.
#include "config.h"

#include "formats/attribute_file.h"
#include "formats/games/formats.h"
#include "formats/policies/policy_file.h"
#include "game/identity.h"
#include "support/support.h"
#include "support/workbook.h"

#include <float.h>

enum { TRIALS = 12, MOST_NUMBERS = 64, KUHN_STATES = 12 };

typedef enum mutation { INTACT, CHANGED, REMOVED, DOUBLED, SPOILT, MUTATIONS } mutation;

/* The numbers that a file is meant to hold, and what is done to one of them. */
typedef struct model {
    size_t rows, columns;
    double numbers[MOST_NUMBERS]; /* by player, row and column */
    size_t target;
    mutation how;
    bool reversed; /* a policy's columns are bet, pass */
    const rgl_game *kuhn;
} model;

/* Where a template is being filled in. */
typedef struct place {
    size_t row, column;
} place;

static void write_number(const model *of, size_t index, rgl_buffer *text)
{
    const mutation how = index == of->target ? of->how : INTACT;
    for (int i = 0; i < (how == REMOVED ? 0 : how == DOUBLED ? 2 : 1); i++)
        rgl_buffer_printf(text, "%s%g%s", i ? " " : "", of->numbers[index],
                          how == SPOILT ? "x" : "");
}

static void write_field(const model *of, char field, place at, rgl_buffer *text)
{
    const size_t cells = of->rows * of->columns, column = of->reversed ? 1 - at.column : at.column;
    const char *state = of->kuhn ? rgl_game_state_name(of->kuhn, at.row) : "";
    switch (field) {
    case 'a':
    case 'b':
        write_number(of, (field == 'b' ? cells : 0) + at.row * of->columns + column, text);
        break;
    case 'r':
    case 'c':
        rgl_buffer_printf(text, "%c", field == 'r' ? "TUVW"[at.row] : "EFGH"[column]);
        break;
    case 'R':
    case 'C':
        rgl_buffer_printf(text, "%zu", field == 'R' ? of->rows : of->columns);
        break;
    case 'n':
        rgl_buffer_printf(text, "%zu", at.row * of->columns + at.column + 1);
        break;
    case 'k':
    case 'i':
        rgl_buffer_printf(text, "%zu", field == 'k' ? column : at.row);
        break;
    case 'm':
        rgl_buffer_add(text, column ? "bet" : "pass");
        break;
    case 's':
        rgl_buffer_add(text, state);
        break;
    default: /* OpenSpiel's name for the state */
        rgl_buffer_printf(text, "%zu%s", strcspn("JQK", (char[]){*state, '\0'}), state + 2);
    }
}

/* In a template, ~x is a field. ^r ... ^. repeats for each row, and ^c ... ^. for each column; what
 * follows a ^, inside goes only between the repeats. Gives where it stopped. */
static const char *fill(const model *of, const char *form, place at, rgl_buffer *text)
{
    while (*form && !(form[0] == '^' && strchr(",.", form[1]))) {
        if (*form == '~') {
            write_field(of, form[1], at, text);
            form += 2;
        } else if (*form == '^') {
            const bool by_row = form[1] == 'r';
            const char *body = form + 2;
            for (size_t i = 0, count = by_row ? of->rows : of->columns; i < count; i++) {
                form = fill(of, body, by_row ? (place){i, at.column} : (place){at.row, i}, text);
                const size_t length = text->length;
                form = form[1] == ',' ? fill(of, form + 2, at, text) : form;
                if (i + 1 == count)
                    rgl_buffer_truncate(text, length);
            }
            form += 2;
        } else {
            rgl_buffer_append(text, form++, 1);
        }
    }
    return form;
}

/* Gives false if the load fails, and otherwise what was read, in the model's order. */
typedef bool load_function(const model *of, const char *text, double *numbers);

static void check_form(model of, const char *form, size_t count, gsl_rng *random,
                       load_function *load)
{
    of.target = gsl_rng_uniform_int(random, count);
    const double original = of.numbers[of.target];
    for (of.how = INTACT; of.how < MUTATIONS; of.how++) {
        of.numbers[of.target] = of.how == CHANGED ? -original - 0.25 : original;
        rgl_buffer text = {0};
        double read[MOST_NUMBERS] = {0};
        fill(&of, form, (place){0}, &text);
        const bool loads = load(&of, text.bytes, read);
        bool matches = loads && of.how <= CHANGED;
        for (size_t i = 0; i < count; i++)
            matches &= fabs(read[i] - of.numbers[i]) < 1e-12;
        /* A probability that is changed alone no longer sums to 1. */
        const bool must_load = of.how == INTACT || (of.how == CHANGED && !of.kuhn);
        if (loads ? !matches : must_load)
            fail_msg("%s, after mutation %d:\n%s", loads ? "misread" : "refused", of.how,
                     text.bytes);
        rgl_buffer_free(&text);
    }
}

static bool take_payoffs(const model *of, rgl_game *game, double *numbers)
{
    const size_t cells = of->rows * of->columns;
    const bool fits = game && rgl_game_is_matrix(game) && game->entries == cells;
    for (size_t i = 0; fits && i < cells; i++) {
        const uint32_t *actions = &game->entry_actions.items[2 * i];
        const size_t row = actions[0] - game->states.items[rgl_matrix_state(game, 0)].first_action,
                     column =
                         actions[1] - game->states.items[rgl_matrix_state(game, 1)].first_action;
        numbers[row * of->columns + column] = game->entry_payoffs.items[2 * i];
        numbers[cells + row * of->columns + column] = game->entry_payoffs.items[2 * i + 1];
    }
    /* A corner that was removed looks like a blank one, and all that a reader can do is say so. */
    const bool loads = game && !strstr(rgl_buffer_text(&game->remarks), "The blank corner");
    rgl_game_free(game);
    return loads;
}

static bool load_game(const model *of, const char *text, double *numbers)
{
    if (!rgl_starts_with(text, "<row>"))
        return take_payoffs(of, rgl_game_parse("game", text, (rgl_reading){0}, NULL), numbers);
    write_workbook("w.xlsx", &(test_sheet){"name='A'", text}, 1);
    return take_payoffs(of, rgl_game_read("w.xlsx", NULL), numbers);
}

#define EFG_TEXT                                                                                   \
    "EFG 2 R \"\" { \"A\" \"B\" }\np \"\" 1 1 \"\" { ^r\"~r\" ^.} 0\n"                             \
    "^rp \"\" 2 1 \"\" { ^c\"~c\" ^.} 0\n^ct \"\" ~n \"\" { ~a, ~b }\n^.^."

static const char *const game_forms[] = {
    "^r^c~a^,,^.\n^.",
    "^r^c~a^, ^.\n^.",
    "^r^c~a^,\t^.\n^.",
    "A title\n^c;~c^.\n^r~r^c;~a^.\n^.",
    "   ^c   ~c^.\n^r~r^c  ~a^.\n^.",
    "| |^c ~c |^.\n|-|^c-|^.\n^r| **~r** |^c ~a |^.\n^.",
    "^r^c(~a, ~b)^, ^.\n^.",
    "^c,~c^.\n^r~r^c,\"~a, ~b\"^.\n^.",
    "~R ~C\n^r^c~a,~b^, ^.\n^.",
    "~R ~C\n\n^r^c~a^, ^.\n^.\n^r^c~b^, ^.\n^.",
    "Player 2\n^r^c~b^,,^.\n^.Player 1\n^r^c~a^,,^.\n^.",
    "\\begin{pmatrix}^r^c~a^, & ^.^, \\\\\n^.\\end{pmatrix}",
    "\\begin{tabular}{c|cc}^c & $~c$^. \\\\ \\hline\n^r~r^c & $~a, ~b$^. \\\\\n^.\\end{tabular}",
    "[^r[^c~a^,, ^.]^,,\n ^.]",
    "[^r[^c~a^, ^.]^,\n ^.]",
    "A = [^r^c~a^, ^.^,; ^.];\nB = [^r^c~b^, ^.^,\n^.];",
    "A = np.array([^c[^r~a^,, ^.]^,, ^.]).T",
    "A = np.array([^r[^c~a^,, ^.]^,, ^.])\nB = -np.array([^r[^c~b^,, ^.]^,, ^.])\nnash.Game(A, -B)",
    "matrix(c(^c^r~a^,, ^.^,, ^.), nrow = ~R, ncol = ~C)",
    "matrix(c(^r^c~a^,, ^.^,, ^.), ~R, ~C, byrow = TRUE)",
    "[^r[^c(~a, ~b)^,, ^.]^,, ^.]",
    ("{\"strategies\": [[^r\"~r\"^,, ^.], [^c\"~c\"^,, ^.]],\n\"payoffs\": [^r[^c[~a, ~b]^,, "
     "^.]^,, "
     "^.]}"),
    "^r<row>^c<c><v>~a</v></c>^.</row>^.",
    "# mine\nNFG 1 R \"\" { \"A\" \"B\" } { ~R ~C }\n^c^r~a ~b ^.^.",
    (EFG_TEXT),
    ("<gambit:document><game><efgfile>" EFG_TEXT "</efgfile></game></gambit:document>"),
    ("node / player 1 actions^r ~r^.\n^rnode /P1:~r player 2 actions^c ~c^.\n"
     "^cnode /P1:~r/P2:~c leaf payoffs 1=~a 2=~b\n^.^.infoset second nodes^r /P1:~r^.\n"),
    ("{\"decision_problem_pl1\": [{\"id\": \"x\", \"type\": \"decision\", \"actions\": "
     "[^r\"~r\"^,, ^.]}],\n"
     "\"decision_problem_pl2\": [{\"id\": \"y\", \"type\": \"decision\", \"actions\": [^c\"~c\"^,, "
     "^.]}],\n"
     "\"utility_pl1\": [^r^c{\"sequence_pl1\": [\"x\", \"~r\"], \"sequence_pl2\": [\"y\", \"~c\"], "
     "\"value\": ~a}^,,\n^.^,,\n^.]}"),
};

TEST(games_account_for_every_payoff)
{
    gsl_rng *random = seeded(19);
    for (size_t trial = 0; trial < TRIALS * RGL_COUNT(game_forms); trial++) {
        const char *form = game_forms[trial % RGL_COUNT(game_forms)];
        model of = {2 + gsl_rng_uniform_int(random, 3),
                    .columns = 2 + gsl_rng_uniform_int(random, 3)};
        const size_t count = (strstr(form, "~b") ? 2 : 1) * of.rows * of.columns;
        for (size_t i = 0; i < count; i++) /* never whole, which a line of sizes would be */
            of.numbers[i] = (double)gsl_rng_uniform_int(random, 40) - 19.5;
        check_form(of, form, count, random, load_game);
    }
    gsl_rng_free(random);
}

static bool load_policy(const model *of, const char *text, double *numbers)
{
    rgl_reader reader = {0};
    rgl_policy_file file = {.policy = must_allocate_sequences(of->kuhn)};
    const bool loads = rgl_read_policy(&reader, of->kuhn, text, true, &file);
    for (size_t i = 0; loads && i < of->rows * of->columns; i++)
        numbers[i] = file.policy[rgl_sequence(&of->kuhn->states.items[i / 2], i % 2)];
    rgl_reader_free(&reader);
    free(file.missing.items);
    free(file.policy);
    return loads;
}

/* The first forms have plain lists. The others name their actions, so the order is free. */
enum { PLAIN_LISTS = 4 };
static const char *const policy_forms[] = {
    "{^r\"~s\": [^c~a^,, ^.]^,,\n^.}",
    "{\"cfr\": {^r'~o': array([^c~a^,, ^.])^,, ^.}}",
    "Kuhn, after 100 iterations\n^r~o: [^c~a^, ^.]\n^.",
    "^r~o^c ~a^.\n^.",
    "state,action,probability\n^r^c~s,~m,~a\n^.^.",
    "^c,~m^.\n^r~s^c,~a^.\n^.",
    "^c,~k^.\n^r~o^c,~a^.\n^.",
    "state^c   ~m^.\n^r~s^c   ~a^.\n^.",
    "   state^c  P(~m)^.\n^r~i  ~o^c  ~a^.\n^.",
    "| state |^c ~m |^.\n|---|---|---|\n^r| ~s |^c ~a |^.\n^.",
    "infoset^c;~m^.;notes\n^r~s^c;~a^.;seen 3 times\n^.",
    "# ^c~m^,, ^.\n^r~s [^c~a^,, ^.]\n^.",
    "^r~o: ^c ~k=~a^.\n^.",
    "^r~s\n^c  ~m: ~a\n^.^.",
    "{\"actions\": [^c\"~m\"^,, ^.], \"states\": {^r\"~s\": [^c~a^,, ^.]^,, ^.}}",
    "{^r\"~o\": [^c[~k, ~a]^,, ^.]^,, ^.}",
    "{^c\"~m\": {^r\"~s\": ~a^,, ^.}^,, ^.}",
    "[^r{\"state\": \"~s\"^c, \"~m\": ~a^.}^,,\n^.]",
};

TEST(policies_account_for_every_probability)
{
    gsl_rng *random = seeded(19);
    rgl_game *kuhn = builtin_game("kuhn");
    for (size_t trial = 0; trial < TRIALS * RGL_COUNT(policy_forms); trial++) {
        const size_t form = trial % RGL_COUNT(policy_forms);
        model of = {KUHN_STATES, 2, .kuhn = kuhn,
                    .reversed = form >= PLAIN_LISTS && gsl_rng_uniform_int(random, 2)};
        for (size_t state = 0; state < KUHN_STATES; state++) {
            of.numbers[2 * state] = (double)(2 + gsl_rng_uniform_int(random, 13)) / 16;
            of.numbers[2 * state + 1] = 1 - of.numbers[2 * state];
        }
        check_form(of, policy_forms[form], (size_t)2 * KUHN_STATES, random, load_policy);
    }
    rgl_game_free(kuhn);
    gsl_rng_free(random);
}

/* A cell may be left empty, which is no error and gives no number. That counts as a failure here.
 */
static bool load_attributes(const model *of, const char *text, double *numbers)
{
    rgl_reader reader = {0};
    rgl_game *kuhn = builtin_game("kuhn");
    const size_t own = kuhn->attributes.count;
    bool loads = rgl_read_attributes(&reader, kuhn, text);
    for (size_t i = 0; loads && i < of->rows * of->columns; i++) {
        const rgl_attribute *added = &kuhn->attributes.items[own + i % of->columns];
        numbers[i] = added->numbers.items[added->of_state.items[i / of->columns]];
        loads = !(numbers[i] == -DBL_MAX && i == of->target && of->how == REMOVED);
    }
    rgl_reader_free(&reader);
    rgl_game_free(kuhn);
    return loads;
}

TEST(attributes_account_for_every_value)
{
    static const char *const forms[] = {
        "state^c,~c^.\n^r~s^c,~a^.\n^.",       "^c,~c^.\n^r~o^c,~a^.\n^.",
        ",infoset^c,~c^.\n^r~i,~o^c,~a^.\n^.", "| state |^c ~c |^.\n|-|-|\n^r| ~s |^c ~a |^.\n^.",
        "state^c  ~c^.\n^r~s^c  ~a^.\n^.",
    };
    gsl_rng *random = seeded(19);
    rgl_game *kuhn = builtin_game("kuhn");
    for (size_t trial = 0; trial < TRIALS * RGL_COUNT(forms); trial++) {
        model of = {KUHN_STATES, 1 + gsl_rng_uniform_int(random, 3), .kuhn = kuhn};
        for (size_t i = 0; i < of.rows * of.columns; i++)
            of.numbers[i] = (double)gsl_rng_uniform_int(random, 40) - 19.5;
        check_form(of, forms[trial % RGL_COUNT(forms)], of.rows * of.columns, random,
                   load_attributes);
    }
    rgl_game_free(kuhn);
    gsl_rng_free(random);
}

static uint64_t identity_of(const char *text, bool *remarked)
{
    rgl_game *game = rgl_game_parse("poker", text, (rgl_reading){0}, NULL);
    const uint64_t identity = game ? rgl_game_identity(game) : 0;
    *remarked = game && strstr(rgl_buffer_text(&game->remarks), "uses the first");
    rgl_game_free(game);
    return identity;
}

/* One number of a definition is raised, removed or doubled. The competition's files may list more
 * rounds than they play, so a number too many is allowed, with a remark. */
TEST(poker_definitions_account_for_every_number)
{
    gsl_rng *random = seeded(19);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const unsigned long blind = 1 + gsl_rng_uniform_int(random, 3),
                            bet = 1 + gsl_rng_uniform_int(random, 4);
        char *text = format_text(
            "%slimit\nnumPlayers = 2\nnumRounds = 1\nblind = %lu %lu\nraiseSize = %lu\n"
            "firstPlayer = 1\nmaxRaises = 1\nnumSuits = 1\nnumRanks = 4\n"
            "numHoleCards = 1\nnumBoardCards = 0\n%s",
            trial % 2 ? "GAMEDEF\n" : "", blind, blind, bet, trial % 2 ? "END GAMEDEF\n" : "");
        bool remarked;
        const uint64_t intact = identity_of(text, &remarked);
        assert_true(intact && !remarked);
        for (const char *at = strpbrk(text, "01234"); at; at = strpbrk(at + 1, "01234")) {
            const char *const others[] = {(char[]){(char)(*at + 1), '\0'}, "",
                                          (char[]){*at, ' ', *at, '\0'}};
            char *mutated = format_text("%.*s%s%s", (int)(at - text), text,
                                        others[gsl_rng_uniform_int(random, 3)], at + 1);
            if (identity_of(mutated, &remarked) == intact && !remarked)
                fail_msg("a number was dropped:\n%s", mutated);
            free(mutated);
        }
        free(text);
    }
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(games_account_for_every_payoff),
        cmocka_unit_test(policies_account_for_every_probability),
        cmocka_unit_test(attributes_account_for_every_value),
        cmocka_unit_test(poker_definitions_account_for_every_number),
    };
    return RUN_TESTS(tests);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/game_write.h"

#include "base/csv.h"
#include "base/number.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Gambit takes only printable ASCII, with single spaces inside. */
static void clean_label(const char *label, rgl_buffer *clean)
{
    rgl_buffer_truncate(clean, 0);
    for (bool spaced = false; *label;) {
        const uint32_t character = rgl_utf8_next(&label);
        if (character > ' ' && spaced && clean->length)
            rgl_buffer_add(clean, " ");
        spaced = character <= ' ';
        if (!spaced)
            rgl_buffer_printf(clean, character < 0x7F ? "%c" : "U+%04X", character);
    }
}

static void write_quoted(FILE *stream, const char *text)
{
    fputs(" \"", stream);
    for (const char *at = text; *at; at++)
        fprintf(stream, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
    fputc('"', stream);
}

/* Labels in one list must differ, so with `used` a repeat gets a number. */
static void write_label(FILE *stream, const char *label, rgl_intern *used)
{
    rgl_buffer clean = {0};
    clean_label(label, &clean);
    const size_t count = used ? rgl_intern_count(used) : 0;
    while (used && !clean.failed &&
           (!clean.length || rgl_intern_add_text(used, clean.bytes) < count))
        rgl_buffer_printf(&clean, clean.length ? "~%zu" : "%zu", count + 1);
    write_quoted(stream, rgl_buffer_text(&clean));
    rgl_buffer_free(&clean);
}

static void write_actions(FILE *stream, const rgl_game *game, size_t state)
{
    rgl_intern used = {0};
    for (size_t a = 0; a < rgl_game_actions(game, state); a++)
        write_label(stream, rgl_game_action_name(game, state, a), &used);
    rgl_intern_free(&used);
}

static void write_prologue(FILE *stream, const char *kind, const rgl_game *game)
{
    fputs(kind, stream);
    write_label(stream, rgl_base_name(game->name), NULL);
    fputs(" {", stream);
    for (size_t player = 0; player < game->players; player++)
        fprintf(stream, " \"Player %zu\"", player + 1);
    fputs(" }\n", stream);
}

/* The continued fraction's first convergent that is this double exactly. 0 if none is small. */
static uint64_t denominator_of(double probability)
{
    double previous = 0, denominator = 1, rest = probability;
    while (denominator < 1e9) {
        if (round(probability * denominator) / denominator == probability)
            return (uint64_t)denominator;
        rest = 1 / (rest - floor(rest));
        const double next = floor(rest) * denominator + previous;
        previous = denominator;
        denominator = next;
    }
    return 0;
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

/* Gambit adds probabilities exactly and wants exactly 1, and OpenSpiel reads only fractions of
 * small integers. So they are simple fractions if they can be, and otherwise decimals of which
 * the largest takes up the rounding. */
static void write_chance_moves(FILE *stream, const rgl_game *game, size_t node)
{
    const uint64_t most_simple = 1000000000, decimal = UINT64_C(100000000000000000);
    const size_t count = rgl_node_children(game, node);
    const rgl_outcome *outcomes = &game->outcomes.items[game->nodes.items[node].index];
    uint64_t denominator = 1, total = 0;
    size_t largest = 0;
    rgl_intern used = {0};
    for (size_t i = 0; i < count; i++) {
        const uint64_t own =
            denominator < most_simple ? denominator_of(outcomes[i].probability) : 0;
        denominator = own ? denominator / common_divisor(denominator, own) * own : most_simple;
        largest = outcomes[i].probability > outcomes[largest].probability ? i : largest;
    }
    if (denominator >= most_simple)
        denominator = decimal;
    for (size_t i = 0; i < count; i++)
        total +=
            i == largest ? 0 : (uint64_t)llround(outcomes[i].probability * (double)denominator);
    for (size_t i = 0; i < count; i++) {
        const uint64_t share =
            i == largest ? denominator - total
                         : (uint64_t)llround(outcomes[i].probability * (double)denominator);
        const char *label = rgl_game_label(game, outcomes[i].label);
        write_label(stream, label, &used);
        if (denominator == decimal)
            fprintf(stream, " %" PRIu64 ".%017" PRIu64, share / decimal, share % decimal);
        else
            fprintf(stream, " %" PRIu64 "/%" PRIu64, share, denominator);
    }
    rgl_intern_free(&used);
}

/* Gambit reads no plus sign in an exponent. */
static void write_payoff(FILE *stream, double payoff)
{
    const rgl_numeral numeral = rgl_exact(payoff);
    fputc(' ', stream);
    for (const char *at = numeral.text; *at; at++) {
        if (*at != '+')
            fputc(*at, stream);
    }
}

static void write_state(FILE *stream, const rgl_game *game, size_t state, bool verbatim)
{
    if (verbatim) {
        write_quoted(stream, rgl_game_state_name(game, state));
        fputs(" {", stream);
        for (size_t a = 0; a < rgl_game_actions(game, state); a++)
            write_quoted(stream, rgl_game_action_name(game, state, a));
    } else {
        write_label(stream, rgl_game_state_name(game, state), NULL);
        fputs(" {", stream);
        write_actions(stream, game, state);
    }
}

static bool write_efg(const rgl_game *game, bool verbatim, FILE *stream)
{
    size_t *numbers = rgl_allocate(game->states.count, sizeof *numbers),
           counts[RGL_MAX_PLAYERS] = {0}, chances = 0;
    if (!numbers)
        return false;
    for (size_t i = 0; i < game->states.count; i++)
        numbers[i] = ++counts[game->states.items[i].player];
    write_prologue(stream, "EFG 2 R", game);
    fputs("\"\"\n\n", stream);
    for (size_t i = 0; i < game->nodes.count; i++) {
        const rgl_node *node = &game->nodes.items[i];
        if (node->kind == RGL_TERMINAL) {
            fprintf(stream, "t \"\" %u \"\" {", node->index + 1);
            for (size_t player = 0; player < game->players; player++)
                write_payoff(stream, rgl_leaf_payoffs(game, i)[player]);
            fputs(" }\n", stream);
            continue;
        }
        if (node->kind == RGL_CHANCE) {
            fprintf(stream, "c \"\" %zu \"\" {", ++chances);
            write_chance_moves(stream, game, i);
        } else {
            const rgl_state *state = &game->states.items[node->index];
            fprintf(stream, "p \"\" %u %zu", state->player + 1, numbers[node->index]);
            write_state(stream, game, node->index, verbatim);
        }
        fputs(" } 0\n", stream);
    }
    free(numbers);
    return true;
}

bool rgl_write_efg(const rgl_game *game, FILE *stream)
{
    return write_efg(game, false, stream);
}

bool rgl_write_efg_verbatim(const rgl_game *game, FILE *stream)
{
    return write_efg(game, true, stream);
}

/* Each player's payoff for each profile, with the first player's action changing fastest. */
static double *list_profiles(const rgl_game *game, size_t *profiles)
{
    *profiles = 1;
    for (size_t state = 0; state < game->states.count; state++)
        *profiles *= rgl_game_actions(game, state);
    double *payoffs = rgl_allocate(*profiles * game->players, sizeof *payoffs);
    for (size_t i = 0; payoffs && i < game->entries; i++) {
        size_t place = 0;
        for (size_t player = game->players; player-- > 0;) {
            const rgl_state *state = &game->states.items[rgl_matrix_state(game, player)];
            place = place * state->width + game->entry_actions.items[i * game->players + player] -
                    state->first_action;
        }
        for (size_t player = 0; player < game->players; player++)
            payoffs[place * game->players + player] +=
                game->entry_payoffs.items[i * game->players + player];
    }
    return payoffs;
}

bool rgl_write_nfg(const rgl_game *game, FILE *stream)
{
    size_t profiles;
    double *payoffs = list_profiles(game, &profiles);
    if (!payoffs)
        return false;
    write_prologue(stream, "NFG 1 R", game);
    for (size_t player = 0; player < game->players; player++) {
        fputs(player ? " {" : "{ {", stream);
        write_actions(stream, game, rgl_matrix_state(game, player));
        fputs(" }", stream);
    }
    fputs(" }\n\"\"\n", stream);
    for (size_t i = 0; i < profiles * game->players; i++) {
        fputs(i % game->players ? "" : "\n", stream);
        write_payoff(stream, payoffs[i]);
    }
    fputc('\n', stream);
    free(payoffs);
    return true;
}

bool rgl_write_matrix(const rgl_game *game, FILE *stream)
{
    const size_t down = rgl_matrix_state(game, 0), across = rgl_matrix_state(game, 1),
                 rows = rgl_game_actions(game, down);
    size_t profiles;
    double *payoffs = list_profiles(game, &profiles);
    rgl_buffer text = {0};
    for (size_t row = 0; payoffs && row <= rows; row++) {
        rgl_csv_add_text(&text, row ? rgl_game_action_name(game, down, row - 1) : "");
        for (size_t column = 0; column < profiles / rows; column++) {
            rgl_buffer_add(&text, ",");
            const double *cell = &payoffs[2 * (column * rows + row - (row > 0))];
            if (!row)
                rgl_csv_add_text(&text, rgl_game_action_name(game, across, column));
            else if (game->constant_sum && game->payoff_sum == 0)
                rgl_buffer_add(&text, rgl_exact(cell[0]).text);
            else
                rgl_buffer_printf(&text, "\"(%s, %s)\"", rgl_exact(cell[0]).text,
                                  rgl_exact(cell[1]).text);
        }
        rgl_buffer_add(&text, "\n");
    }
    const bool ok = payoffs && !text.failed;
    fputs(rgl_buffer_text(&text), stream);
    rgl_buffer_free(&text);
    free(payoffs);
    return ok;
}

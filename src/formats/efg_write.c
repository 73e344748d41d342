// SPDX-License-Identifier: GPL-3.0-or-later
// Writes a game as a Gambit extensive-form file.
#include "config.h"

#include "formats/efg_write.h"

#include "base/number.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static void write_label(FILE *stream, const char *label)
{
    fputs(" \"", stream);
    for (; *label; label++) {
        if (*label == '"' || *label == '\\')
            fputc('\\', stream);
        fputc((unsigned char)*label < ' ' ? ' ' : *label, stream);
    }
    fputc('"', stream);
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
        write_label(stream, *label ? label : rgl_grouped(i + 1).text);
        if (denominator == decimal)
            fprintf(stream, " %" PRIu64 ".%017" PRIu64, share / decimal, share % decimal);
        else
            fprintf(stream, " %" PRIu64 "/%" PRIu64, share, denominator);
    }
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

bool rgl_write_efg(const rgl_game *game, FILE *stream)
{
    size_t *numbers = rgl_allocate(game->states.count, sizeof *numbers),
           counts[RGL_MAX_PLAYERS] = {0}, chances = 0;
    if (!numbers)
        return false;
    for (size_t i = 0; i < game->states.count; i++)
        numbers[i] = ++counts[game->states.items[i].player];
    fputs("EFG 2 R", stream);
    write_label(stream, rgl_base_name(game->name));
    fputs(" {", stream);
    for (size_t player = 0; player < game->players; player++)
        fprintf(stream, " \"Player %zu\"", player + 1);
    fputs(" }\n\"\"\n\n", stream);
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
            write_label(stream, rgl_game_state_name(game, node->index));
            fputs(" {", stream);
            for (size_t a = 0; a < state->width; a++)
                write_label(stream, rgl_game_action_name(game, node->index, a));
        }
        fputs(" } 0\n", stream);
    }
    free(numbers);
    return true;
}

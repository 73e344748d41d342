// SPDX-License-Identifier: GPL-3.0-or-later
// Gambit's extensive-form files.
#include "config.h"

#include "base/text.h"
#include "formats/games/gambit_tokens.h"
#include "game/builder_states.h"
#include "game/builder_tree.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct span {
    size_t first, count;
} span;

typedef struct payoffs {
    double payoff[RGL_MAX_PLAYERS];
} payoffs;

/* A number's description may be left out on repeat, so each kind has a table of those seen. */
typedef struct efg {
    rgl_tokens in;
    rgl_builder *builder;
    rgl_intern set_numbers, chance_numbers, outcome_numbers;
    RGL_ARRAY(span) chance_sets;
    RGL_ARRAY(const char *) chance_labels;
    RGL_ARRAY(double) chance_probabilities;
    RGL_ARRAY(double) outcomes; /* by outcome, then by player */
    RGL_ARRAY(payoffs) earned;  /* by depth: the outcomes on the path, added up */
} efg;

static bool no_memory(const efg *file)
{
    return rgl_builder_fail(file->builder, "out of memory");
}

static bool read_outcome(efg *file, payoffs *outcome)
{
    const uint64_t number = rgl_take_whole(&file->in, "an outcome number");
    rgl_optional_string(&file->in);
    const bool described = rgl_accept(&file->in, '{');
    const size_t players = file->builder->game->players;
    *outcome = (payoffs){{0}};
    if (described)
        rgl_take_outcome(&file->in, outcome->payoff);
    if (number == 0 || !rgl_tokens_ok(&file->in))
        return rgl_tokens_ok(&file->in); /* payoffs given with a 0 count all the same */
    const uint32_t index = rgl_intern_add(&file->outcome_numbers, &number, sizeof number);
    if (index >= file->outcomes.count / players) {
        if (!described && !rgl_peek(&file->in))
            return rgl_unexpected(&file->in, "the payoffs");
        if (!described)
            return rgl_builder_fail(
                file->builder, "outcome %" PRIu64 " is used before its payoffs are given", number);
        bool ok = index != RGL_NONE;
        for (size_t player = 0; player < players; player++)
            ok = ok && RGL_PUSH(file->outcomes, outcome->payoff[player]);
        return ok || no_memory(file);
    }
    const double *known = &file->outcomes.items[index * players];
    if (described && memcmp(known, outcome->payoff, players * sizeof *known) != 0)
        return rgl_builder_fail(
            file->builder, "outcome %" PRIu64 " has other payoffs here than where it first appears",
            number);
    memcpy(outcome->payoff, known, players * sizeof *known);
    return true;
}

static bool read_earnings(efg *file, size_t depth, payoffs *total)
{
    if (!read_outcome(file, total))
        return false;
    for (size_t player = 0; depth && player < file->builder->game->players; player++)
        total->payoff[player] += file->earned.items[depth - 1].payoff[player];
    file->earned.count = depth;
    return RGL_PUSH(file->earned, *total) || no_memory(file);
}

static bool lacks_actions(efg *file, uint64_t number)
{
    if (!rgl_peek(&file->in))
        return rgl_unexpected(&file->in, "the actions");
    return rgl_builder_fail(
        file->builder, "information set %" PRIu64 " is used before its actions are given", number);
}

static bool read_decision(efg *file)
{
    rgl_tokens *in = &file->in;
    uint64_t key[2];
    key[0] = rgl_take_whole(in, "a player number");
    key[1] = rgl_take_whole(in, "an information set number");
    if (!rgl_builder_check_player(file->builder, (double)key[0]))
        return false;
    const char *label = rgl_optional_string(in);
    const bool described = rgl_accept(in, '{');
    in->labels.count = 0;
    const size_t count = described ? rgl_take_labels(in, "an action's label in quotes") : 0;
    const uint32_t state = rgl_intern_add(&file->set_numbers, key, sizeof key);
    if (!rgl_tokens_ok(in) || state == RGL_NONE)
        return no_memory(file);
    if (state < file->builder->game->states.count) {
        if (described)
            rgl_builder_check_actions(file->builder, state, count, in->labels.items);
    } else if (described) {
        char numbered[48];
        snprintf(numbered, sizeof numbered, "p%" PRIu64 ":%" PRIu64, key[0], key[1]);
        rgl_builder_add_state(file->builder, key[0] - 1, *label ? label : numbered, count,
                              in->labels.items);
        rgl_builder_describe(file->builder, "player %" PRIu64 ", information set %" PRIu64, key[0],
                             key[1]);
    } else {
        return lacks_actions(file, key[1]);
    }
    return rgl_builder_visit(file->builder, state);
}

static span read_chance_moves(efg *file)
{
    span moves = {file->chance_labels.count, 0};
    for (; rgl_tokens_ok(&file->in) && !rgl_accept(&file->in, '}'); moves.count++) {
        const char *label = rgl_take_string(&file->in, "an action's label in quotes");
        const double probability = rgl_take_number(&file->in, "a probability");
        if (!RGL_PUSH(file->chance_labels, label) ||
            !RGL_PUSH(file->chance_probabilities, probability))
            no_memory(file);
    }
    return moves;
}

static bool read_chance(efg *file)
{
    const uint64_t number = rgl_take_whole(&file->in, "an information set number");
    rgl_optional_string(&file->in);
    const bool described = rgl_accept(&file->in, '{');
    span moves = described ? read_chance_moves(file) : (span){0};
    const uint32_t index = rgl_intern_add(&file->chance_numbers, &number, sizeof number);
    if (!rgl_tokens_ok(&file->in) || index == RGL_NONE)
        return no_memory(file);
    if (index < file->chance_sets.count && !described)
        moves = file->chance_sets.items[index];
    else if (!described)
        return lacks_actions(file, number);
    else if (index >= file->chance_sets.count && !RGL_PUSH(file->chance_sets, moves))
        return no_memory(file);
    if (!moves.count)
        return rgl_builder_fail(file->builder, "a chance node has no outcomes");
    return rgl_builder_chance(file->builder, moves.count, &file->chance_labels.items[moves.first],
                              &file->chance_probabilities.items[moves.first]);
}

static bool read_node(efg *file)
{
    const char kind = rgl_peek(&file->in);
    if (!kind || !strchr("pct", kind) || !strchr(" \t\n\"", file->in.at[1]))
        return rgl_unexpected(&file->in, "a node (p, c or t)");
    file->in.at++;
    const size_t depth = file->builder->path.count, line = file->in.source->line;
    rgl_take_string(&file->in, "the node's label in quotes");
    payoffs total;
    if (kind != 't')
        return (kind == 'p' ? read_decision(file) : read_chance(file)) &&
               read_earnings(file, depth, &total);
    if (!read_earnings(file, depth, &total))
        return false;
    if (rgl_builder_payoffs(file->builder, file->builder->game->players, total.payoff))
        return true;
    file->in.source->line = line; /* looking for an optional token may have left it */
    return false;
}

/* Files have a node to a line, so one that is too large can be refused before it costs memory. */
static size_t count_lines_of_nodes(const char *text)
{
    size_t nodes = 0;
    while ((text = strchr(text, '\n'))) {
        text += strspn(text, " \t\n");
        nodes += *text && strchr("pct", *text) && rgl_starts_with(text + 1, " \"");
    }
    return nodes;
}

static bool read_game(rgl_source *source)
{
    const size_t nodes = count_lines_of_nodes(source->text);
    efg file = {.in = {.source = source, .at = source->text}, .builder = source->builder};
    bool ok = rgl_take_prologue(&file.in, 2) && rgl_builder_check_nodes(file.builder, nodes);
    rgl_optional_string(&file.in);
    while (ok && !rgl_builder_tree_complete(file.builder))
        ok = read_node(&file);
    ok = ok && rgl_expect_end(&file.in);
    rgl_intern_free(&file.set_numbers);
    rgl_intern_free(&file.chance_numbers);
    rgl_intern_free(&file.outcome_numbers);
    free(file.in.labels.items);
    free(file.chance_sets.items);
    free(file.chance_labels.items);
    free(file.chance_probabilities.items);
    free(file.outcomes.items);
    free(file.earned.items);
    return ok;
}

static bool recognizes(const char *line)
{
    return rgl_starts_prologue(line, "EFG");
}

const rgl_format rgl_efg = {recognizes, read_game};

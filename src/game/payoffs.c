// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/payoffs.h"

#include "game/game.h"

#include <stdlib.h>
#include <string.h>

typedef struct open_strip {
    double payoffs[RGL_LINE];
    uint32_t column;
} open_strip;

typedef struct packer {
    const rgl_game *game;
    size_t player;
    rgl_payoff_matrix *matrix;
    const uint32_t *columns;            /* by entry; NULL with two players */
    uint32_t *first_entry, *next_entry; /* a linked list of entries for each row */
    uint32_t *strip_of_column;          /* in `strips`, plus 1 */
    RGL_ARRAY(open_strip) strips;       /* of the panel in hand */
    rgl_intern patterns;
    const rgl_progress *progress;
    bool stopped;
} packer;

static size_t entry_sequence(const packer *pack, size_t entry, size_t player)
{
    return rgl_action_sequence(
        pack->game, player, pack->game->entry_actions.items[entry * pack->game->players + player]);
}

static size_t entry_column(const packer *pack, size_t entry)
{
    return pack->columns ? pack->columns[entry] : entry_sequence(pack, entry, 1 - pack->player);
}

static double entry_payoff(const packer *pack, size_t entry)
{
    return pack->game->entry_payoffs.items[entry * pack->game->players + pack->player];
}

/* A row joins the panel in hand unless it would only add strips of its own. */
static bool row_fits(const packer *pack, size_t row)
{
    bool shares = !pack->strips.count || pack->first_entry[row] == RGL_NONE;
    for (uint32_t i = pack->first_entry[row]; !shares && i != RGL_NONE; i = pack->next_entry[i])
        shares = pack->strip_of_column[entry_column(pack, i)] != 0;
    return shares;
}

static bool add_row(packer *pack, size_t row, size_t place)
{
    for (uint32_t i = pack->first_entry[row]; i != RGL_NONE; i = pack->next_entry[i]) {
        const size_t column = entry_column(pack, i);
        if (!pack->strip_of_column[column]) {
            if (!RGL_PUSH(pack->strips, (open_strip){.column = (uint32_t)column}))
                return false;
            pack->strip_of_column[column] = (uint32_t)pack->strips.count;
        }
        open_strip *strip = &pack->strips.items[pack->strip_of_column[column] - 1];
        strip->payoffs[place] += entry_payoff(pack, i);
    }
    return true;
}

static int compare_columns(const void *left, const void *right)
{
    const rgl_strip *a = left, *b = right;
    return RGL_ORDER(a->column, b->column);
}

static bool close_panel(packer *pack, size_t first_row)
{
    const rgl_panel panel = {(uint32_t)first_row, (uint32_t)pack->matrix->strips.count};
    for (size_t i = 0; i < pack->strips.count; i++) {
        const open_strip *open = &pack->strips.items[i];
        const uint32_t pattern =
            rgl_intern_add(&pack->patterns, open->payoffs, sizeof open->payoffs);
        const rgl_strip strip = {open->column, pattern * RGL_LINE};
        if (pattern == RGL_NONE || !RGL_PUSH(pack->matrix->strips, strip))
            return false;
        pack->strip_of_column[open->column] = 0;
    }
    if (pack->strips.count > 1)
        qsort(&pack->matrix->strips.items[panel.first_strip], pack->strips.count, sizeof(rgl_strip),
              compare_columns);
    pack->strips.count = 0;
    return RGL_PUSH(pack->matrix->panels, panel);
}

static bool pack_all(packer *pack)
{
    const rgl_side *side = &pack->game->sides[pack->player];
    const size_t end = side->end - RGL_LINE;
    for (size_t row = side->root; row < end; row++)
        pack->first_entry[row] = RGL_NONE;
    for (size_t i = pack->game->entries; i-- > 0;) {
        uint32_t *first = &pack->first_entry[entry_sequence(pack, i, pack->player)];
        pack->next_entry[i] = *first;
        if (entry_payoff(pack, i) != 0)
            *first = (uint32_t)i;
    }
    for (size_t row = side->root; row < end;) {
        const size_t first_row = row;
        for (; row < end && row < first_row + RGL_LINE && row_fits(pack, row); row++) {
            if (!add_row(pack, row, row - first_row))
                return false;
        }
        pack->stopped = pack->matrix->panels.count % 64 == 0 &&
                        !rgl_progress_report(pack->progress, "loading", 0, NULL);
        if (pack->stopped || !close_panel(pack, first_row))
            return false;
    }
    if (!close_panel(pack, end) || !RGL_RESERVE(pack->matrix->strips, 1))
        return false;
    const size_t count = rgl_intern_count(&pack->patterns);
    double *patterns = pack->matrix->patterns = rgl_allocate_doubles(count * RGL_LINE);
    for (size_t i = 0; patterns && i < count; i++)
        memcpy(&patterns[i * RGL_LINE], rgl_intern_key(&pack->patterns, i),
               RGL_LINE * sizeof *patterns);
    return patterns != NULL;
}

static bool list_by_column(const packer *pack)
{
    rgl_payoff_matrix *matrix = pack->matrix;
    uint32_t *next = pack->strip_of_column, start = 0;
    for (size_t i = 0; i < matrix->strips.count; i++)
        next[matrix->strips.items[i].column]++;

    uint32_t *starts = matrix->column_starts =
        rgl_allocate(matrix->end_column - matrix->first_column + 1, sizeof *starts);
    for (size_t column = matrix->first_column; starts && column < matrix->end_column; column++) {
        *++starts = start + next[column];
        next[column] = start;
        start = *starts;
    }
    matrix->by_column = rgl_allocate(start, sizeof *matrix->by_column);
    for (size_t p = 0; starts && matrix->by_column && p + 1 < matrix->panels.count; p++) {
        const rgl_panel *panel = &matrix->panels.items[p];
        for (size_t i = panel[0].first_strip; i < panel[1].first_strip; i++) {
            const rgl_strip *strip = &matrix->strips.items[i];
            matrix->by_column[next[strip->column]++] =
                (rgl_placed_strip){panel->first_row, strip->pattern};
        }
    }
    return starts && matrix->by_column;
}

bool rgl_pack_payoffs(rgl_game *game, size_t player, const uint32_t *columns,
                      const rgl_progress *progress, rgl_error *error)
{
    rgl_side *side = &game->sides[player];
    side->payoffs.first_column = columns ? 0 : game->sides[1 - player].root;
    side->payoffs.end_column =
        columns ? rgl_round_up(side->others.count, RGL_LINE) : game->sides[1 - player].end;
    packer pack = {
        .game = game,
        .player = player,
        .progress = progress,
        .matrix = &side->payoffs,
        .columns = columns,
        .first_entry = rgl_allocate(game->sequences, sizeof(uint32_t)),
        .next_entry = rgl_allocate(game->entries, sizeof(uint32_t)),
        .strip_of_column = rgl_allocate(side->payoffs.end_column, sizeof(uint32_t)),
    };
    const bool ok = pack.first_entry && pack.next_entry && pack.strip_of_column &&
                    pack_all(&pack) && list_by_column(&pack);
    free(pack.first_entry);
    free(pack.next_entry);
    free(pack.strip_of_column);
    free(pack.strips.items);
    rgl_intern_free(&pack.patterns);
    return ok || RGL_FAIL(error, pack.stopped ? "interrupted" : "out of memory");
}

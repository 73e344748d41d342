// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/sweeping/left_out.h"

#include "learn/stepping.h"
#include "shell/output.h"

#include <stdlib.h>

enum { NAMED_FOR_PEOPLE = 12 };

static bool asks_the_same(const grid_run *a, const grid_run *b)
{
    rgl_settings reseeded = a->settings;
    reseeded.seed = b->settings.seed;
    return a->game == b->game && a->settings.samples == b->settings.samples &&
           a->settings.sampling == b->settings.sampling && rgl_same_model(&reseeded, &b->settings);
}

void leave_out_unsuited(grid *plan, const rgl_game *const games[])
{
    const grid_run *tried = NULL;
    for (size_t i = 0; i < plan->runs.count; i++) {
        grid_run *planned = &plan->runs.items[i];
        if (planned->obstacle)
            continue;
        if (tried && asks_the_same(tried, planned)) {
            planned->obstacle = tried->obstacle;
            continue;
        }
        rgl_error why;
        if (!rgl_can_start(games[planned->game], &planned->settings, &why))
            grid_leave_out(plan, i, why.message);

        tried = planned;
    }
}

static rgl_phrase describe_cell(const grid *plan, const grid_run *planned)
{
    const setting_mask varied = grid_varied(plan) & ~setting_bit("seed");
    const rgl_phrase settings = describe_settings(&planned->settings, varied);
    rgl_phrase label = {""};
    if (plan->games.count > 1 || !*settings.text)
        label = rgl_phrase_of("%s", plan->games.items[planned->game]);
    rgl_phrase_join(&label, " · ", settings.text);
    return label;
}

static void name_obstacle(shell *sh, const grid *plan, size_t obstacle)
{
    const char *reason = rgl_intern_key(&plan->obstacles, obstacle - 1);
    table records = new_table(sh, "left_out");
    rgl_intern cells = {0}; /* each once, whatever its seeds */
    size_t count = 0;
    for (size_t i = 0; i < plan->runs.count; i++) {
        const grid_run *planned = &plan->runs.items[i];
        if (planned->obstacle != obstacle)
            continue;
        count++;
        rgl_intern_add_text(&cells, describe_cell(plan, planned).text);
        if (sh->format != FORMAT_JSON)
            continue;
        put_whole(&records, "run", NULL, i + 1);
        put_word(&records, "game", NULL, plan->games.items[planned->game]);
        put_word(&records, "reason", NULL, reason);
        put_settings(&records, &planned->settings, true);
        end_row(&records);
    }
    const size_t all = rgl_intern_count(&cells),
                 named = sh->host.interactive ? rgl_min_size(all, NAMED_FOR_PEOPLE) : all;
    rgl_buffer names = {0};
    for (size_t i = 0; i < named; i++)
        rgl_buffer_join(&names, "; ", rgl_intern_key(&cells, i));
    if (named < all)
        rgl_buffer_printf(&names, "; and %zu more", all - named);
    char *note =
        format_text("%zu of the sweep's %zu runs %s left out (%s): %s.", count, plan->runs.count,
                    count == 1 ? "is" : "are", rgl_buffer_text(&names), reason);
    say_anyway(sh, note);
    print_table(sh, &records);
    free(note);
    rgl_buffer_free(&names);
    rgl_intern_free(&cells);
}

void name_left_out(shell *sh, const grid *plan, size_t first)
{
    for (size_t i = first; i < rgl_intern_count(&plan->obstacles); i++)
        name_obstacle(sh, plan, i + 1);
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/groups.h"

#include <stdlib.h>
#include <string.h>

static void select_once(rgl_selection *chosen, size_t index, uint32_t bins)
{
    for (size_t i = 0; i < chosen->count; i++) {
        if (chosen->items[i] == index && chosen->bins[i] == bins)
            return;
    }
    chosen->bins[chosen->count] = bins;
    chosen->items[chosen->count++] = (uint32_t)index;
}

bool rgl_select_attributes(const rgl_game *game, size_t known, const char *formula, size_t length,
                           rgl_selection *chosen, rgl_error *error)
{
    chosen->count = 0;
    for (size_t i = 0; !*formula && i < known; i++) {
        if (!rgl_attribute_is_hidden(game->attributes.items, known, i))
            select_once(chosen, i, 0);
    }
    rgl_phrase names = rgl_phrase_of("%.*s", (int)rgl_min_size(length, RGL_FORMULA_BYTES), formula);
    size_t index;
    for (char *rest, *name = strtok_r(names.text, "+*", &rest); name;
         name = strtok_r(NULL, "+*", &rest)) {
        if (strcmp(name, "1") == 0)
            continue;
        char *comma = strchr(name, ','); /* in bin(card,30) */
        const uint32_t bins = comma ? (uint32_t)strtoul(comma + 1, NULL, 10) : 0;
        if (comma) {
            *comma = '\0';
            name += strlen("bin(");
        }
        if (!rgl_match_attribute(game->attributes.items, known, name, &index, error))
            return false;
        if (bins && !game->attributes.items[index].numeric)
            return RGL_FAIL(error, "bin needs a numeric attribute, and %s is categorical", name);
        select_once(chosen, index, bins);
    }
    return true;
}

bool rgl_group_states(const rgl_game *game, const rgl_selection *chosen, size_t count,
                      const uint32_t states[], uint32_t groups[], size_t *group_count)
{
    rgl_intern seen = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        uint32_t levels[RGL_MAX_ATTRIBUTES];
        for (size_t k = 0; k < chosen->count; k++)
            levels[k] = rgl_selected_level(&game->attributes, chosen, k, states[i]);
        groups[i] = rgl_intern_add(&seen, levels, chosen->count * sizeof *levels);
        ok = groups[i] != RGL_NONE;
    }
    *group_count = rgl_intern_count(&seen);
    rgl_intern_free(&seen);
    return ok;
}

void rgl_describe_group(const rgl_game *game, const rgl_selection *chosen, size_t state,
                        rgl_buffer *text)
{
    for (size_t k = 0; k < chosen->count; k++) {
        const rgl_attribute *attribute = &game->attributes.items[chosen->items[k]];
        rgl_buffer_printf(text, "%s%s=", k ? " " : "", attribute->name);
        if (chosen->bins[k])
            rgl_name_binned(attribute, chosen->bins[k], state, text);
        else
            rgl_buffer_add(text, rgl_state_attribute(game, chosen->items[k], state).text);
    }
    rgl_buffer_add(text, chosen->count ? "" : "every state");
}

static bool add_term(rgl_regression *regression, const rgl_game *game, const rgl_selection *chosen,
                     size_t term)
{
    rgl_codes *features = &regression->features;
    uint32_t *groups = rgl_allocate(features->rows, sizeof *groups);
    size_t count = 0;
    const bool ok = groups && rgl_group_states(game, chosen, features->rows, regression->states,
                                               groups, &count);
    for (size_t row = 0; ok && row < features->rows; row++)
        features->codes[row * features->partitions + term] =
            (uint32_t)(2 * (regression->columns + groups[row]));
    regression->columns += count;
    free(groups);
    return ok;
}

bool rgl_apply_formula(const rgl_regressions *list, const rgl_game *game,
                       const rgl_settings *settings, rgl_error *error)
{
    size_t terms = 1;
    for (const char *at = settings->features; *at; at++)
        terms += *at == '+';
    for (size_t i = 0; i < list->count; i++) {
        rgl_codes *features = &list->items[i].features;
        features->partitions = terms;
        if (!(features->codes = rgl_allocate(features->rows * terms, sizeof *features->codes)))
            return RGL_NO_MEMORY(error);
    }
    const char *text = settings->features;
    for (size_t term = 0; term < terms; term++, text += strcspn(text, "+") + 1) {
        rgl_selection chosen;
        if (!rgl_select_attributes(game, settings->attributes, text, strcspn(text, "+"), &chosen,
                                   error))
            return false;
        for (size_t i = 0; i < list->count; i++) {
            if (!add_term(&list->items[i], game, &chosen, term))
                return RGL_NO_MEMORY(error);
        }
    }
    return true;
}

/* Lists the levels of one more varying attribute that occur, and gives each cell its own. */
static bool add_inputs(rgl_cells *cells, const rgl_regression *regression, const rgl_game *game,
                       size_t k)
{
    const uint32_t index = cells->varying.items[k];
    const rgl_attribute *attribute = &game->attributes.items[index];
    uint32_t *input_of = rgl_allocate(attribute->numbers.count, sizeof *input_of);
    bool ok = input_of != NULL;
    for (size_t row = 0; ok && row < regression->features.rows; row++)
        input_of[rgl_binned_level(attribute, cells->varying.bins[k], regression->states[row])] = 1;
    for (uint32_t level = 0; ok && level < attribute->numbers.count; level++) {
        ok = !input_of[level] || RGL_PUSH(cells->inputs, ((rgl_input){index, level}));
        input_of[level] = (uint32_t)cells->inputs.count - 1;
    }
    for (size_t row = 0; ok && row < regression->features.rows; row++)
        cells->inputs_of[cells->of_row[row] * cells->varying.count + k] =
            input_of[rgl_binned_level(attribute, cells->varying.bins[k], regression->states[row])];
    cells->first_input[k + 1] = (uint32_t)cells->inputs.count;
    free(input_of);
    return ok;
}

static bool find_cells(rgl_cells *cells, const rgl_regression *regression, const rgl_game *game,
                       const rgl_selection *chosen)
{
    const size_t rows = regression->features.rows;
    for (size_t k = 0; k < chosen->count; k++) {
        const uint32_t first =
            rgl_selected_level(&game->attributes, chosen, k, regression->states[0]);
        size_t row = 1;
        while (row < rows &&
               rgl_selected_level(&game->attributes, chosen, k, regression->states[row]) == first)
            row++;
        if (row < rows)
            select_once(&cells->varying, chosen->items[k], chosen->bins[k]);
    }
    cells->of_row = rgl_allocate(rows, sizeof *cells->of_row);
    if (!cells->of_row || !rgl_group_states(game, &cells->varying, rows, regression->states,
                                            cells->of_row, &cells->count))
        return false;
    cells->sizes = rgl_allocate(cells->count, sizeof *cells->sizes);
    cells->inputs_of = rgl_allocate(cells->count * cells->varying.count, sizeof *cells->inputs_of);
    bool ok = cells->sizes && cells->inputs_of;
    for (size_t row = 0; ok && row < rows; row++)
        cells->sizes[cells->of_row[row]] += !rgl_row_is_held_out(regression, row);
    for (size_t k = 0; ok && k < cells->varying.count; k++)
        ok = add_inputs(cells, regression, game, k);
    return ok;
}

static void leave_out_unseen(rgl_selection *chosen, const rgl_settings *settings)
{
    size_t kept = 0;
    for (size_t k = 0; !*settings->features && k < chosen->count; k++) {
        if (chosen->items[k] + 1 != settings->unseen)
            chosen->items[kept++] = chosen->items[k];
    }
    chosen->count = *settings->features ? chosen->count : kept;
}

bool rgl_find_cells(const rgl_regressions *list, const rgl_game *game, const rgl_settings *settings,
                    rgl_cells **cells, rgl_error *error)
{
    rgl_selection chosen;
    if (!settings->attributes)
        return RGL_FAIL(error, "trees and networks need attributes, and this game has none until "
                               "'attributes FILE' adds some");
    if (!rgl_select_attributes(game, settings->attributes, settings->features, SIZE_MAX, &chosen,
                               error))
        return false;
    leave_out_unseen(&chosen, settings);
    bool ok = (*cells = rgl_allocate(list->count, sizeof **cells)) != NULL;
    for (size_t i = 0; ok && i < list->count; i++)
        ok = find_cells(&(*cells)[i], &list->items[i], game, &chosen);
    return ok || RGL_NO_MEMORY(error);
}

void rgl_free_cells(rgl_cells *cells, size_t count)
{
    for (size_t i = 0; cells && i < count; i++) {
        free(cells[i].of_row);
        free(cells[i].sizes);
        free(cells[i].inputs_of);
        free(cells[i].inputs.items);
    }
    free(cells);
}

void rgl_sum_cells(const rgl_cells *cells, const rgl_regression *regression, const double *target,
                   double *sums)
{
    memset(sums, 0, cells->count * sizeof *sums);
    for (size_t row = 0; row < regression->features.rows; row++)
        sums[cells->of_row[row]] += target[regression->targets[row]];
}

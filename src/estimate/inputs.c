// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/inputs.h"

#include <float.h>

static size_t count_columns(const rgl_attribute *attribute)
{
    return attribute->numeric ? 1 : attribute->numbers.count;
}

size_t rgl_count_inputs(const rgl_game *game, const rgl_selection *chosen)
{
    size_t count = 0;
    for (size_t k = 0; k < chosen->count; k++)
        count += count_columns(&game->attributes.items[chosen->items[k]]);
    return count;
}

void rgl_name_inputs(const rgl_game *game, const rgl_selection *chosen, rgl_buffer *names)
{
    for (size_t k = 0; k < chosen->count; k++) {
        const rgl_attribute *attribute = &game->attributes.items[chosen->items[k]];
        for (size_t column = 0; column < count_columns(attribute); column++) {
            if (chosen->bins[k])
                rgl_buffer_printf(names, "bin(%s,%u)", attribute->name, chosen->bins[k]);
            else if (attribute->numeric)
                rgl_buffer_add(names, attribute->name);
            else
                rgl_buffer_printf(names, "%s=%s", attribute->name,
                                  rgl_intern_key(&attribute->levels, column));
            rgl_buffer_append(names, "", 1);
        }
    }
}

/* "none" lies below every value, by far more than a regression could bear. It becomes 1 less. */
static double number_at(const rgl_attribute *attribute, uint32_t bins, size_t state)
{
    const rgl_scale scale = rgl_scale_of(attribute);
    const double number = attribute->numbers.items[attribute->of_state.items[state]];
    if (number == -DBL_MAX)
        return bins || scale.least == -DBL_MAX ? 0 : scale.least - 1;
    return bins ? rgl_bin_of(&scale, bins, number) : number;
}

void rgl_fill_inputs(const rgl_game *game, const rgl_selection *chosen, size_t state, double *row)
{
    for (size_t k = 0; k < chosen->count; k++) {
        const rgl_attribute *attribute = &game->attributes.items[chosen->items[k]];
        if (attribute->numeric)
            row[0] = number_at(attribute, chosen->bins[k], state);
        else
            row[attribute->of_state.items[state]] = 1;
        row += count_columns(attribute);
    }
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/attributes.h"

#include "base/text.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

rgl_attribute rgl_attribute_named(const char *name)
{
    rgl_attribute attribute = {0};
    for (size_t length = 0; *name;) {
        const char *start = name;
        const uint32_t character = rgl_utf8_next(&name);
        const bool plain = character < 0x80
                               ? isalnum((int)character)
                               : character != RGL_BAD_CHARACTER && !rgl_is_control(character);
        const size_t bytes = plain ? (size_t)(name - start) : 1;
        if (length + bytes > RGL_MAX_ATTRIBUTE_NAME)
            break;
        memcpy(attribute.name + length, plain ? start : "_", bytes);
        length += bytes;
    }
    return attribute;
}

bool rgl_give_attribute(rgl_attribute *attribute, size_t state, const char *text, double number)
{
    const uint32_t level = rgl_intern_add_text(&attribute->levels, text);
    bool ok = level != RGL_NONE &&
              (level < attribute->numbers.count || RGL_PUSH(attribute->numbers, number));
    while (ok && attribute->of_state.count <= state)
        ok = RGL_PUSH(attribute->of_state, RGL_NONE);
    if (ok)
        attribute->of_state.items[state] = level;
    return ok;
}

typedef struct ranked_level {
    double number;
    uint32_t level;
} ranked_level;

static int compare_levels(const void *left, const void *right)
{
    const ranked_level *a = left, *b = right;
    return a->number != b->number ? RGL_ORDER(a->number, b->number) : RGL_ORDER(a->level, b->level);
}

static bool sort_levels(rgl_attribute *attribute)
{
    const size_t count = attribute->numbers.count;
    ranked_level *ranked = rgl_allocate(count, sizeof *ranked);
    uint32_t *place = rgl_allocate(count, sizeof *place);
    rgl_intern sorted = {0};
    bool ok = ranked && place;
    for (uint32_t level = 0; ok && level < count; level++)
        ranked[level] = (ranked_level){attribute->numbers.items[level], level};
    if (ok)
        qsort(ranked, count, sizeof *ranked, compare_levels);
    for (uint32_t i = 0; ok && i < count; i++) {
        place[ranked[i].level] = i;
        attribute->numbers.items[i] = ranked[i].number;
        ok = rgl_intern_add_text(&sorted, rgl_intern_key(&attribute->levels, ranked[i].level)) == i;
    }
    for (size_t state = 0; ok && state < attribute->of_state.count; state++)
        attribute->of_state.items[state] = place[attribute->of_state.items[state]];
    rgl_intern_free(&attribute->levels);
    attribute->levels = sorted;
    free(ranked);
    free(place);
    return ok;
}

bool rgl_settle_attribute(rgl_attribute *attribute, size_t states)
{
    for (size_t state = 0; state < states; state++) {
        const bool given =
            state < attribute->of_state.count && attribute->of_state.items[state] != RGL_NONE;
        if (!given && !rgl_give_attribute(attribute, state, "none", -DBL_MAX))
            return false;
    }
    attribute->numeric = true;
    for (size_t level = 0; level < attribute->numbers.count; level++)
        attribute->numeric &= !isnan(attribute->numbers.items[level]);
    return !attribute->numeric || sort_levels(attribute);
}

void rgl_free_attribute(rgl_attribute *attribute)
{
    rgl_intern_free(&attribute->levels);
    free(attribute->numbers.items);
    free(attribute->of_state.items);
}

rgl_scale rgl_scale_of(const rgl_attribute *attribute)
{
    const size_t count = attribute->numbers.count;
    const size_t first = count > 1 && strcmp(rgl_intern_key(&attribute->levels, 0), "none") == 0;
    return count ? (rgl_scale){attribute->numbers.items[first], attribute->numbers.items[count - 1]}
                 : (rgl_scale){0, 0};
}

/* How many levels lie before the state's bin, or with `further` before the next. */
static uint32_t levels_before(const rgl_attribute *attribute, uint32_t bins, size_t state,
                              bool further)
{
    const rgl_scale scale = rgl_scale_of(attribute);
    const double *numbers = attribute->numbers.items;
    const double bin =
        rgl_bin_of(&scale, bins, numbers[attribute->of_state.items[state]]) + further;
    size_t low = 0, high = attribute->numbers.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (rgl_bin_of(&scale, bins, numbers[middle]) < bin)
            low = middle + 1;
        else
            high = middle;
    }
    return (uint32_t)low;
}

uint32_t rgl_binned_level(const rgl_attribute *attribute, uint32_t bins, size_t state)
{
    return bins ? levels_before(attribute, bins, state, true) - 1
                : attribute->of_state.items[state];
}

void rgl_name_binned(const rgl_attribute *attribute, uint32_t bins, size_t state, rgl_buffer *text)
{
    const uint32_t high = rgl_binned_level(attribute, bins, state),
                   low = bins ? levels_before(attribute, bins, state, false) : high;
    if (low < high)
        rgl_buffer_printf(text, "%s..", rgl_intern_key(&attribute->levels, low));
    rgl_buffer_add(text, rgl_intern_key(&attribute->levels, high));
}

size_t rgl_find_attribute(const rgl_attribute *list, size_t count, const char *name)
{
    while (count-- > 0) {
        if (strcasecmp(list[count].name, name) == 0)
            return count;
    }
    return SIZE_MAX;
}

bool rgl_match_attribute(const rgl_attribute *list, size_t count, const char *name, size_t *index,
                         rgl_error *error)
{
    *index = rgl_find_attribute(list, count, name);
    if (*index != SIZE_MAX)
        return true;
    const char *names[RGL_MAX_ATTRIBUTES];
    size_t shown = 0;
    for (size_t i = 0; i < count; i++) {
        if (!rgl_attribute_is_hidden(list, count, i))
            names[shown++] = list[i].name;
    }
    if (!shown)
        return RGL_FAIL(
            error, "no attribute '%.60s': this game has none until 'attributes FILE' adds some",
            name);
    return RGL_FAIL(error, "this game has no attribute '%.60s'; choose %.300s", name,
                    rgl_list_words((rgl_words){names, shown, sizeof *names}).text);
}

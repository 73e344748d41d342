// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/rules.h"

#include "base/number.h"

#include <stdlib.h>

void rgl_rules_free(rgl_rules *rules)
{
    if (rules && rules->type->release)
        rules->type->release(rules);
    free(rules);
}

uint32_t rgl_draw_by_sums(const rgl_rules *rules, const rgl_position *at, double fraction)
{
    uint32_t possible = 0;
    double sum = 0;
    for (uint32_t move = 0; move < at->moves && sum <= fraction; move++) {
        const double probability = rules->type->chance(rules, at, move);
        possible = probability > 0 ? move : possible;
        sum += probability;
    }
    return possible;
}

void rgl_name_value(const rgl_rules *rules, size_t attribute, double value, rgl_buffer *text)
{
    const rgl_attribute_rule *rule = &rules->attributes[attribute];
    if (rule->has_none && value == 0)
        rgl_buffer_add(text, "none");
    else if (rule->name_value)
        rule->name_value(rules, value, text);
    else
        rgl_buffer_add(text, rgl_exact(value).text);
}

static int compare_numbers(const void *left, const void *right)
{
    return RGL_ORDER(*(const double *)left, *(const double *)right);
}

bool rgl_list_values(const rgl_rules *rules, size_t attribute, rgl_values *values)
{
    const rgl_attribute_rule *rule = &rules->attributes[attribute];
    *values = (rgl_values){(size_t)(rule->most - rule->least + 1), rule->least, NULL};
    if (!rule->list)
        return true;
    rgl_numbers all = {0};
    if (!rule->list(rules, &all) || !all.count) {
        free(all.items);
        return false;
    }
    qsort(all.items, all.count, sizeof *all.items, compare_numbers);
    *values = (rgl_values){1, all.items[0], all.items};
    for (size_t i = 1; i < all.count; i++) {
        if (all.items[i] != all.items[values->count - 1])
            all.items[values->count++] = all.items[i];
    }
    return true;
}

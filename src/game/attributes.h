// SPDX-License-Identifier: GPL-3.0-or-later
// Named facts about states, such as the card held. Features and pictures are made from them.
#ifndef REGRETLAB_GAME_ATTRIBUTES_H
#define REGRETLAB_GAME_ATTRIBUTES_H

#include <regretlab/attributes.h>

#include "base/intern.h"

enum { RGL_MAX_ATTRIBUTE_NAME = 40 };

/* Each value that occurs is a level. Once it is settled, a numeric attribute's levels rise. */
typedef struct rgl_attribute {
    char name[RGL_MAX_ATTRIBUTE_NAME + 1];
    bool numeric;
    rgl_intern levels;         /* their texts */
    RGL_ARRAY(double) numbers; /* by level; NaN for a category */
    RGL_ARRAY(uint32_t) of_state;
} rgl_attribute;

/* The list only grows, so a run can keep to the attributes that it began with. A later one hides
 * an earlier one of the same name. */
typedef RGL_ARRAY(rgl_attribute) rgl_attributes;

/* With _ for whatever could not be typed in a formula. */
rgl_attribute rgl_attribute_named(const char *name);
/* These two are false if memory runs out. */
bool rgl_give_attribute(rgl_attribute *attribute, size_t state, const char *text, double number);
/* A state that was given nothing gets "none", which is the lowest level. */
bool rgl_settle_attribute(rgl_attribute *attribute, size_t states);
void rgl_free_attribute(rgl_attribute *attribute);

/* The ends of a numeric attribute's values, without "none", which lies below. */
typedef struct rgl_scale {
    double least, most;
} rgl_scale;

rgl_scale rgl_scale_of(const rgl_attribute *attribute);

/* Of so many groups of equal width, from 1. "none" is 0. */
static inline double rgl_bin_of(const rgl_scale *scale, uint32_t bins, double value)
{
    if (value <= scale->least || value >= scale->most)
        return value < scale->least ? 0 : value == scale->least ? 1 : bins;
    const uint32_t below = (uint32_t)((value - scale->least) * bins / (scale->most - scale->least));
    return below < bins ? below + 1 : bins;
}

/* A state's level. With `bins`, that is the highest level of its bin. */
uint32_t rgl_binned_level(const rgl_attribute *attribute, uint32_t bins, size_t state);
/* Its value, or the range of its bin: 201..233. */
void rgl_name_binned(const rgl_attribute *attribute, uint32_t bins, size_t state, rgl_buffer *text);

/* Among the first `count`, in any case. SIZE_MAX if there is none. */
size_t rgl_find_attribute(const rgl_attribute *list, size_t count, const char *name);
/* The same, with an error that names the ones there are. */
bool rgl_match_attribute(const rgl_attribute *list, size_t count, const char *name, size_t *index,
                         rgl_error *error);

static inline bool rgl_attribute_is_hidden(const rgl_attribute *list, size_t count, size_t index)
{
    return rgl_find_attribute(list, count, list[index].name) != index;
}

static inline const char *rgl_attribute_text(const rgl_attribute *attribute, size_t state)
{
    return rgl_intern_key(&attribute->levels, attribute->of_state.items[state]);
}

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// Named facts about states, such as the card held. Features and pictures are made from them.
#ifndef REGRETLAB_GAME_ATTRIBUTES_H
#define REGRETLAB_GAME_ATTRIBUTES_H

#include "base/intern.h"

enum { RGL_MAX_ATTRIBUTES = 256, RGL_MAX_ATTRIBUTE_NAME = 40 };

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

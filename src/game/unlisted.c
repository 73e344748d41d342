// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/unlisted.h"

#include "game/public_states.h"

#include <stdlib.h>
#include <string.h>

rgl_position rgl_state_position(const rgl_public_tree *tree, size_t state)
{
    const rgl_public_state found = rgl_locate_state(tree, state);
    return rgl_holding(tree->rules, found.spot.at, found.hand);
}

const char *rgl_lasting_text(rgl_public_tree *tree, rgl_buffer *text)
{
    const char *kept = "";
    pthread_mutex_lock(&tree->naming);
    if (text->length && !text->failed && RGL_RESERVE(tree->copies, tree->copies.count + 1)) {
        const uint32_t number = rgl_intern_add_text(&tree->names, text->bytes);
        if (number == tree->copies.count) {
            tree->copies.items[tree->copies.count++] = text->bytes;
            text->bytes = NULL;
        }
        kept = number == RGL_NONE ? "" : tree->copies.items[number];
    }
    pthread_mutex_unlock(&tree->naming);
    rgl_buffer_free(text);
    return kept;
}

typedef struct wanted_state {
    const char *name;
    size_t state;
} wanted_state;

static bool is_another(void *context, size_t state, const char *name)
{
    wanted_state *wanted = context;
    if (strcmp(name, wanted->name) == 0)
        wanted->state = state;
    return wanted->state == SIZE_MAX;
}

bool rgl_find_unlisted_state(const rgl_public_tree *tree, const char *name, size_t *state)
{
    wanted_state wanted = {name, SIZE_MAX};
    rgl_visit_names(tree, name, 0, is_another, &wanted);
    if (wanted.state != SIZE_MAX)
        *state = wanted.state;
    return wanted.state != SIZE_MAX;
}

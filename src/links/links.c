// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "links/links.h"

extern const rgl_link_type rgl_poly_link, rgl_exp_link;

static const struct {
    const char *name;
    const rgl_link_type *type;
} links[] = {
    {"poly", &rgl_poly_link},
    {"exp", &rgl_exp_link},
};

rgl_words rgl_link_names(void)
{
    return RGL_NAMES(links, RGL_COUNT(links));
}

const rgl_link_type *rgl_link_type_at(size_t index)
{
    return links[index].type;
}

bool rgl_link_uses(const rgl_settings *settings, const rgl_setting *parameter)
{
    return rgl_lists(links[settings->link].type->parameters, parameter);
}

rgl_link rgl_link_of(const rgl_settings *settings)
{
    return (rgl_link){
        .type = links[settings->link].type,
        .p = settings->p,
        .temperature = settings->temperature,
        .sharpness = fmin(1 / settings->temperature, DBL_MAX),
    };
}

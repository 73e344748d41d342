// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "links/links.h"

#include <string.h>
#include <strings.h>

/* A name, another name or NULL, and the type. */
// clang-format off
#define LINKS(ROW) \
    ROW("poly", "relu", rgl_poly_link) \
    ROW("exp", "softmax", rgl_exp_link) \
    ROW("sparsemax", NULL, rgl_sparsemax_link) \
    /* a new row goes above this line */
// clang-format on

#define DECLARE(name, also, type) extern const rgl_link_type type;
LINKS(DECLARE)
extern const rgl_link_type rgl_typed_link, rgl_callback_link;

#define ENTRY(name, also, type) {name, also, &(type)},
static const struct {
    const char *name, *also;
    const rgl_link_type *type;
} links[] = {LINKS(ENTRY)};

rgl_words rgl_link_names(void)
{
    return RGL_NAMES(links, RGL_COUNT(links));
}

const rgl_link_type *rgl_link_type_at(size_t index)
{
    return links[index].type;
}

/* By a name or the start of one. A lone r is no start, but a formula. */
static bool find_link(const char *text, size_t *index)
{
    const char *names[2 * RGL_COUNT(links)];
    size_t meant[RGL_COUNT(names)], count = 0;
    for (size_t i = 0; i < RGL_COUNT(names); i++) {
        names[count] = i % 2 ? links[i / 2].also : links[i / 2].name;
        meant[count] = i / 2;
        count += names[count] != NULL;
    }
    if (strcasecmp(text, "r") == 0 ||
        !rgl_match_word((rgl_words){names, count, sizeof *names}, "link", text, index, NULL))
        return false;
    *index = meant[*index];
    return true;
}

bool rgl_parse_link(const char *text, rgl_settings *settings, rgl_error *error)
{
    size_t index = 0;
    rgl_expression formula = {0};
    rgl_error why;
    if (!find_link(text, &index) && !rgl_read_expression(text, RGL_VARIABLES, &formula, &why)) {
        if (text[strcspn(text, "()+-*/^<>=0123456789 ")])
            return RGL_FAIL(error, "link '%.60s' cannot be read: %s", text, why.message);
        return RGL_FAIL(error, "link must be %s, or a formula such as softplus(10*r), not '%.60s'",
                        rgl_list_words(rgl_link_names()).text, text);
    }
    settings->link = (uint32_t)index;
    settings->callbacks.link = NULL;
    memcpy(settings->typed.link, formula.text, sizeof formula.text);
    return true;
}

const rgl_link_type *rgl_link_type_of(const rgl_settings *settings)
{
    if (settings->callbacks.link)
        return &rgl_callback_link;
    return *settings->typed.link ? &rgl_typed_link : links[settings->link].type;
}

bool rgl_link_uses(const rgl_settings *settings, const rgl_setting *parameter)
{
    return rgl_lists(rgl_link_type_of(settings)->parameters, parameter) ||
           (parameter == &rgl_p && rgl_uses_variable(settings->typed.link, RGL_P)) ||
           (parameter == &rgl_temperature && rgl_uses_variable(settings->typed.link, RGL_TAU));
}

bool rgl_link_has_schedule(const rgl_settings *settings)
{
    return (*settings->typed.p && rgl_link_uses(settings, &rgl_p)) ||
           (*settings->typed.temperature && rgl_link_uses(settings, &rgl_temperature));
}

rgl_link rgl_link_of(const rgl_settings *settings, const rgl_expression *formula, double t)
{
    return (rgl_link){
        .type = rgl_link_type_of(settings),
        .formula = formula,
        .t = t,
        .p = settings->p,
        .temperature = settings->temperature,
        .sharpness = fmin(1 / settings->temperature, DBL_MAX),
        .callback = settings->callbacks.link,
        .context = settings->callbacks.link_context,
    };
}

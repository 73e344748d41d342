// SPDX-License-Identifier: GPL-3.0-or-later
// The list of links.
#ifndef REGRETLAB_LINKS_LINKS_H
#define REGRETLAB_LINKS_LINKS_H

#include "links/link.h"

/* The values of the setting `link`, beside a formula. */
rgl_words rgl_link_names(void);
const rgl_link_type *rgl_link_type_at(size_t index);
/* Sets the link to one of those, to another name for one, or to a formula. */
bool rgl_parse_link(const char *text, rgl_settings *settings, rgl_error *error);

const rgl_link_type *rgl_link_type_of(const rgl_settings *settings);
/* Whether the link that was set has this parameter. */
bool rgl_link_uses(const rgl_settings *settings, const rgl_setting *parameter);
/* Whether one of its parameters is a formula in t. */
bool rgl_link_has_schedule(const rgl_settings *settings);
/* At iteration t. A typed link needs `formula` to be read already, and to outlast it. */
rgl_link rgl_link_of(const rgl_settings *settings, const rgl_expression *formula, double t);

#endif

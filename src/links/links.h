// SPDX-License-Identifier: GPL-3.0-or-later
// The list of links.
#ifndef REGRETLAB_LINKS_LINKS_H
#define REGRETLAB_LINKS_LINKS_H

#include "links/link.h"

/* The values of the setting `link`. */
rgl_words rgl_link_names(void);
const rgl_link_type *rgl_link_type_at(size_t index);
/* Whether the link that was set has this parameter. */
bool rgl_link_uses(const rgl_settings *settings, const rgl_setting *parameter);
rgl_link rgl_link_of(const rgl_settings *settings);

#endif

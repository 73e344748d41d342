// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "game/listing.h"

#include "game/enumerate.h"

bool rgl_builder_rules(rgl_builder *builder, rgl_rules *rules, double histories)
{
    (void)histories;
    const bool ok =
        rules ? rgl_enumerate(builder, rules) : rgl_builder_fail(builder, "out of memory");
    rgl_rules_free(rules);
    return ok;
}

// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/store.h"

#include <math.h>
#include <string.h>

const rgl_store_type *rgl_store_type_of(const rgl_settings *settings)
{
    if (settings->table == RGL_TABLE_ON)
        return &rgl_visited_table;
    if (!rgl_fits_linearly(settings))
        return settings->fit == RGL_TREE ? &rgl_sampled_trees : &rgl_deep_cfr;
    return rgl_has_partitions(settings) || strchr(settings->features, '+') ? &rgl_running_ridge
                                                                           : &rgl_one_term;
}

void rgl_encode_values(const rgl_store *self, const rgl_position *at, bool only_hand, double *code)
{
    for (size_t i = 0; i < self->factors.count; i++) {
        if (!only_hand || rgl_depends_on_hand(&self->factors.items[i]))
            code[i] =
                rgl_read_factor(&self->factors, &self->factors.items[i], at) + 0.0; /* not -0 */
    }
}

bool rgl_fit_is_due(rgl_store *self, size_t player, double spacing)
{
    double *counts = rgl_counts_of(self, player);
    const bool is_due =
        counts[RGL_TRAVERSALS] >= counts[RGL_FITTED_AT] + spacing * sqrt(counts[RGL_FITTED_AT]);
    if (is_due)
        counts[RGL_FITTED_AT] = counts[RGL_TRAVERSALS];
    return is_due;
}

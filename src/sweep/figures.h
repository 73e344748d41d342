// SPDX-License-Identifier: GPL-3.0-or-later
// The paper's four figures and the one of size, from ranked results.
#ifndef REGRETLAB_SWEEP_FIGURES_H
#define REGRETLAB_SWEEP_FIGURES_H

#include "chart/chart.h"
#include "lab/label.h"
#include "sweep/results.h"

/* The settings, other than the seed, that vary among a game's groups. */
setting_mask varied_settings(const results *all, size_t game);
/* The game, and the settings that all its groups share and that are not the default. */
rgl_phrase describe_results(const results *all, size_t game);
/* `partitions` is the count at which all links are compared; SIZE_MAX picks a middle one. */
void add_figures(const results *all, size_t game, size_t partitions, chart_list *charts);

#endif

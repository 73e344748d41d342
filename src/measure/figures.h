// SPDX-License-Identifier: GPL-3.0-or-later
// The list of figures. Saved workspaces hold them in this order: add new ones at the end.
#ifndef REGRETLAB_MEASURE_FIGURES_H
#define REGRETLAB_MEASURE_FIGURES_H

#include "measure/figure.h"

/* Each row has the program's name for a figure, and its type. */
// clang-format off
#define RGL_FIGURES(ROW) \
    ROW(EXPLOITABILITY, rgl_exploitability_figure) \
    ROW(NASH_CONV, rgl_nash_conv_figure) \
    ROW(VALUE, rgl_value_figure) \
    ROW(ESTIMATE_ERROR, rgl_error_figure) \
    ROW(CUMULATIVE_ERROR, rgl_cumulative_error_figure) \
    ROW(LINK_ERROR, rgl_link_error_figure) \
    ROW(BOUND, rgl_bound_figure) \
    ROW(REGRET_BOUND, rgl_regret_bound_figure) \
    ROW(CE_GAP, rgl_ce_gap_figure) \
    ROW(CCE_GAP, rgl_cce_gap_figure) \
    ROW(PARAMETERS, rgl_parameters_figure) \
    ROW(TOUCHED, rgl_touched_figure) \
    ROW(CURRENT_EXPLOITABILITY, rgl_current_exploitability_figure) \
    ROW(SECONDS, rgl_seconds_figure) \
    ROW(HOLDOUT_ERROR, rgl_holdout_error_figure) \
    ROW(MEMORY, rgl_memory_figure)
// clang-format on

#define RGL_DECLARE_FIGURE(name, type) extern const rgl_figure type;
RGL_FIGURES(RGL_DECLARE_FIGURE)

/* Ends with NULL. */
extern const rgl_figure *const rgl_figures[];

#endif

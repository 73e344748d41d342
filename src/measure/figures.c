// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "measure/figures.h"

#define ADDRESS(name, type) &(type),
const rgl_figure *const rgl_figures[] = {RGL_FIGURES(ADDRESS) NULL};

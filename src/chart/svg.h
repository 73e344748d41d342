// SPDX-License-Identifier: GPL-3.0-or-later
// Charts as a picture.
#ifndef REGRETLAB_CHART_SVG_H
#define REGRETLAB_CHART_SVG_H

#include "chart/chart.h"

void write_svg(rgl_buffer *svg, const chart *charts, size_t count);

#endif

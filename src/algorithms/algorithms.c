// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "algorithms/algorithms.h"

extern const rgl_algorithm rgl_cfr, rgl_cfr_plus, rgl_linear_cfr, rgl_dcfr, rgl_pcfr_plus,
    rgl_rtcfr_plus;

static const struct {
    const char *name;
    const rgl_algorithm *type;
} algorithms[] = {
    // clang-format off
    {"cfr", &rgl_cfr},
    {"cfr+", &rgl_cfr_plus},
    {"linear", &rgl_linear_cfr},
    {"dcfr", &rgl_dcfr},
    {"pcfr+", &rgl_pcfr_plus},
    {"rtcfr+", &rgl_rtcfr_plus},
    // clang-format on
};

rgl_words rgl_algorithm_names(void)
{
    return RGL_NAMES(algorithms, RGL_COUNT(algorithms));
}

const rgl_algorithm *rgl_algorithm_at(size_t index)
{
    return algorithms[index].type;
}

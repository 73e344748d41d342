// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "algorithms/algorithms.h"

// clang-format off
#define ALGORITHMS(ROW) \
    ROW("cfr", rgl_cfr) \
    ROW("cfr+", rgl_cfr_plus) \
    ROW("linear", rgl_linear_cfr) \
    ROW("dcfr", rgl_dcfr) \
    ROW("pcfr+", rgl_pcfr_plus) \
    ROW("rtcfr+", rgl_rtcfr_plus) \
    ROW("fp", rgl_fictitious_play) \
    ROW("cfr-br", rgl_cfr_br) \
    ROW("mmd", rgl_mmd) \
    /* a new row goes above this line */
// clang-format on

#define DECLARE(name, type) extern const rgl_algorithm type;
ALGORITHMS(DECLARE)

#define ENTRY(name, type) {name, &(type)},
static const struct {
    const char *name;
    const rgl_algorithm *type;
} algorithms[] = {ALGORITHMS(ENTRY)};

rgl_words rgl_algorithm_names(void)
{
    return RGL_NAMES(algorithms, RGL_COUNT(algorithms));
}

const rgl_algorithm *rgl_algorithm_at(size_t index)
{
    return algorithms[index].type;
}

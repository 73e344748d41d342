// SPDX-License-Identifier: GPL-3.0-or-later
// The list of algorithms.
#ifndef REGRETLAB_ALGORITHMS_ALGORITHMS_H
#define REGRETLAB_ALGORITHMS_ALGORITHMS_H

#include "algorithms/algorithm.h"

/* The values of the setting `algorithm`. */
rgl_words rgl_algorithm_names(void);
const rgl_algorithm *rgl_algorithm_at(size_t index);

#endif

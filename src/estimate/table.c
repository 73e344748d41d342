// SPDX-License-Identifier: GPL-3.0-or-later
// The exact table of plain CFR. Its estimate is the regret, so it has nothing to keep or to do.
#include "config.h"

#include "estimate/estimator.h"

const rgl_estimator_type rgl_table = {.phrase = "is the regret itself"};

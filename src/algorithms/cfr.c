// SPDX-License-Identifier: GPL-3.0-or-later
// Counterfactual regret minimization. With r the instant regret and x the realization plan:
//
//     R <- R + r          average <- average + x
//
// Zinkevich, Johanson, Bowling and Piccione, "Regret Minimization in Games with Incomplete
// Information", 2007. It is what the loop does unless an algorithm says otherwise.
#include "config.h"

#include "algorithms/algorithm.h"

const rgl_algorithm rgl_cfr = {
    .samples = true,
    .internal = true,
    .bounded = true,
};

// SPDX-License-Identifier: GPL-3.0-or-later
// Builds one set of kernels from the primitives of the file that includes this one.
#ifndef REGRETLAB_KERNELS_ALL_PASSES_H
#define REGRETLAB_KERNELS_ALL_PASSES_H

#include "kernels/vector_math.h"

#include "kernels/expression_passes.h"
#include "kernels/link_passes.h"
#include "kernels/regression_passes.h"
#include "kernels/tree_passes.h"
#include "kernels/walk_passes.h"

#include "kernels/network_passes.h"

const rgl_kernels KERNELS = {
    .name = KERNELS_NAME,
    .width = WIDTH,
    .payoffs = payoffs_pass,
    .regrets = regrets_pass,
    .best_response = best_response_pass,
    .plan = plan_pass,
    .accumulate = accumulate_pass,
    .discount = discount_pass,
    .pull = pull_pass,
    .walk = walk_pass,
    .contest = contest_pass,
    .distance = distance_pass,
    .poly_policy = poly_policy_pass,
    .poly_gradient = poly_gradient_pass,
    .softmax = softmax_pass,
    .evaluate = evaluate_pass,
    .typed_policy = typed_policy_pass,
    .state_distances = state_distances_pass,
    .pick = pick_pass,
    .put = put_pass,
    .transpose = transpose_pass,
    .symmetric = symmetric_pass,
    .scatter = scatter_pass,
    .gather = gather_pass,
    .list_changes = list_changes_pass,
    .add_mix = add_mix_pass,
    .mix_rows = mix_rows_pass,
    .panel_product = panel_product_pass,
    .network = network_pass,
    .adam = adam_pass,
};

#endif

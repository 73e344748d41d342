// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "links/link.h"

double rgl_largest(size_t count, const double *numbers)
{
    double top = -HUGE_VAL;
    for (size_t i = 0; i < count; i++)
        top = numbers[i] > top ? numbers[i] : top;
    return top;
}

void rgl_link_policy(const rgl_link *link, size_t count, const double *estimates, double *policy)
{
    link->type->weigh(link, count, estimates, policy);
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += policy[i];
    for (size_t i = 0; i < count; i++)
        policy[i] = sum > 0 ? policy[i] / sum : 1 / (double)count;
}

void rgl_link_policies(const rgl_link *link, const rgl_link_pass *pass, double *scratch)
{
    if (link->type->policies) {
        link->type->policies(link, pass);
        return;
    }
    for (size_t b = 0; b < pass->side->blocks.count; b++) {
        const rgl_block *block = &pass->side->blocks.items[b];
        for (size_t state = 0; state < block->states; state++) {
            const size_t first = block->first_sequence + state;
            for (size_t a = 0; a < block->width; a++)
                scratch[a] = pass->estimates[first + a * block->states];
            rgl_link_policy(link, block->width, scratch, scratch);
            for (size_t a = 0; a < block->width; a++)
                pass->result[first + a * block->states] = scratch[a];
        }
    }
}

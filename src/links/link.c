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

/* The weight that first makes the sum unusable, or `count` if there is none. */
static size_t find_bad_weight(size_t count, const double *weights)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i];
        if (weights[i] < 0 || !isfinite(sum))
            return i;
    }
    return count;
}

bool rgl_link_weights(const rgl_link *link, size_t count, const double *estimates, double *weights)
{
    link->type->weigh(link, count, estimates, weights);
    const bool valid = !link->type->may_fail || find_bad_weight(count, weights) == count;
    for (size_t i = 0; !valid && i < count; i++)
        weights[i] = 0;
    return valid;
}

rgl_phrase rgl_blame_weight(const rgl_link *link, size_t count, const double *estimates,
                            double *weights, size_t *blamed)
{
    static const char remedy[] = "write softplus(x) for log(1+exp(x)), or r-top in place of r";
    link->type->weigh(link, count, estimates, weights);
    *blamed = find_bad_weight(count, weights);
    if (*blamed == count)
        return (rgl_phrase){""};
    if (weights[*blamed] < 0)
        return rgl_phrase_of("No weight may be negative: max(x,0) cuts that off");
    if (isnan(weights[*blamed]))
        return rgl_phrase_of("That comes of 0/0, of a root or log of a negative number, or of an "
                             "overflow; against that, %s",
                             remedy);
    return rgl_phrase_of("That is an overflow, or a division by 0: %s", remedy);
}

bool rgl_link_policy(const rgl_link *link, size_t count, const double *estimates, double *policy)
{
    const bool valid = rgl_link_weights(link, count, estimates, policy);
    rgl_share_out(count, 1, policy);
    return valid;
}

bool rgl_link_policies(const rgl_link *link, const rgl_link_pass *pass, double *scratch)
{
    if (link->type->policies)
        return link->type->policies(link, pass);
    bool valid = true;
    for (size_t b = 0; b < pass->side->blocks.count; b++) {
        const rgl_block *block = &pass->side->blocks.items[b];
        for (size_t state = 0; state < block->states; state++) {
            const size_t first = block->first_sequence + state;
            for (size_t a = 0; a < block->width; a++)
                scratch[a] = pass->estimates[first + a * block->states];
            valid &= rgl_link_policy(link, block->width, scratch, scratch);
            for (size_t a = 0; a < block->width; a++)
                pass->result[first + a * block->states] = scratch[a];
        }
    }
    return valid;
}

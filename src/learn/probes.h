// SPDX-License-Identifier: GPL-3.0-or-later
// Without a table there are no true regrets to measure the error against. So a few states, the
// probes, keep their own sampled regrets. Nothing that they hold reaches the policy.
#ifndef REGRETLAB_LEARN_PROBES_H
#define REGRETLAB_LEARN_PROBES_H

#include "estimate/store.h"

enum { RGL_MOST_PROBES = 1000 };

typedef struct rgl_probes {
    RGL_ARRAY(rgl_position) positions;
    rgl_ledger firsts; /* by a state's key: where its numbers start */
    double *numbers;   /* for each probe, its visits and then its regrets */
    size_t length;     /* of that */
} rgl_probes;

/* They are the first states that uniform play meets, in games drawn from the seed. The caller
 * provides `numbers`. False if memory runs out. */
bool rgl_choose_probes(rgl_probes *probes, const rgl_rules *rules, uint32_t seed);
void rgl_free_probes(rgl_probes *probes);

/* NULL unless the state is a probe. */
static inline double *rgl_probe_at(const rgl_probes *probes, const rgl_rules *rules,
                                   const rgl_position *at)
{
    const double *first = probes->positions.count
                              ? rgl_ledger_find(&probes->firsts, rules->type->key(rules, at))
                              : NULL;
    return first ? probes->numbers + (size_t)*first : NULL;
}

#endif

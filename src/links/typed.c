// SPDX-License-Identifier: GPL-3.0-or-later
// A link that the user types. Its formula gives an action's weight from its estimate r, the state's
// largest estimate top, the iteration t, and the parameters tau and p.
#include "config.h"

#include "links/link.h"

static rgl_phrase describe(const rgl_link *link)
{
    static const char *const names[] = {[RGL_T] = "t", [RGL_TAU] = "tau", [RGL_P] = "p"};
    const double values[] = {[RGL_T] = link->t, [RGL_TAU] = link->temperature, [RGL_P] = link->p};
    const char *text = link->formula->text;
    rgl_phrase phrase = rgl_phrase_of("%s with r the estimate", text);
    rgl_phrase_join(&phrase, ", ", rgl_uses_variable(text, RGL_TOP) ? "top the largest" : "");
    for (rgl_variable each = RGL_T; each <= RGL_P; each++) {
        if (rgl_uses_variable(text, each))
            rgl_phrase_join(&phrase, ", ",
                            rgl_phrase_of("%s = %.10g", names[each], values[each]).text);
    }
    return phrase;
}

static void weigh(const rgl_link *link, size_t count, const double *estimates, double *weights)
{
    const double values[RGL_VARIABLES] = {link->t, link->temperature, link->p,
                                          rgl_largest(count, estimates)};
    rgl_portable_kernels.evaluate(link->formula, values, count, estimates, weights);
}

static bool policies(const rgl_link *link, const rgl_link_pass *pass)
{
    const double values[RGL_VARIABLES] = {link->t, link->temperature, link->p};
    return pass->kernels->typed_policy(pass->side, link->formula, values, pass->estimates,
                                       pass->result);
}

const rgl_link_type rgl_typed_link = {
    .describe = describe,
    .weigh = weigh,
    .may_fail = true,
    .policies = policies,
};

// SPDX-License-Identifier: GPL-3.0-or-later
// The link that a caller of the library supplies. Once it has failed it is not called again, and
// gives no weights, until its owner has seen the failure and cleared it.
#include "config.h"

#include "links/link.h"

#include <stdlib.h>
#include <string.h>

/* Estimates and weights may share an array, so a state's weights start in room of their own. */
enum { FEW_ACTIONS = 64 };

static rgl_phrase describe(const rgl_link *link)
{
    (void)link;
    return rgl_phrase_of("the caller's function of the estimates");
}

static bool check_state(const rgl_link_task *task, size_t state, rgl_error *error)
{
    double sum = 0;
    for (size_t a = 0; a < task->actions; a++) {
        const size_t at = a * task->states + state;
        const double weight = task->weights[at];
        sum += weight;
        if (weight < 0 || !isfinite(sum))
            return RGL_FAIL(error,
                            "the link gives the weight %g to the estimate %g; no weight may be "
                            "negative, and a state's weights must have a finite sum",
                            isnan(weight) ? (double)NAN : weight, task->estimates[at]);
    }
    return true;
}

static void ask_caller(const rgl_link *link, const rgl_link_task *task)
{
    const size_t bytes = task->states * task->actions * sizeof *task->weights;
    memset(task->weights, 0, bytes);
    if (*link->failure->message)
        return;
    rgl_error why = {"the link failed"};
    const unsigned saved = rgl_allow_subnormals();
    bool ok = link->callback(link->context, task, &why);
    rgl_restore_subnormals(saved);
    for (size_t state = 0; ok && state < task->states; state++)
        ok = check_state(task, state, &why);
    if (ok)
        return;
    rgl_error_set(link->failure, "%s", *why.message ? why.message : "the link failed");
    memset(task->weights, 0, bytes);
}

static void weigh(const rgl_link *link, size_t count, const double *estimates, double *weights)
{
    double few[FEW_ACTIONS];
    double *room = count <= FEW_ACTIONS ? few : rgl_allocate_doubles(count);
    if (!room) {
        rgl_error_set(link->failure, "out of memory");
        memset(weights, 0, count * sizeof *weights);
        return;
    }
    if (count)
        ask_caller(link, &(rgl_link_task){1, count, estimates, room});
    memcpy(weights, room, count * sizeof *weights);
    if (room != few)
        free(room);
}

/* One call takes a whole block, since a call into another language costs far more than a state. */
static bool policies(const rgl_link *link, const rgl_link_pass *pass)
{
    for (size_t b = 0; b < pass->side->blocks.count; b++) {
        const rgl_block *block = &pass->side->blocks.items[b];
        const size_t states = block->states, width = block->width;
        double *weights = pass->result + block->first_sequence;
        ask_caller(link, &(rgl_link_task){states, width, pass->estimates + block->first_sequence,
                                          weights});
        for (size_t state = 0; state < states; state++)
            rgl_share_out(width, states, weights + state);
    }
    return true;
}

const rgl_link_type rgl_callback_link = {
    .describe = describe,
    .weigh = weigh,
    .policies = policies,
};

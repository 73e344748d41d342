// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/list_order.h"

#include "formats/lines.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_ORDER = 1000 };

/* Words that may stand beside a list of actions, and words that show a sentence to be about one. */
static const char fillers[] =
    "order columns column cols are is in the of actions action format list "
    "lists state states infoset info set information card hand history key "
    "strategy policy probabilities probability probs prob each line and as";
static const char cues[] =
    "order first then second column columns format probability probabilities "
    "prob probs chance index 0";

typedef struct reading {
    const char *names[LONGEST_ORDER];
    size_t count;
    bool has_other_words, has_cue;
} reading;

/* With other separators, call/bet is one action under two names. */
static bool read_words(const rgl_policy_entries *entries, const char *at, const char *end,
                       reading *found)
{
    const bool has_commas = memchr(at, ',', (size_t)(end - at)) != NULL;
    const char *breaks = has_commas ? " \t\n,;:|()[]{}'\"#%." : " \t\n,;:|()[]{}'\"#%./";
    for (at += strspn(at, "/"), at += strspn(at, breaks); at < end && found->count < LONGEST_ORDER;
         at += strspn(at, breaks)) {
        const size_t length = strcspn(at, breaks);
        const char *word = rgl_reader_copy(entries->reader, at, length);
        at += length;
        if (!word)
            return false;
        if (*at == '(' && rgl_is_one_of(word, "p pr prob"))
            continue;
        const bool is_filler = rgl_is_one_of(word, fillers);
        const char *action =
            !is_filler && rgl_has_letter(word, length) ? rgl_action_in(entries, word) : NULL;
        if (action)
            found->names[found->count++] = action;
        found->has_other_words |= !action && !is_filler;
        found->has_cue |= rgl_is_one_of(word, cues) || rgl_starts_with(word, "0=");
    }
    return true;
}

static bool keep_order(rgl_policy_entries *entries, const reading *found, size_t line, bool is_hint)
{
    rgl_action_order *order = rgl_reader_allocate(entries->reader, 1, sizeof *order);
    const char **names = rgl_reader_allocate(entries->reader, found->count, sizeof *names);
    if (!order || !names)
        return false;
    *order = (rgl_action_order){.names = names, .line = line, .is_hint = is_hint};
    for (size_t i = 0; i < found->count; i++) {
        if (!is_hint || found->names[i][1]) /* in a sentence, K is a card and no check */
            names[order->count++] = found->names[i];
    }
    return !order->count || RGL_PUSH(entries->orders, order) ||
           rgl_reader_no_memory(entries->reader);
}

/* A list of actions gives an order if it fills the line, or a pair of brackets with commas. */
bool rgl_note_order(rgl_policy_entries *entries, const char *text, size_t line)
{
    const char *end = text + rgl_line_length(text), *opener = text + strcspn(text, "[(\n"),
               *closer = opener + strcspn(opener, "])\n");
    reading whole = {0}, bracketed = {0};
    if (!read_words(entries, text, end, &whole))
        return false;
    if (whole.count > 1 && !whole.has_other_words)
        return keep_order(entries, &whole, line, false);
    if (closer < end && (*opener == '[' || memchr(opener, ',', (size_t)(closer - opener))) &&
        !read_words(entries, opener, closer, &bracketed))
        return false;
    if (bracketed.count > 1 && !bracketed.has_other_words)
        return keep_order(entries, &bracketed, line, false);
    return !whole.has_cue || keep_order(entries, &whole, line, true);
}

bool rgl_add_title(rgl_policy_entries *entries, const char *text, size_t line)
{
    return rgl_note_order(entries, text, line) && rgl_add_note(entries, text, line);
}

static const char *comment_in(const char *line)
{
    const char *start = rgl_skip_spaces(line);
    if (rgl_starts_comment(start))
        return start;
    for (const char *at = start; *at && *at != '\n'; at++) {
        if (at > start && strchr(" \t,{", at[-1]) && rgl_starts_late_comment(at))
            return at;
    }
    return NULL;
}

static int by_line(const void *left, const void *right)
{
    const rgl_action_order *const *a = left, *const *b = right;
    return RGL_ORDER((*a)->line, (*b)->line);
}

/* A sentence never overrules a list of actions. */
static void drop_hints(rgl_policy_entries *entries)
{
    size_t kept = 0;
    for (size_t i = 0; i < entries->orders.count; i++) {
        if (!entries->orders.items[i]->is_hint)
            entries->orders.items[kept++] = entries->orders.items[i];
    }
    entries->orders.count = kept ? kept : entries->orders.count;
}

bool rgl_assign_orders(rgl_policy_entries *entries, const char *text)
{
    for (size_t line = 1; *text && rgl_reader_tick(entries->reader);
         text = rgl_next_line(text), line++) {
        if (comment_in(text) && !rgl_note_order(entries, comment_in(text), line))
            return false;
    }
    if (!entries->orders.count)
        return !entries->reader->stopped;
    drop_hints(entries);
    const rgl_action_order **orders = entries->orders.items;
    qsort(orders, entries->orders.count, sizeof(rgl_action_order *), by_line);
    size_t latest = 0;
    for (size_t i = 0; i < entries->list.count; i++) {
        rgl_policy_entry *entry = &entries->list.items[i];
        while (latest + 1 < entries->orders.count && orders[latest + 1]->line <= entry->line)
            latest++;
        entry->order = entry->order ? entry->order : orders[latest];
    }
    return !entries->reader->stopped;
}

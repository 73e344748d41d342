// SPDX-License-Identifier: GPL-3.0-or-later
// Which actions the numbers of a plain list stand for. A header, a comment or a key may say so.
#ifndef REGRETLAB_FORMATS_POLICIES_LIST_ORDER_H
#define REGRETLAB_FORMATS_POLICIES_LIST_ORDER_H

#include "formats/policies/policy_entries.h"

/* Notes the order that a text gives, up to its line's end, if it gives one. */
bool rgl_note_order(rgl_policy_entries *entries, const char *text, size_t line);
/* The same for a title, which is also added as a note. */
bool rgl_add_title(rgl_policy_entries *entries, const char *text, size_t line);
/* Adds the orders in the file's comments. Then each list without an order of its own gets the last
 * that was given up to its line, or else the first after it. */
bool rgl_assign_orders(rgl_policy_entries *entries, const char *text);

#endif

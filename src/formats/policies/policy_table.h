// SPDX-License-Identifier: GPL-3.0-or-later
// A policy as a table with a header. It has a row for each state and a column for each action, or
// else a row for each action. Columns are known by their headings, never by their places.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_TABLE_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_TABLE_H

#include "formats/policies/policy_entries.h"

rgl_verdict rgl_read_policy_table(rgl_policy_entries *entries, const char *text);

#endif

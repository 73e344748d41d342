// SPDX-License-Identifier: GPL-3.0-or-later
// A policy as programs print it, with a line for each state:
//
//     line   = state values
//     values = literal | number number {number} | action number {action number}
//
// A state's name may hold anything, numbers and brackets too, so a line is read from its end.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_LINES_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_LINES_H

#include "formats/policies/policy_entries.h"

bool rgl_read_policy_lines(rgl_policy_entries *entries, const char *text);

#endif

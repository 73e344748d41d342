// SPDX-License-Identifier: GPL-3.0-or-later
// A policy in JSON, or as Python prints it. It is states with their probabilities, or records that
// each name their state. Any number of lists and keys, such as the players', may wrap those.
#ifndef REGRETLAB_FORMATS_POLICIES_POLICY_LITERAL_H
#define REGRETLAB_FORMATS_POLICIES_POLICY_LITERAL_H

#include "formats/policies/policy_entries.h"

rgl_verdict rgl_read_policy_literal(rgl_policy_entries *entries, const char *text);

/* One state's probabilities as a literal: a list, an object by action, or a list of pairs. */
bool rgl_is_distribution(const rgl_term *term);
bool rgl_add_distribution(rgl_policy_entries *entries, const char *state, const rgl_term *term);
/* NULL unless the whole text is such a literal. */
const rgl_term *rgl_parse_distribution(rgl_reader *reader, const char *text, size_t line);

#endif

// SPDX-License-Identifier: GPL-3.0-or-later
// Turns what programs print into JSON: a Python dict, or a line for each state with its numbers.
#ifndef REGRETLAB_FORMATS_POLICIES_LOOSE_JSON_H
#define REGRETLAB_FORMATS_POLICIES_LOOSE_JSON_H

#include "base/buffer.h"

/* Lines keep their numbers. What cannot be made sense of is left for the parser to refuse. */
void rgl_loosen_json(const char *text, rgl_buffer *json);

#endif

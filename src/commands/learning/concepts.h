// SPDX-License-Identifier: GPL-3.0-or-later
// The words of the subject, for 'help'.
#ifndef REGRETLAB_COMMANDS_LEARNING_CONCEPTS_H
#define REGRETLAB_COMMANDS_LEARNING_CONCEPTS_H

#include "shell/completion.h"

/* False, having printed nothing, if the topic is none of them. */
bool help_concept(shell *sh, const char *topic);
void list_concepts(shell *sh);
void offer_concepts(const offers *to);

#endif

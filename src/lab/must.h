// SPDX-License-Identifier: GPL-3.0-or-later
// Small allocations and strings that cannot fail. Games, runs and sweeps check their large ones.
#ifndef REGRETLAB_LAB_MUST_H
#define REGRETLAB_LAB_MUST_H

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"

/* Ends the program with a message, through its exit handlers. */
_Noreturn void out_of_memory(void);
void *must_allocate(size_t count, size_t size);
char *must_copy(const char *text);
/* Frees the buffer into a string. */
char *take_text(rgl_buffer *buffer);
char *format_text(const char *format, ...) RGL_PRINTF(1, 2);

#define MUST_PUSH(array, item) (RGL_PUSH(array, item) ? (void)0 : out_of_memory())

typedef RGL_ARRAY(char *) string_list;
void string_list_add(string_list *list, const char *text);
void string_list_free(string_list *list);
rgl_words string_list_words(const string_list *list);

#endif

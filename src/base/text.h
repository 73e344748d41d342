// SPDX-License-Identifier: GPL-3.0-or-later
// UTF-8, and matching the words that people type.
#ifndef REGRETLAB_BASE_TEXT_H
#define REGRETLAB_BASE_TEXT_H

#include "base/buffer.h"

#include <stdint.h>

enum { RGL_BAD_CHARACTER = 0xFFFD };

/* Decodes one character and moves past it. A byte that is not UTF-8 gives RGL_BAD_CHARACTER. */
uint32_t rgl_utf8_next(const char **text);
void rgl_utf8_append(rgl_buffer *buffer, uint32_t character);
bool rgl_utf8_valid(const char *text);
/* Whether a terminal could act on the character, or reorder text by it. */
bool rgl_is_control(uint32_t character);

bool rgl_starts_with(const char *text, const char *prefix);
/* Ignores letter case. */
bool rgl_ends_with(const char *text, const char *suffix);
/* Cuts white space from both ends, in place. */
char *rgl_trim(char *text);
const char *rgl_base_name(const char *path);
/* What follows KEY= in the word, or NULL. */
const char *rgl_option_value(const char *word, const char *key);

/* Part of a message. It is returned by value, so that its text can be an argument. */
typedef struct rgl_phrase {
    char text[512];
} rgl_phrase;

/* Each cuts off what does not fit. */
rgl_phrase rgl_phrase_of(const char *format, ...) RGL_PRINTF(1, 2);
void rgl_phrase_join(rgl_phrase *phrase, const char *separator, const char *text);

/* The names in a table: `count` of them, `stride` bytes apart. */
typedef struct rgl_words {
    const char *const *first;
    size_t count, stride;
} rgl_words;

#define RGL_WORDS(array) ((rgl_words){(array), sizeof(array) / sizeof *(array), sizeof *(array)})
#define RGL_NAMES(table, count) ((rgl_words){&(table)->name, (count), sizeof *(table)})

const char *rgl_word(rgl_words words, size_t index);
/* "a, b or c" */
rgl_phrase rgl_list_words(rgl_words words);
/* Typing slips between two words, ignoring case. SIZE_MAX if they are nothing alike. */
size_t rgl_typo_distance(const char *typed, const char *word);
/* Finds a word or a unique prefix, in any case. An error calls the word a `kind`, and gives the
 * likely or the allowed ones. */
bool rgl_match_word(rgl_words words, const char *kind, const char *typed, size_t *index,
                    rgl_error *error);
/* The same where words have been added since a release. `newer` lists them, with spaces between.
 * An abbreviation that meant one of the older words still does. */
bool rgl_match_older_first(rgl_words words, const char *newer, const char *kind, const char *typed,
                           size_t *index, rgl_error *error);

#endif

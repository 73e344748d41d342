// SPDX-License-Identifier: GPL-3.0-or-later
// Numbers: to and from text, the same in every locale, and small searches among them.
#ifndef REGRETLAB_BASE_NUMBER_H
#define REGRETLAB_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A finite decimal or fraction: 0.5, -1e19, 1/3. A Unicode minus will do. */
bool rgl_parse_number(const char *text, double *number);
/* The same with a decimal comma: 0,5. */
bool rgl_parse_comma_number(const char *text, double *number);
/* Whether the text reads as digits in threes, such as 1,000 or -12,345.6 with ',' as the mark. */
bool rgl_is_grouped(const char *text, char mark);
/* A number as someone types it at a prompt: a comma is decimal where it cannot mean thousands. */
bool rgl_parse_typed_number(const char *text, double *number);
/* A whole number from 0 to 2^53: 100000, 100,000, 1e5, 100k or 0.1M. */
bool rgl_parse_count(const char *text, uint64_t *count);

/* Returned by value, so that `rgl_exact(x).text` can be an argument. */
typedef struct rgl_numeral {
    char text[40];
} rgl_numeral;

/* The fewest digits, from 15, that read back as the same double. */
rgl_numeral rgl_exact(double number);
/* 100,000 */
rgl_numeral rgl_grouped(uint64_t count);
/* 35 kB, 0.2 MB, 640 MB or 11.3 GB */
rgl_numeral rgl_bytes(double bytes);

/* Finds the largest number. False if none is above 0. */
bool rgl_find_largest(const double *numbers, size_t count, size_t *index);

#endif

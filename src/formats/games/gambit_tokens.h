// SPDX-License-Identifier: GPL-3.0-or-later
// The tokens that Gambit's two formats share. Commas and comments count as white space.
#ifndef REGRETLAB_FORMATS_GAMES_GAMBIT_TOKENS_H
#define REGRETLAB_FORMATS_GAMES_GAMBIT_TOKENS_H

#include "formats/games/formats.h"

typedef struct rgl_tokens {
    rgl_source *source;
    char *at;
    RGL_ARRAY(const char *) labels; /* scratch, for lists */
} rgl_tokens;

/* The first character of the next token, or NUL at the end or after a mistake. */
char rgl_peek(rgl_tokens *in);
/* Takes the next token if it is this brace. */
bool rgl_accept(rgl_tokens *in, char brace);
/* Each of these reports a mistake in terms of `what` was expected. */
bool rgl_unexpected(rgl_tokens *in, const char *what);
bool rgl_expect(rgl_tokens *in, char brace, const char *what);
/* Unescaped in place, so it lasts as long as the text. "" after a mistake. */
const char *rgl_take_string(rgl_tokens *in, const char *what);
const char *rgl_optional_string(rgl_tokens *in);
double rgl_take_number(rgl_tokens *in, const char *what);
uint64_t rgl_take_whole(rgl_tokens *in, const char *what);
/* The strings up to a closing brace, added to `labels`. Gives their number. */
size_t rgl_take_labels(rgl_tokens *in, const char *what);
/* Each player's payoff. */
void rgl_take_payoffs(rgl_tokens *in, double payoffs[]);
/* The same, and then the closing brace. */
void rgl_take_outcome(rgl_tokens *in, double payoffs[]);
/* Whether a file in the format "EFG" or "NFG" starts here. */
bool rgl_starts_prologue(const char *line, const char *format);
/* From the start of the file to the end of the list of players. */
bool rgl_take_prologue(rgl_tokens *in, uint64_t version);
bool rgl_expect_end(rgl_tokens *in);

static inline bool rgl_tokens_ok(const rgl_tokens *in)
{
    return !in->source->builder->failed;
}

#endif

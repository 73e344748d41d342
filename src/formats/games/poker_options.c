// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/poker_options.h"

#include "base/number.h"
#include "formats/lines.h"
#include "games/poker_size.h"

#include <math.h>
#include <string.h>

static bool parse_size(char *word, double *size)
{
    const bool is_percent = rgl_ends_with(word, "%");
    word[strlen(word) - is_percent] = '\0';
    if (rgl_is_one_of(word, "allin all-in all_in"))
        *size = HUGE_VAL;
    else if (rgl_is_one_of(word, "pot"))
        *size = 1;
    else if (!rgl_parse_number(word, size))
        return false;
    *size /= is_percent ? 100 : 1;
    return *size > 0;
}

/* Keeps them rising, and each once. */
static bool add_size(rgl_poker *poker, double size)
{
    size_t place = 0;
    while (place < poker->size_count && poker->sizes[place] < size)
        place++;
    if (place < poker->size_count && poker->sizes[place] == size)
        return true;
    if (poker->size_count == RGL_MAX_SIZES)
        return false;
    memmove(&poker->sizes[place + 1], &poker->sizes[place],
            (poker->size_count++ - place) * sizeof size);
    poker->sizes[place] = size;
    return true;
}

static bool apply_sizes(rgl_source *source, rgl_poker *poker)
{
    rgl_builder *builder = source->builder;
    if (!poker->no_limit)
        return rgl_builder_fail(builder, "sizes= is for a no-limit game, and this one has a limit");
    rgl_phrase list = rgl_phrase_of("%s", source->reading.sizes), said = {""};
    for (char *rest, *word = strtok_r(list.text, ",/ ", &rest); word;
         word = strtok_r(NULL, ",/ ", &rest)) {
        double size;
        if (!parse_size(word, &size))
            return rgl_builder_fail(
                builder, "a size is a share of the pot above 0, such as 0.5, or allin, not '%.40s'",
                word);
        if (!add_size(poker, size))
            return rgl_builder_fail(builder, "the limit is %d sizes", RGL_MAX_SIZES);
    }
    for (size_t i = 0; i < poker->size_count; i++)
        rgl_phrase_join(
            &said, " or ",
            isinf(poker->sizes[i])
                ? "all-in"
                : rgl_phrase_of("%s times the pot", rgl_exact(poker->sizes[i]).text).text);
    if (poker->size_count)
        rgl_reader_remark(source->reader, "A raise is %s.", said.text);
    return poker->size_count ||
           rgl_builder_fail(builder, "sizes= needs a list, such as sizes=1,allin");
}

bool rgl_apply_poker_options(rgl_source *source, rgl_poker *poker)
{
    static const char *const choices[] = {"auto", "on", "off"};
    size_t wanted = RGL_MERGE_IF_LARGE;
    rgl_error error;
    if (source->reading.merge &&
        !rgl_match_word(RGL_WORDS(choices), "merge", source->reading.merge, &wanted, &error))
        return rgl_builder_fail(source->builder, "%s", error.message);
    if (wanted == RGL_MERGE && rgl_suits_matter(poker))
        return rgl_builder_fail(source->builder,
                                "suits cannot be merged here, because a player can make a flush");
    if (source->reading.sizes && !apply_sizes(source, poker))
        return false;
    poker->merged = rgl_merges_suits(poker, (rgl_merging)wanted);
    return true;
}

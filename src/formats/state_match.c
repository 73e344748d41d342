// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/state_match.h"

#include "base/number.h"
#include "formats/lines.h"

#include <ctype.h>
#include <string.h>

static bool match_by(rgl_reader *reader, const rgl_game *game, const rgl_intern *names,
                     const rgl_naming *naming, rgl_state_match *match)
{
    const size_t states = game->states.count, count = rgl_intern_count(names);
    uint32_t *lists = rgl_reader_allocate(reader, count + 2 * states, sizeof *lists);
    if (!lists)
        return false;
    *match = (rgl_state_match){naming, lists, lists + count, 0};
    uint32_t *by_key = match->next + states;
    rgl_intern keys = {0};
    rgl_buffer key = {0};
    bool ok = true;
    for (uint32_t state = 0; ok && state < states; state++, rgl_buffer_truncate(&key, 0)) {
        naming->state_key(game, state, &key);
        const size_t known = rgl_intern_count(&keys),
                     number = rgl_intern_add_text(&keys, rgl_buffer_text(&key));
        ok = number != RGL_NONE;
        if (ok) {
            match->next[state] = number < known ? by_key[number] : RGL_NONE;
            by_key[number] = state;
        }
    }
    for (size_t i = 0; ok && i < count; i++, rgl_buffer_truncate(&key, 0)) {
        naming->name_key(game, rgl_intern_key(names, i), &key);
        const uint32_t number = rgl_intern_find_text(&keys, rgl_buffer_text(&key));
        const bool unclear =
            number == RGL_NONE || (match->next[by_key[number]] != RGL_NONE && !naming->merges);
        match->first[i] = unclear ? RGL_NONE : by_key[number];
        match->understood += !unclear;
    }
    rgl_intern_free(&keys);
    rgl_buffer_free(&key);
    return ok || rgl_reader_no_memory(reader);
}

bool rgl_match_states(rgl_reader *reader, const rgl_game *game, const rgl_intern *names,
                      rgl_state_match *match)
{
    if (!match_by(reader, game, names, &rgl_namings[0], match))
        return false;
    for (size_t i = 1; i < RGL_NAMINGS && match->understood < rgl_intern_count(names); i++) {
        rgl_state_match tried = {0};
        if (rgl_namings[i].suits(game) && !match_by(reader, game, names, &rgl_namings[i], &tried))
            return false;
        if (tried.understood > match->understood)
            *match = tried;
    }
    return true;
}

void rgl_remark_on_naming(rgl_reader *reader, const rgl_game *game, const rgl_intern *names,
                          const rgl_state_match *match)
{
    size_t example = rgl_intern_count(names);
    while (example && match->first[example - 1] == RGL_NONE)
        example--;
    if (!example || !match->naming->description)
        return;
    rgl_phrase name = rgl_phrase_of("%.150s", rgl_intern_key(names, example - 1));
    for (char *at = name.text; *at; at++)
        *at = (char)(*at == '\n' ? ' ' : *at);
    rgl_reader_remark(reader, "The states were read %s: '%s' is %.100s.",
                      match->naming->description, name.text,
                      rgl_game_state_name(game, match->first[example - 1]));
}

rgl_phrase rgl_describe_missing(const rgl_game *game, const uint32_t *states, size_t count,
                                size_t *listed)
{
    enum { ROOM = 200 };
    rgl_phrase names = {""};
    for (*listed = 0; *listed < count && strlen(names.text) < ROOM; ++*listed)
        rgl_phrase_join(&names, ", ",
                        rgl_phrase_of("%.60s", rgl_game_state_name(game, states[*listed])).text);
    if (count == 1)
        return rgl_phrase_of("state %s is missing", names.text);
    return rgl_phrase_of("%s of %s states are missing: %s%s", rgl_grouped(count).text,
                         rgl_grouped(game->states.count).text, names.text,
                         *listed < count
                             ? rgl_phrase_of(" and %s more", rgl_grouped(count - *listed).text).text
                             : "");
}

bool rgl_is_state_heading(const char *heading)
{
    char letters[32] = "";
    size_t length = 0;
    for (; *heading && length + 1 < sizeof letters; heading++) {
        if (!strchr(" _-", *heading))
            letters[length++] = *heading;
    }
    return rgl_is_one_of(letters, "state states infoset infosets infostate informationset "
                                  "informationstate infostatestring key");
}

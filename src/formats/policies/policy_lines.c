// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_lines.h"

#include "base/number.h"
#include "formats/lines.h"
#include "formats/policies/list_order.h"
#include "formats/policies/policy_literal.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

typedef struct line {
    rgl_policy_entries *entries;
    size_t number;
    char *text;
    const char *heading; /* a name that stands on the lines above, or NULL */
    bool indented;
} line;

typedef struct value {
    const char *action; /* or NULL */
    double probability;
    struct value *next;
} value;

static const char *skip_back(const char *start, const char *end, const char *set)
{
    while (end > start && strchr(set, end[-1]))
        end--;
    return end;
}

static const char *word_start(const char *start, const char *end, const char *breaks)
{
    while (end > start && !strchr(breaks, end[-1]))
        end--;
    return end;
}

/* What is before `end`, without the signs that lead on to the values, or quotes. */
static const char *state_before(const line *in, const char *end)
{
    const char *start = in->text + strspn(in->text, " \t|'\"");
    end = skip_back(start, end, " \t,;|=->'\"");
    /* One colon ends the name. The game's own names may end in a second, as in "J::". */
    end -= end > start && end[-1] == ':';
    end = skip_back(start, end, " \t'\"");
    if (end <= start)
        return in->heading;
    const char *name = rgl_reader_copy(in->entries->reader, start, (size_t)(end - start));
    const bool own_colon = name && *end == ':' &&
                           rgl_intern_find(&in->entries->game->state_names, start,
                                           (size_t)(end - start) + 1) != RGL_NONE;
    return own_colon ? rgl_reader_copy(in->entries->reader, start, (size_t)(end - start) + 1)
                     : name;
}

static const rgl_term *literal_at_end(const line *in, const char **start)
{
    const char *at = in->text + strlen(in->text);
    if (!strchr(")]}", at[-1]))
        return NULL;
    size_t depth = 0;
    do {
        at--;
        depth += strchr(")]}", *at) != NULL;
        depth -= strchr("([{", *at) != NULL;
    } while (depth && at > in->text);
    const char *call = *at == '(' ? word_start(in->text, at, " \t,;:=|") : at;
    *start = strstr(call, "array(") || rgl_starts_with(call, "tensor(") ? call : at;
    return depth ? NULL : rgl_parse_distribution(in->entries->reader, *start, in->number);
}

/* Takes a number off the end, and puts it at the front of the list. */
static bool take_number(const line *in, const char **end, const char *breaks, value **values)
{
    const char *last = skip_back(in->text, *end, " \t,;|'\""),
               *start = word_start(in->text, last, breaks);
    const rgl_phrase word =
        rgl_phrase_of("%.*s", (int)rgl_min_size((size_t)(last - start), 500), start);
    value taken = {.next = *values};
    if (!rgl_parse_probability(word.text, &taken.probability))
        return false;
    value *kept = rgl_reader_allocate(in->entries->reader, 1, sizeof *kept);
    if (kept) {
        *kept = taken;
        *values = kept;
        *end = start;
    }
    return kept != NULL;
}

/* A line of numbers alone starts with its state's. */
static size_t take_list(const line *in, const char *breaks, const char **end, value **values)
{
    size_t count = 0;
    *end = in->text + strlen(in->text);
    *values = NULL;
    for (const char *before = *end; take_number(in, end, breaks, values); before = *end, count++) {
        if (*end == in->text + strspn(in->text, " \t|'\"") && !(in->heading && in->indented)) {
            *values = (*values)->next;
            *end = before;
            break;
        }
    }
    return count;
}

/* Pairs such as "pass=0.5", "pass: 0.5" or "pass 0.5". False unless one of them names an action. */
static bool take_pairs(const line *in, const char **end, value **values)
{
    bool has_action = false;
    char kind = 0;
    *end = in->text + strlen(in->text);
    *values = NULL;
    for (;;) {
        value *more = *values;
        const char *at = *end;
        if (!take_number(in, &at, " \t,;|:='\"", &more))
            break;
        at = skip_back(in->text, at, " \t'\"");
        const char sign = (char)(at > in->text && strchr(":=", at[-1]) ? at[-1] : ' ');
        const char *last = skip_back(in->text, at - (sign != ' '), " \t,;|'\")"),
                   *start = word_start(in->text, last, " \t,;|:='\"(");
        const bool leaves_name =
            skip_back(in->text, start, " \t|'\"") > in->text || (in->heading && in->indented);
        if (start == last || !leaves_name || (kind && sign != kind))
            break;
        more->action = rgl_reader_copy(in->entries->reader, start, (size_t)(last - start));
        const bool is_action = more->action && rgl_is_action(in->entries->game, more->action) &&
                               (sign != ' ' || !isdigit((unsigned char)*more->action));
        if (!is_action && sign == ' ')
            break;
        has_action |= is_action;
        kind = sign;
        *values = more;
        *end = *last == ')' ? word_start(in->text, start, " \t,;|:") : start; /* P(bet) */
    }
    return has_action;
}

static bool add_values(const line *in, const char *state, const value *values, size_t count)
{
    rgl_policy_entry entry = {.length = (uint32_t)count, .line = in->number};
    for (; values; values = values->next, entry.place++) {
        entry.probability = values->probability;
        if (!rgl_add_entry(in->entries, state, values->action, entry))
            return false;
    }
    return true;
}

/* "Game value: -0.05 0.05" is a note. It would not be, if it named a state. */
static bool is_figure(const char *state, double sum)
{
    return strchr(state, ' ') && isalpha((unsigned char)*state) &&
           isalpha((unsigned char)state[1]) && fabs(sum - 1) > 0.5;
}

static double sum_of(const value *values, const rgl_term *literal)
{
    double sum = 0;
    for (; values; values = values->next)
        sum += values->probability;
    for (const rgl_term *item = literal ? literal->first : NULL; item; item = item->next)
        sum += item->kind == RGL_NUMBER ? item->number : (double)NAN;
    return sum;
}

/* False if the line has no values. `ok` is false after a mistake. */
static bool read_values(const line *in, bool only_pairs, bool *ok)
{
    const char *end = NULL;
    value *values = NULL;
    const rgl_term *literal = only_pairs ? NULL : literal_at_end(in, &end);
    size_t count = 0;
    if (!literal && !only_pairs) { /* a comma may be a decimal mark, or may part the numbers */
        count = take_list(in, " \t;|'\"", &end, &values);
        if (count < 2 || (end > in->text && strchr(":=", end[-1])))
            count = take_list(in, " \t;|'\",:", &end, &values);
    }
    if (!literal && count < 2 && !take_pairs(in, &end, &values))
        return false;
    const char *state = state_before(in, end);
    if (!state)
        *ok =
            RGL_REFUSE(in->entries->reader, in->number, "these probabilities have no state's name");
    else if ((literal || !values->action) && is_figure(state, sum_of(values, literal)))
        *ok = rgl_add_note(in->entries, state, in->number);
    else
        *ok = literal ? rgl_add_distribution(in->entries, state, literal)
                      : add_values(in, state, values, count);
    return true;
}

/* Its first word may be a state whose probabilities could not be read. */
static bool add_remark(const line *in)
{
    const char *start = in->text + strspn(in->text, " \t|'\"");
    const rgl_phrase first =
        rgl_phrase_of("%.*s", (int)rgl_min_size(strcspn(start, " \t,;|='\""), 400), start);
    if (!start[strspn(start, " \t-=+*_|:")]) /* a rule */
        return true;
    const size_t key = strcspn(start, " \t:=");
    const bool is_choice =
        key > 1 && start[key] && strchr(":=", start[key]) &&
        rgl_is_action(in->entries->game,
                      rgl_phrase_of("%.*s", (int)rgl_min_size(key, 100), start).text);
    double figure; /* such as the game's value, printed alone */
    const bool is_figure_alone = rgl_parse_number(start, &figure) && figure < 0;
    if (is_choice || !(is_figure_alone || rgl_is_prose(in->text)) || strstr(in->text, "...") ||
        strstr(in->text, "…"))
        return RGL_REFUSE(in->entries->reader, in->number,
                          "expected a state and its probabilities, but found '%.40s'", start);
    const char *rest = start + strlen(first.text);
    const bool has_fraction = strstr(rest, "0.") || strstr(rest, "1.") || strpbrk(rest, "[=%");
    return rgl_add_title(in->entries, start, in->number) &&
           (!has_fraction || rgl_add_note(in->entries, first.text, in->number));
}

static char *copy_without_comment(rgl_reader *reader, const char *text)
{
    size_t length = rgl_line_length(text);
    for (size_t i = 1; i < length; i++) {
        if (strchr(" \t", text[i - 1]) && rgl_starts_late_comment(text + i))
            length = i;
    }
    return rgl_reader_copy(reader, text, (size_t)(skip_back(text, text + length, " \t,;|") - text));
}

/* OpenSpiel's names for some games take several lines, and the last ends in its "0=0.5 1=0.5". */
static bool read_long_names(rgl_policy_entries *entries, const char *text)
{
    const char *name = text;
    bool ok = true;
    line in = {entries, .number = 1};
    for (; ok && *text; text = rgl_next_line(text), in.number++) {
        const char *end = text + rgl_line_length(text),
                   *equals = memchr(text, '=', (size_t)(end - text));
        if (!equals || equals == text || !isdigit((unsigned char)equals[-1]))
            continue;
        in.text = rgl_reader_copy(entries->reader, name, (size_t)(end - name));
        if (!in.text || !read_values(&in, true, &ok))
            return RGL_REFUSE(entries->reader, in.number,
                              "expected ACTION=PROBABILITY to the end of the line");
        name = rgl_next_line(text);
    }
    return ok && (!*rgl_skip_comments(name) ||
                  RGL_REFUSE(entries->reader, in.number - 1,
                             "the file is cut off: the last state has no probabilities"));
}

static bool only_names(const char *text)
{
    return rgl_ends_with(text, ":") || !strchr(rgl_skip_spaces(text), ' ');
}

bool rgl_read_policy_lines(rgl_policy_entries *entries, const char *text)
{
    if (strstr(text, "\n:  ") || strstr(text, "\nObserving player:"))
        return read_long_names(entries, text);
    line in = {entries, .number = 1};
    size_t heading_indent = 0;
    bool ok = true;
    for (; ok && *text && rgl_reader_tick(entries->reader);
         text = rgl_next_line(text), in.number++) {
        const size_t indent = strspn(text, " \t");
        if (rgl_starts_comment(text + indent))
            continue;
        in.text = copy_without_comment(entries->reader, text);
        in.indented = indent > heading_indent;
        if (!in.text || !*in.text || read_values(&in, false, &ok))
            continue;
        /* A name alone heads the lines that are indented below it, as in YAML. */
        const char *next = rgl_next_line(text), *first = rgl_skip_spaces(next);
        const rgl_phrase word =
            rgl_phrase_of("%.*s", (int)rgl_min_size(strcspn(first, " \t\n:="), 100), first);
        const bool heads =
            only_names(in.text) && strspn(next, " \t") > indent &&
            (*first == '[' || (isalpha((unsigned char)*first) && strlen(word.text) > 1 &&
                               rgl_is_action(entries->game, word.text)));
        in.heading = heads ? state_before(&in, in.text + strlen(in.text)) : NULL;
        heading_indent = indent;
        ok = heads || add_remark(&in);
    }
    return ok && !entries->reader->stopped;
}
